// Turns the pieces of a format into segments, and says where each one's value ends.

import { Ending } from "../../../kernel/settings/access.js";
import { hintOf, stretchesOf } from "./strftime.js";
import {
  couldExtendAddress,
  couldHold,
  type FormatItem,
  isAddress,
  isHost,
  isList,
  isNumber,
  isNumberOrTime,
  isUpstreamList,
  kindOf,
  mayHavePort,
  type Variable,
} from "./variables.js";

const JOINER = /^(, | : )/;

/** A field, with the text after it. The first is no field, and has the text that a line starts with. */
export interface Segment extends Variable {
  readonly kind: string;
  readonly literal: string;
  /** The fields that touch to make this one, or none. */
  readonly members: readonly Variable[];
  /** The segment at which its value starts. A time may take several, of which only the last has its names. */
  readonly first: number;
}

/** Fields that touch are split from the line as one. */
function join(members: readonly Variable[]): Variable {
  if (members.length === 1) return members[0];
  const text = members.map((member) => member.text).join("");
  if (members.every(({ time }) => time)) {
    const pattern = members.map(({ time }) => time?.pattern).join("");
    const time = { pattern, isEnd: members[0].time?.isEnd === true };
    return { text, names: ["time_local"], hint: hintOf(pattern), time };
  }
  const kinds = members.map(kindOf);
  return { text, names: [], kind: kinds.find((kind) => couldHold(kind, " ")) ?? kinds[0] };
}

export function segmentsOf(pieces: readonly FormatItem[]): Segment[] {
  const groups: { members: Variable[]; literal: string }[] = [{ members: [], literal: "" }];
  for (const piece of pieces) {
    const last = groups[groups.length - 1];
    if (typeof piece === "string") last.literal += piece;
    else if (last.literal !== "" || groups.length === 1) groups.push({ members: [piece], literal: "" });
    else last.members.push(piece);
  }
  const segments: Segment[] = [{ text: "", names: [], kind: "", first: 0, ...groups[0] }];
  for (const { members, literal } of groups.slice(1)) {
    const field = join(members);
    const isJoined = members.length > 1 && !field.time;
    const common = {
      text: field.text,
      kind: kindOf(field),
      members: isJoined ? members : [],
      first: segments.length,
    };
    const stretches = field.time ? stretchesOf(field.time.pattern) : [];
    const minWidth = stretches.pop()?.minWidth ?? field.minWidth;
    for (const stretch of stretches) segments.push({ ...common, ...stretch, names: [] });
    segments.push({ ...field, ...common, minWidth, literal });
  }
  return segments;
}

/** For a user's name in its stock place, the last segment of the time in brackets after it. Otherwise 0. */
function timeAfterUser(segments: readonly Segment[], n: number): number {
  if (segments[n].kind !== "remote_user" || segments[n].literal !== " [") return 0;
  for (let i = n + 1; segments[i]?.kind.startsWith("time_"); i++) {
    if (segments[i].literal.startsWith('] "')) return i;
    if (/[["\]]/.test(segments[i].literal)) break;
  }
  return 0;
}

const isBetweenColons = (next?: Segment): boolean => next?.literal[0] === ":" && isNumber(next.kind);

/** How many of the format's colons follow an address, with only numbers between them. */
export function colonsAfter(segments: readonly Segment[], n: number): number {
  let last = n;
  while (segments[last].literal === ":" && isBetweenColons(segments[last + 1])) last++;
  return last - n + (/^:+/.exec(segments[last].literal)?.[0].length ?? 0);
}

function isBeforeColon(segments: readonly Segment[], n: number): boolean {
  const { kind, literal, members } = segments[n];
  if (literal[0] !== ":" || members.length > 0) return false;
  const next = segments[n + 1]?.members[0] ?? segments[n + 1];
  return isAddress(kind) || (isHost(kind) && (literal !== ":" || !next || isNumber(kindOf(next))));
}

export function endingOf(segments: readonly Segment[], n: number): Ending {
  const { kind, literal } = segments[n];
  if (n === 0) return Ending.Nothing;
  if (literal === "")
    return !isNumberOrTime(kind) ? Ending.Rest : isList(kind) ? Ending.WordList : Ending.Word;
  if (timeAfterUser(segments, n) > 0) return Ending.User;
  if (segments.some((_, user) => user < n && timeAfterUser(segments, user) >= n)) return Ending.Time;
  if (isBeforeColon(segments, n)) return mayHavePort(kind) ? Ending.HostAndPort : Ending.Address;
  return isList(kind) && /^[ ,:]/.test(literal) && !JOINER.test(literal) ? Ending.List : Ending.Literal;
}

/** The fields that a client controls, and that could hold the text after them. */
export function unsafeFields(segments: readonly Segment[]): string[] {
  return segments
    .filter(({ kind, literal }, n) => {
      const ending = endingOf(segments, n);
      // nginx takes the port off `$host`, which leaves colons only in brackets.
      const isSafe = ending === Ending.User || (ending === Ending.Address && kind === "host");
      return !isSafe && couldHold(kind, literal);
    })
    .map(({ text }) => text);
}

/** The lists and addresses that the server itself may write so that nothing shows where they end. */
export function unclearFields(segments: readonly Segment[]): string[] {
  const isUnclear = ({ kind, literal }: Segment, n: number) => {
    if (isUpstreamList(kind))
      return JOINER.exec(literal)?.[0] === literal || (kind === "upstream_addr" && literal === ":");
    if (!isAddress(kind) || !/^:+$/.test(literal)) return false;
    let last = n;
    while (segments[last].literal === ":" && isBetweenColons(segments[last + 1])) last++;
    // The colons of an IPv6 address are told from the format's by counting, which these would upset.
    const next = segments.filter(({ first }) => first === last + 1).at(-1);
    if (!next || !/^:+$/.test(segments[last].literal)) return false;
    const path = next.members.findIndex((member) => /uri$/.test(kindOf(member)));
    const fields = next.members.length === 0 ? [next] : next.members.slice(0, path < 0 ? undefined : path);
    return next.literal[0] === ":" || fields.some(couldExtendAddress);
  };
  return segments.filter(isUnclear).map(({ text }) => text);
}
