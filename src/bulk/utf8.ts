// Text as UTF-8 bytes.

import { Ascii } from "../ascii.js";
import { REPLACEMENT, sequenceLength, writeCodePoint } from "../utf8.js";
import { viewOf } from "./bytes.js";

/** Made on first use, since some test environments have none. */
const shared: { decoder?: TextDecoder } = {};

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (typeof TextDecoder !== "function") return decodeSlowly(bytes, start, end);
  shared.decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  const view = viewOf(bytes, start, end);
  // Browsers refuse to decode shared memory.
  return shared.decoder.decode(view.buffer instanceof ArrayBuffer ? view : view.slice());
}

function decodeSlowly(bytes: Uint8Array, start: number, end: number): string {
  const repaired = new Uint8Array(3 * (end - start));
  const valid = repaired.subarray(0, repairUtf8(repaired, 0, bytes, start, end));
  return decodeURIComponent(Array.from(valid, (byte) => `%${byte.toString(16).padStart(2, "0")}`).join(""));
}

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
