// Adjacent fields, with no text between them, can be told apart where they spell a URL, as `$host$uri$is_args$args` and `%v%U%q` do.

import { Ascii } from "../../../../ascii.js";
import { Cut } from "../../../kernel/settings/access.js";
import { range } from "./parts.js";
import { isAddress, isHost, isNumber, kindOf, type Variable } from "./variables.js";

/** What Apache logs as the path of `OPTIONS *`. */
const ASTERISK = 0x2a;

const isPath = (kind: string): boolean => kind === "uri" || kind === "document_uri";
const isArgs = (kind: string): boolean => kind === "args" || kind === "query_string";
const isBeforePath = (kind: string): boolean =>
  isHost(kind) || isAddress(kind) || isNumber(kind) || kind === "request_method" || kind === "scheme";
/** Apache's query has its question mark, and nginx has a variable for that. */
const startsQuery = ({ text }: Variable): boolean => text === "$is_args" || /^%.*q$/.test(text);

/** Where the member `n` starts, or undefined if nothing shows it. The one after the last starts at the end. */
export function cutBefore(members: readonly Variable[], n: number): Cut | undefined {
  if (n === 0) return Cut.Start;
  if (n === members.length) return Cut.End;
  const kind = kindOf(members[n]);
  const before = members.slice(0, n).map(kindOf);
  if (isPath(kind) || kind === "request_uri") return before.every(isBeforePath) ? Cut.Path : undefined;
  if (startsQuery(members[n]))
    return before.every((own) => isBeforePath(own) || isPath(own)) ? Cut.Query : undefined;
  const followsMark = members[n - 1].text === "$is_args" && cutBefore(members, n - 1) !== undefined;
  return isArgs(kind) && followsMark ? Cut.Args : undefined;
}

/** Whether the members end in nginx's `$is_args$args`. */
export function endsInArgs(members: readonly Variable[]): boolean {
  return members.length > 1 && cutBefore(members, members.length - 1) === Cut.Args;
}

/** The member from which the rest are a path and its query, or -1. */
export function targetIn(members: readonly Variable[]): number {
  const query = members.length - (endsInArgs(members) ? 2 : 1);
  const isTarget = query > 0 && isPath(kindOf(members[query - 1])) && startsQuery(members[query]);
  return isTarget && members.at(-1)?.text !== "$is_args" ? query - 1 : -1;
}

function findByte(bytes: Uint8Array, start: number, end: number, byte: number): number {
  let i = start;
  while (i < end && bytes[i] !== byte) i++;
  return i;
}

function findCut(bytes: Uint8Array, start: number, query: number, end: number, cut: Cut): number {
  if (cut === Cut.Start) return start;
  if (cut === Cut.End) return end;
  if (cut === Cut.Query) return query;
  if (cut === Cut.Args) return Math.min(query + 1, end);
  const slash = findByte(bytes, start, query, Ascii.Slash);
  // A bad request has `-` for its path.
  const hasOtherPath =
    slash === end && end > start && (bytes[end - 1] === Ascii.Minus || bytes[end - 1] === ASTERISK);
  return hasOtherPath ? end - 1 : slash;
}

/**
 * Narrows `range` to what lies between two cuts.
 * @param hasDash Whether a `-` stands for the query when there is none.
 */
export function narrowUrl(bytes: Uint8Array, from: Cut, to: Cut, hasDash: boolean): void {
  const { start } = range;
  let { end } = range;
  let query = findByte(bytes, start, end, Ascii.Question);
  if (hasDash && query === end && end > start && bytes[end - 1] === Ascii.Minus) query = --end;
  range.start = findCut(bytes, start, query, end, from);
  range.end = findCut(bytes, start, query, end, to);
}
