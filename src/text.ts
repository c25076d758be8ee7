// UTF-8 as a string, by the fastest way that the runtime has.

import { Ascii } from "./ascii.js";
import { asUint8Array, isRange } from "./range.js";
import { decodePortably } from "./utf8.js";

type Slice = (this: Uint8Array, start: number, end: number) => string;

/** Up to this many ASCII bytes, `String.fromCharCode` is done sooner than a native decoder. */
const SHORT = 24;

/** Both are made on first use: Node's own decoder or null, and a list of arguments for each short length. */
const shared: { slice?: Slice | null; codes: number[][] } = { codes: [] };

/**
 * A range of UTF-8 as a string. It keeps a BOM, and gives U+FFFD for invalid bytes.
 * @returns `""` for a bad range.
 */
export function textOf(bytes: Uint8Array, start = 0, end: number = bytes?.length): string {
  return isRange(bytes, start, end) ? decodeUtf8(asUint8Array(bytes), start, end) : "";
}

/** `textOf`, for a range that is known to be good. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  const length = end - start;
  if (length <= SHORT) {
    const codes = shared.codes[length] ?? makeCodes(length);
    let all = 0;
    for (let i = 0; i < length; i++) {
      codes[i] = bytes[start + i];
      all |= bytes[start + i];
    }
    if (all <= Ascii.Last) return String.fromCharCode.apply(null, codes);
  }
  if (shared.slice === undefined) shared.slice = findSlice();
  return shared.slice === null ? decodePortably(bytes, start, end) : shared.slice.call(bytes, start, end);
}

function makeCodes(length: number): number[] {
  for (let n = 0; n <= SHORT; n++) shared.codes[n] = Array.from({ length: n }, () => 0);
  return shared.codes[length];
}

/** Node's call needs no view of the range. Other runtimes imitate it, so it is tried on a BOM and a cut character. */
function findSlice(): Slice | null {
  try {
    const slice = (globalThis as unknown as { Buffer: { prototype: { utf8Slice: Slice } } }).Buffer.prototype
      .utf8Slice;
    return slice.call(Uint8Array.of(0, 0xef, 0xbb, 0xbf, 0xe2, 0x82, 0), 1, 6) === "\ufeff\ufffd"
      ? slice
      : null;
  } catch {
    return null;
  }
}
