// Text as UTF-8 bytes.

import { Ascii } from "../../ascii.js";
import { viewOf } from "../simd.js";

const encoder = /* @__PURE__ */ new TextEncoder();
const decoder = /* @__PURE__ */ new TextDecoder("utf-8", { ignoreBOM: true });

/** A column of text, as UTF-8 in one array. */
export class TextColumn {
  /** Every row's bytes, end to end. In a batch, spare room may follow them. */
  readonly bytes: Uint8Array;
  /** Row `i` lies from `offsets[i]` to `offsets[i + 1]`. */
  readonly offsets: Uint32Array;
  /** The number of rows. */
  readonly length: number;

  /** @internal */
  constructor(bytes: Uint8Array, offsets: Uint32Array) {
    this.bytes = bytes;
    this.offsets = offsets;
    this.length = offsets.length - 1;
  }

  /** Makes the string of a row. It is empty for a row that is not there. */
  get(row: number): string {
    const start = this.offsets[row];
    const end = this.offsets[row + 1];
    return start < end ? decodeUtf8(this.bytes, start, end) : "";
  }
}

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  const view = viewOf(bytes, start, end);
  // Browsers refuse to decode shared memory.
  return decoder.decode(view.buffer instanceof ArrayBuffer ? view : view.slice());
}

/** Whether the range is well-formed UTF-8, by table 3-7 of the Unicode standard. */
export function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) {
    const lead = bytes[i];
    if (lead <= Ascii.Last) continue;
    const last = i + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
    if (lead < 0xc2 || lead > 0xf4 || last >= end) return false;
    // The second byte rules out overlong forms, surrogates and anything above U+10FFFF.
    const second = bytes[++i];
    if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return false;
    if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return false;
    while (i < last) if ((bytes[++i] & 0xc0) !== 0x80) return false;
  }
  return true;
}
