import { Ascii, isDigit, isLetter, isLineEnd, isSign } from "../../ascii.js";

export function isSeparator(separator: number): boolean {
  return Number.isInteger(separator) && separator >= 0 && separator <= 0xff;
}

export function endsField(byte: number, separator: number): boolean {
  return byte === separator || isLineEnd(byte);
}

/** Whether a scanner could take the byte for part of a number. */
export function mayContinueNumber(byte: number): boolean {
  return isDigit(byte) || isLetter(byte) || isSign(byte) || byte === Ascii.Point;
}

/** Whether a byte before a field is ignored. A run of spaces counts as one separator, and one of tabs does not. */
export function isSkipped(byte: number, separator: number): boolean {
  return (
    byte <= Ascii.Space &&
    (isLineEnd(byte) || byte === Ascii.Space || (byte === Ascii.Tab && byte !== separator))
  );
}
