// Passes over JSON that is not wanted or not valid, by its brackets alone. It can stop and go on at any byte.

import { Ascii, isLineEnd } from "../../../../ascii.js";
import { startsWith } from "../../../bytes.js";
import { skipSpace } from "../jsonl/tokens.js";

export const NOT_YET = -1;
/** A record's first key must come within so many bytes of its brace. */
const MAX_INDENT = 256;

/** Plain data, so that another reader can take it up. */
export interface Skipping {
  /** Whether it is a broken record, whose brackets and quotes may not pair up. */
  readonly isBroken: boolean;
  depth: number;
  isInString: boolean;
  isEscaped: boolean;
  /** The last byte that was no space. It is 0 before the first. */
  last: number;
  /** The blanks that this line has started with, or -1 after them. */
  blanks: number;
  /** A record that is indented by this many ends a broken one, however deep that is. */
  readonly indent: number | undefined;
  /** How far it has come, when it has not found the end. */
  reached: number;
}

export function startSkipping(isBroken: boolean, indent?: number): Skipping {
  return { isBroken, depth: 0, isInString: false, isEscaped: false, last: 0, blanks: -1, indent, reached: 0 };
}

/**
 * The end of a value, or of a broken record and whatever lies between it and the next, or `NOT_YET`.
 * @param firstKey How records have started, with its quotes.
 * @param isFinal Whether no more bytes will follow `end`.
 */
export function skip(
  state: Skipping,
  bytes: Uint8Array,
  start: number,
  end: number,
  firstKey: Uint8Array,
  isFinal: boolean,
): number {
  for (let i = start; i < end; i++) {
    const byte = bytes[i];
    const { depth, isBroken, isInString, last } = state;
    const bracket = byte | Ascii.LowerBit;
    if (isBroken && byte === Ascii.OpenBrace && last !== 0) {
      const follows = last === Ascii.Comma || last === Ascii.CloseBrace;
      if (depth <= 0 && !isInString && last !== Ascii.Colon && last !== Ascii.OpenBracket) return i;
      // No valid string holds a key, and no valid object holds another with no key before it.
      if (follows && (isInString || depth === 1 || state.blanks === state.indent) && firstKey.length > 0) {
        const limit = Math.min(i + MAX_INDENT, end);
        const key = skipSpace(bytes, i + 1, limit, true);
        if (startsWith(bytes, key, end, firstKey)) return i;
        state.reached = i;
        if (key + firstKey.length > end && !isFinal) return NOT_YET;
      }
    }
    if (isInString) {
      state.isInString = state.isEscaped || (byte !== Ascii.Quote && !isLineEnd(byte));
      state.isEscaped = !state.isEscaped && byte === Ascii.Backslash;
    } else if (bracket === Ascii.CloseBrace) {
      if (depth <= 0 && last !== 0 && (!isBroken || byte === Ascii.CloseBracket)) return i;
      state.depth--;
    } else if (byte === Ascii.Comma && depth === 0 && !isBroken) {
      return i;
    } else {
      state.depth += +(bracket === Ascii.OpenBrace);
      state.isInString = byte === Ascii.Quote;
    }
    if (byte > Ascii.Space) state.last = byte;
    state.blanks = countBlanks(state.blanks, byte);
  }
  state.reached = end;
  return NOT_YET;
}

/** The next value of `Skipping.blanks`. */
export function countBlanks(blanks: number, byte: number): number {
  return isLineEnd(byte) ? 0 : byte <= Ascii.Space && blanks >= 0 ? blanks + 1 : -1;
}
