// Undoes the escapes of a database's dump, where a backslash may stand before any byte.

import { Ascii } from "../../../../ascii.js";
import { CONTROL_LETTERS, escaped, FIRST_CONTROL, readGoEscape } from "../../../../quote/escapes.js";
import { sequenceLength } from "../../../../utf8.js";
import type { Rewriter } from "../../spans.js";

/** The length of `\xHH`. */
const HEX_ESCAPE = 4;
const character = /* @__PURE__ */ new Uint8Array(4);

/** Reads the run of `\xHH` at `start` into `character`, and returns how many it took. */
function readHexBytes(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let i = start; count < character.length && i + HEX_ESCAPE <= end; i += HEX_ESCAPE) {
    const isHex = bytes[i] === Ascii.Backslash && bytes[i + 1] === Ascii.LowerX;
    if (!isHex || readGoEscape(bytes, i + 1, end, Ascii.Quote) < 0) break;
    character[count++] = escaped.value;
  }
  return count;
}

/** What a byte stands for after a backslash. No dump writes a bell as `\a`. */
function byteFor(letter: number): number {
  const control = CONTROL_LETTERS.indexOf(letter);
  if (control > 0) return FIRST_CONTROL + control;
  return letter === Ascii.Zero ? 0 : letter;
}

/** A `\xHH` that is no part of a character stays as it is written, and so does a backslash that ends the input. */
export const DUMP_UNESCAPER: Rewriter = {
  rewrite(dst, pos, bytes, start, end) {
    let out = pos;
    for (let i = start; i < end; ) {
      if (bytes[i] !== Ascii.Backslash || i + 1 === end) {
        dst[out++] = bytes[i++];
        continue;
      }
      const count = readHexBytes(bytes, i, end);
      if (count === 0) {
        dst[out++] = byteFor(bytes[i + 1]);
        i += 2;
        continue;
      }
      const length = sequenceLength(character, 0, count);
      for (let n = 0; n < length; n++, i += HEX_ESCAPE) dst[out++] = character[n];
      if (length <= 0) dst[out++] = bytes[i++];
    }
    return out;
  },
};
