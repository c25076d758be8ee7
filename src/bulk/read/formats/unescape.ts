// Undoes the escapes of JSON, Go, nginx and Apache in one pass. What it writes is always UTF-8.

import { Ascii } from "../../../ascii.js";
import { escaped, readGoEscape, readJsonEscape } from "../../../quote/escapes.js";
import { sequenceLength, writeCodePoint } from "../../../utf8.js";
import { isUtf8, repairUtf8 } from "../../utf8.js";
import type { Block, Rewriter, Row } from "../spans.js";

/** The length of `\xHH`, and of the same in octal. */
const BYTE_ESCAPE = 4;
/** The lengths of `\n` and of `\u000a`. */
const SHORT_ESCAPE = 2;
const LONG_ESCAPE = 6;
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

const UNESCAPER: Rewriter = { rewrite: unescape };
const REPAIRER: Rewriter = { rewrite: repairUtf8 };

/** Turns a slot's span into its value: with U+FFFD for what is not UTF-8, and without its escapes if it may have any. */
export function makeValue(row: Row, slot: number, hasEscapes: boolean): void {
  if (hasEscapes) row.rewrite(slot, UNESCAPER);
  else if (!isUtf8(row.bytesOf(slot), row.starts[slot], row.ends[slot])) row.rewrite(slot, REPAIRER);
}

/** The same, for a new span of the input. */
export function setValue(row: Row, slot: number, start: number, end: number, hasEscapes: boolean): void {
  row.set(slot, start, end);
  makeValue(row, slot, hasEscapes);
}

/** Undoes the escapes in the cells that a tokenizer has listed, and returns how many of the rows there was room for. */
export function unescapeBlock(block: Block, rows: number): number {
  // The kernel leaves the rare escapes in the list.
  block.kernel.run.unescapeCells();
  return block.rewrite(rows, UNESCAPER);
}

/** The end of a valid JSON string's text, without its last escape if that stands for `byte`. */
export function trimEscaped(bytes: Uint8Array, start: number, end: number, byte: number): number {
  for (
    let at = end - SHORT_ESCAPE;
    at >= start && at >= end - LONG_ESCAPE;
    at -= LONG_ESCAPE - SHORT_ESCAPE
  ) {
    let first = at + 1;
    while (first > start && bytes[first - 1] === Ascii.Backslash) first--;
    const isEscape = ((at + 1 - first) & 1) === 1;
    if (isEscape && readJsonEscape(bytes, at + 1, end) === end && escaped.value === byte) return at;
  }
  return end;
}
