// The loop over lines that the three log formats share. Its `format` is a constant in each export.

import { Ascii } from "../../../ascii";
import { Address, Status, Stride } from "../memory";
import { isBom, isLineEnd } from "../vectors";
import { readAccessLine } from "./access";
import { readJsonLine } from "./jsonl";
import { afterLineEnd, endOfLines } from "./line-ends";
import { readLogfmtLine } from "./logfmt";
import { finish, ODD } from "./tokenizer";

const enum Format {
  Json,
  Logfmt,
  Access,
}

function splitLines(format: Format, start: i32, limit: i32, maxRows: i32, pitch: i32, comment: i32): i32 {
  const end = endOfLines(start, limit);
  let rows = 0;
  let line = start;
  store<i32>(Status.EscapedEnd, Address.Escaped);
  while (line < end && rows < maxRows) {
    let at = line;
    const lead: i32 = load<u8>(at);
    if (!isLineEnd(lead)) {
      const cells = Address.Cells + rows * Stride.Pairs;
      const listed = load<i32>(Status.EscapedEnd);
      if (lead <= Ascii.Space || lead === comment || isBom(at)) at = ODD;
      else if (format === Format.Json) at = readJsonLine(at, rows, cells, pitch);
      else if (format === Format.Logfmt) at = readLogfmtLine(at, rows, cells, pitch);
      else at = readAccessLine(at, cells, pitch);
      if (at === ODD) return finish(rows, line, true, listed);
      store<i32>(4 * rows++, line, Address.Rows);
    }
    line = afterLineEnd(at, end);
  }
  return finish(rows, line, false, load<i32>(Status.EscapedEnd));
}

export function splitJsonLines(start: i32, end: i32, maxRows: i32, pitch: i32, comment: i32): i32 {
  return splitLines(Format.Json, start, end, maxRows, pitch, comment);
}

export function splitLogfmt(start: i32, end: i32, maxRows: i32, pitch: i32, comment: i32): i32 {
  return splitLines(Format.Logfmt, start, end, maxRows, pitch, comment);
}

export function splitAccessLog(start: i32, end: i32, maxRows: i32, pitch: i32, comment: i32): i32 {
  return splitLines(Format.Access, start, end, maxRows, pitch, comment);
}
