// Lists the members of an object or an array that the walker has found valid.

import { Ascii } from "../../../../ascii.js";
import { Holds } from "../../../kernel/settings/keyed.js";
import { keyIn, MAX_MEMBERS, type Members } from "../members.js";
import { skipBare, skipNonFinite, skipString, string } from "./tokens.js";

/** What the valid value at `start` is. */
export function holdsOf(bytes: Uint8Array, start: number): Holds {
  const lead = bytes[start];
  if (lead === Ascii.Quote) return Holds.String;
  if (lead < Ascii.OpenBracket) return Holds.Bare;
  if (lead === Ascii.OpenBracket) return Holds.Array;
  if (lead === Ascii.OpenBrace)
    return bytes[skipGap(bytes, start + 1, bytes.length)] === Ascii.CloseBrace
      ? Holds.EmptyObject
      : Holds.Object;
  return lead === Ascii.LowerN ? Holds.Null : Holds.Bool;
}

function skipValue(bytes: Uint8Array, start: number, end: number): number {
  if ((bytes[start] | Ascii.LowerBit) !== Ascii.OpenBrace)
    return bytes[start] === Ascii.Quote
      ? skipString(bytes, start, end)
      : Math.max(skipBare(bytes, start, end), skipNonFinite(bytes, start, end));
  let i = start + 1;
  for (let depth = 1; depth > 0 && i < end; ) {
    const byte = bytes[i] | Ascii.LowerBit;
    depth += +(byte === Ascii.OpenBrace) - +(byte === Ascii.CloseBrace);
    i = bytes[i] === Ascii.Quote ? skipString(bytes, i, end) : i + 1;
  }
  return i;
}

/** Passes the commas, colons and spaces between two tokens. */
function skipGap(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && (bytes[i] <= Ascii.Space || bytes[i] === Ascii.Comma || bytes[i] === Ascii.Colon)) i++;
  return i;
}

export function jsonMembers(bytes: Uint8Array, from: number, end: number): Members {
  const members: Members = new Map();
  const open = skipGap(bytes, from, end);
  for (let i = skipGap(bytes, open + 1, end); i < end && (bytes[i] | Ascii.LowerBit) !== Ascii.CloseBrace; ) {
    if (members.size === MAX_MEMBERS) break;
    let key: string | number = members.size;
    if (bytes[open] === Ascii.OpenBrace) {
      const keyEnd = skipString(bytes, i, end);
      key = keyIn(bytes, i + 1, keyEnd - 1, string.hasEscapes);
      i = skipGap(bytes, keyEnd, end);
    }
    const stop = skipValue(bytes, i, end);
    const holds = holdsOf(bytes, i);
    const quoted = +(holds === Holds.String);
    members.set(key, {
      holds,
      start: i + quoted,
      end: stop - quoted,
      hasEscapes: quoted === 1 && string.hasEscapes,
    });
    i = skipGap(bytes, stop, end);
  }
  return members;
}
