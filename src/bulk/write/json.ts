// Writes JSON values as they were read, but on one line.

import { isLineEnd } from "../../ascii.js";
import { skipBlanks } from "../bytes.js";
import type { TextColumn } from "../table/text-columns.js";
import type { Output } from "./output.js";

export class JsonWriter {
  constructor(private readonly text: TextColumn) {}

  write(out: Output, start: number, row: number): number {
    const { bytes, offsets } = this.text;
    const end = offsets[row + 1];
    out.reserve(start, end - offsets[row]);
    const dst = out.bytes;
    let pos = start;
    for (let i = offsets[row]; i < end; i++) {
      // No string holds a line end, so it and the indentation after it lie between tokens.
      if (isLineEnd(bytes[i])) i = skipBlanks(bytes, i + 1, end) - 1;
      else dst[pos++] = bytes[i];
    }
    return pos;
  }
}
