// Undoes the escapes of JSON, Go, nginx and Apache in one pass. What it writes is always UTF-8.

import { Ascii } from "../../../ascii.js";
import { escaped, readGoEscape, readJsonEscape } from "../../../quote/escapes.js";
import { sequenceLength, writeCodePoint } from "../../../utf8.js";
import { isUtf8, repairUtf8 } from "../../utf8.js";
import type { Rewriter, Row } from "../spans.js";

/** The length of `\xHH`, and of the same in octal. */
const BYTE_ESCAPE = 4;
const character = /* @__PURE__ */ new Uint8Array(4);

/** The length of the character that the escaped bytes at `start` spell in `character`. It is not above 0 for none. */
function readEscapedBytes(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let i = start; count < character.length && i < end && bytes[i] === Ascii.Backslash; i += BYTE_ESCAPE) {
    if (readGoEscape(bytes, i + 1, end, Ascii.Quote) !== i + BYTE_ESCAPE) break;
    character[count++] = escaped.value;
  }
  return sequenceLength(character, 0, count);
}

/** An unknown escape stays as it is written, and so does an escaped byte that is no part of a character. */
export function unescape(
  dst: Uint8Array,
  pos: number,
  bytes: Uint8Array,
  start: number,
  end: number,
): number {
  let out = pos;
  for (let i = start; i < end; ) {
    const from = i;
    while (i < end && bytes[i] !== Ascii.Backslash) i++;
    out = repairUtf8(dst, out, bytes, from, i);
    if (i === end) break;
    let next = readJsonEscape(bytes, i + 1, end);
    if (next < 0) next = readGoEscape(bytes, i + 1, end, Ascii.Apostrophe);
    if (next > 0 && !(escaped.isByte && escaped.value > Ascii.Last)) {
      out = writeCodePoint(dst, out, escaped.value);
      i = next;
      continue;
    }
    const length = next > 0 ? readEscapedBytes(bytes, i, end) : 0;
    for (let n = 0; n < length; n++, i += BYTE_ESCAPE) dst[out++] = character[n];
    if (length <= 0) dst[out++] = bytes[i++];
  }
  return out;
}

export const UNESCAPER: Rewriter = { rewrite: unescape };
export const REPAIRER: Rewriter = { rewrite: repairUtf8 };

/** Gives a slot a value, with U+FFFD for what is not UTF-8, and without its escapes if it has any. */
export function setValue(row: Row, slot: number, start: number, end: number, hasEscapes: boolean): void {
  row.set(slot, start, end);
  if (hasEscapes) row.rewrite(slot, UNESCAPER);
  else if (!isUtf8(row.bytesOf(slot), start, end)) row.rewrite(slot, REPAIRER);
}
