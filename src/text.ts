// UTF-8 as a string, by the fastest way that the runtime has.

import { Ascii } from "./ascii.js";
import { asUint8Array, isRange } from "./range.js";
import { REPLACEMENT, readCodePoint, sequenceLength } from "./utf8.js";

type Decode = (this: Uint8Array, start: number, end: number) => string;

/** Up to this many ASCII bytes, `String.fromCharCode` is done before a native decoder has started. */
const SHORT = 12;

/** Each is made on first use, since the runtime may lack it, and a program that needs no text should not pay for it. */
const shared: { decode?: Decode; decoder?: TextDecoder; codes: number[][] } = { codes: [] };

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
  shared.decode ??= chooseDecoder();
  return shared.decode.call(bytes, start, end);
}

/** Makes the list of arguments for each short length, and returns one of them. */
function makeCodes(length: number): number[] {
  for (let n = 0; n <= SHORT; n++) shared.codes[n] = Array.from({ length: n }, () => 0);
  return shared.codes[length];
}

function chooseDecoder(): Decode {
  // Node's own call needs no view of the range. Other runtimes imitate it, so it is tried on a BOM and a cut character.
  const native = (globalThis as { Buffer?: { prototype?: { utf8Slice?: Decode } } }).Buffer?.prototype
    ?.utf8Slice;
  try {
    if (native?.call(Uint8Array.of(0, 0xef, 0xbb, 0xbf, 0xe2, 0x82, 0), 1, 6) === "\ufeff\ufffd")
      return native;
  } catch {
    // It takes only a Buffer.
  }
  return typeof TextDecoder === "function" ? decodeView : decodeSlowly;
}

function decodeView(this: Uint8Array, start: number, end: number): string {
  shared.decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  const view = new Uint8Array(this.buffer, this.byteOffset + start, end - start);
  // Browsers refuse to decode shared memory.
  return shared.decoder.decode(view.buffer instanceof ArrayBuffer ? view : view.slice());
}

function decodeSlowly(this: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let i = start; i < end; ) {
    const length = sequenceLength(this, i, end);
    text += String.fromCodePoint(
      length < 0 ? REPLACEMENT : length > 1 ? readCodePoint(this, i, length) : this[i],
    );
    i += Math.abs(length);
  }
  return text;
}
