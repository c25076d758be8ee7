// What a record with keys holds, whichever columns are wanted.

import { decodeUtf8 } from "../../../text.js";
import type { Holds } from "../../kernel/settings/keyed.js";
import { decodeShort, isUtf8, repairUtf8 } from "../../utf8.js";
import { roomToRewrite } from "../spans.js";
import { unescape } from "./unescape.js";

/** A value's range, inside any quotes. */
export interface Member {
  readonly holds: Holds;
  readonly start: number;
  readonly end: number;
  readonly hasEscapes: boolean;
}

export const MAX_MEMBERS = 4096;

/** The first `MAX_MEMBERS`, by their keys, or in an array by their indexes. The last of a repeated key wins. */
export type Members = Map<string | number, Member>;

/** The bytes of a member's value, as a column would get them. */
export function bytesOfMember(
  bytes: Uint8Array,
  { start, end, hasEscapes }: Omit<Member, "holds">,
): Uint8Array {
  if (!hasEscapes && isUtf8(bytes, start, end)) return bytes.subarray(start, end);
  const value = new Uint8Array(roomToRewrite(end - start));
  return value.subarray(0, (hasEscapes ? unescape : repairUtf8)(value, 0, bytes, start, end));
}

export function keyIn(bytes: Uint8Array, start: number, end: number, hasEscapes: boolean): string {
  if (!hasEscapes && isUtf8(bytes, start, end)) return decodeShort(bytes, start, end);
  const key = bytesOfMember(bytes, { start, end, hasEscapes });
  return decodeUtf8(key, 0, key.length);
}
