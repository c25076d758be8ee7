// Text as UTF-8 bytes.

import { Ascii } from "../ascii.js";
import { decodeUtf8 } from "../text.js";
import { encodeUtf8, REPLACEMENT, sequenceLength, writeCodePoint } from "../utf8.js";

/** Copies a range to `pos`, with U+FFFD where `TextDecoder` would put it. It needs three times the room. */
export function repairUtf8(
  dst: Uint8Array,
  pos: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  let out = pos;
  for (let i = start; i < end; ) {
    let length = sequenceLength(bytes, i, end);
    if (length < 0) out = writeCodePoint(dst, out, REPLACEMENT);
    for (; length > 0; length--) dst[out++] = bytes[i++];
    i -= length;
  }
  return out;
}

export function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) {
    if (bytes[i] <= Ascii.Last) continue;
    const length = sequenceLength(bytes, i, end);
    if (length < 0) return false;
    i += length - 1;
  }
  return true;
}

/** `encodeUtf8` for text of any size. */
export function encodeLong(text: string): Uint8Array {
  return typeof TextEncoder === "function" ? new TextEncoder().encode(text) : encodeUtf8(text);
}

/** Up to this many bytes of ASCII, a loop is faster than a call to the engine's decoder. */
const MAX_SHORT = 12;

/** `decodeUtf8` for many short texts. */
export function decodeShort(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > MAX_SHORT) return decodeUtf8(bytes, start, end);
  let text = "";
  for (let i = start; i < end; i++) {
    if (bytes[i] > Ascii.Last) return decodeUtf8(bytes, start, end);
    text += String.fromCharCode(bytes[i]);
  }
  return text;
}
