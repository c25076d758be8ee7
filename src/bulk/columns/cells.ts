// Reads one cell into its column. A cell's range is inside any quotes.

import { Ascii, isBlank, isDigit, isLetter, isSign } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { parseFixed } from "../../index.js";
import { startsWith } from "../prefix.js";
import { float, int, isFloat, readValue, storeValue, Type } from "../types.js";
import { withRoom } from "./bytes.js";
import type { Settings } from "./settings.js";
import type { Column } from "./store.js";
import { isUtf8 } from "./text.js";

export class Cells {
  private readonly settings: Settings;
  /** A number with a point for its decimal mark, and no group marks. */
  private plain: Uint8Array = new Uint8Array(64);

  constructor(settings: Settings) {
    this.settings = settings;
  }

  /** Stores a number or a bool, or that it is missing. */
  storeNumber(column: Column, row: number, bytes: Uint8Array, from: number, to: number): ErrorCode {
    let start = from;
    let end = to;
    while (start < end && isBlank(bytes[start])) start++;
    while (start < end && isBlank(bytes[end - 1])) end--;
    if (this.isMissing(bytes, start, end)) {
      storeMissing(column, row);
      return ErrorCode.Ok;
    }
    const code = this.read(column, bytes, start, end);
    storeValue(column.type, column.values, row);
    column.valid[row] = 1;
    return code;
  }

  /** Reads a value in the table's notation, and leaves it where `storeValue` looks. */
  read(column: Column, bytes: Uint8Array, start: number, end: number): ErrorCode {
    const { decimal, thousands } = this.settings;
    if (column.type === Type.Bool) return readValue(Type.Bool, bytes, start, end);
    if (decimal === Ascii.Point && thousands.length === 0) return readPlain(column, bytes, start, end);
    const length = this.makePlain(bytes, start, end);
    return length < 0 ? ErrorCode.ErrSyntax : readPlain(column, this.plain, 0, length);
  }

  private isMissing(bytes: Uint8Array, start: number, end: number): boolean {
    const { missing } = this.settings;
    for (let n = 0; n < missing.length; n++) {
      const spelling = missing[n];
      if (spelling.length !== end - start) continue;
      let i = 0;
      while (i < spelling.length && toLower(bytes[start + i]) === toLower(spelling[i])) i++;
      if (i === spelling.length) return true;
    }
    return false;
  }

  /** Fills `plain` and returns its length, or -1 when a mark is out of place. */
  private makePlain(bytes: Uint8Array, start: number, end: number): number {
    const { decimal, thousands } = this.settings;
    this.plain = withRoom(this.plain, end - start);
    const { plain } = this;
    let i = start;
    let length = 0;
    if (i < end && isSign(bytes[i])) plain[length++] = bytes[i++];
    // Groups are like those of 1,234,567 or India's 12,34,567. So `1,5` and `0,125` are refused.
    for (let marks = 0; ; marks++, i += thousands.length) {
      const first = i;
      while (i < end && isDigit(bytes[i])) plain[length++] = bytes[i++];
      const digits = i - first;
      if (!startsWith(bytes, i, end, thousands)) {
        if (marks > 0 && digits !== 3) return -1;
        break;
      }
      if (digits > 3 || (marks > 0 ? digits < 2 : digits === 0 || bytes[first] === Ascii.Zero)) return -1;
    }
    for (; i < end; i++) {
      if (bytes[i] === Ascii.Point && decimal !== Ascii.Point) return -1;
      plain[length++] = bytes[i] === decimal ? Ascii.Point : bytes[i];
    }
    return length;
  }
}

export function toLower(byte: number): number {
  return isLetter(byte) ? byte | Ascii.LowerBit : byte;
}

function readPlain(column: Column, bytes: Uint8Array, start: number, end: number): ErrorCode {
  const { type } = column;
  if (column.kind === "fixed") return parseFixed(int, bytes, column.scale, start, end);
  if (isFloat(type)) return readValue(type, bytes, start, end);

  // Spreadsheets write 12 as `12.0`.
  let point = end - 1;
  while (point > start && bytes[point] === Ascii.Zero) point--;
  const last = point > start && bytes[point] === Ascii.Point ? point : end;
  // The scanners take no sign on an unsigned integer.
  if ((type & 1) === 0 || start === last || !isSign(bytes[start])) return readValue(type, bytes, start, last);
  const code = readValue(type, bytes, start + 1, last);
  return code === ErrorCode.Ok && bytes[start] === Ascii.Minus && int.value !== 0 ? ErrorCode.ErrRange : code;
}

/** Stores a text. If `quote` is a byte, each pair of them stands for one. */
export function storeText(
  column: Column,
  row: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  quote: number,
): ErrorCode {
  if (!isUtf8(bytes, start, end)) return ErrorCode.ErrSyntax;
  let pos = column.offsets[row];
  column.text = withRoom(column.text, pos + end - start);
  const { text } = column;
  for (let i = start; i < end; i++) {
    text[pos++] = bytes[i];
    if (bytes[i] === quote) i++;
  }
  column.offsets[row + 1] = pos;
  column.valid[row] = 1;
  return ErrorCode.Ok;
}

export function storeMissing(column: Column, row: number): void {
  column.valid[row] = 0;
  if (column.kind === "text") {
    column.offsets[row + 1] = column.offsets[row];
    return;
  }
  float.value = column.type === Type.Bool ? 0 : NaN;
  int.hi = 0;
  int.lo = 0;
  storeValue(column.type, column.values, row);
}
