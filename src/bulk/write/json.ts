// Writes JSON values as they were read, but on one line.

import { Ascii, isLetter, isLineEnd } from "../../ascii.js";
import { skipBlanks } from "../bytes.js";
import type { TextColumn } from "../table/text-columns.js";
import type { Output } from "./output.js";

function startsNonFinite(byte: number): boolean {
  return byte === Ascii.UpperN || byte === Ascii.UpperI;
}

export class JsonWriter {
  constructor(private readonly text: TextColumn) {}

  write(out: Output, start: number, row: number): number {
    const { bytes, offsets } = this.text;
    const end = offsets[row + 1];
    // Quotes may double the length, as of a bare NaN.
    out.reserve(start, 2 * (end - offsets[row]));
    const dst = out.bytes;
    let pos = start;
    for (let i = offsets[row]; i < end; ) {
      const byte = bytes[i];
      if (byte === Ascii.Quote) {
        do {
          if (bytes[i] === Ascii.Backslash) dst[pos++] = bytes[i++];
          dst[pos++] = bytes[i++];
        } while (i < end && bytes[i] !== Ascii.Quote);
        if (i < end) dst[pos++] = bytes[i++];
      } else if (isLineEnd(byte)) {
        i = skipBlanks(bytes, i + 1, end);
      } else if (startsNonFinite(bytes[byte === Ascii.Minus ? i + 1 : i])) {
        // Python's NaN or Infinity is no JSON, so it becomes a string, as it does in a column of floats.
        dst[pos++] = Ascii.Quote;
        do dst[pos++] = bytes[i++];
        while (i < end && isLetter(bytes[i]));
        dst[pos++] = Ascii.Quote;
      } else {
        dst[pos++] = bytes[i++];
      }
    }
    return pos;
  }
}
