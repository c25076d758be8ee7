// Turns the segments of a format, and the places of its columns, into the settings that split its lines.

import { Ascii } from "../../../../ascii.js";
import { encodeUtf8 } from "../../../../utf8.js";
import {
  Access,
  AccessWord,
  Cut,
  Ending,
  endsAtLiteral,
  isListPart,
  Part,
  Sign,
  Slot,
} from "../../../kernel/settings/access.js";
import { assignSlots } from "../format.js";
import { Settings } from "../settings.js";
import { endsInArgs } from "./adjacent-fields.js";
import type { CellRange } from "./locate.js";
import { colonsAfter, endingOf, type Segment } from "./segments.js";
import { signsOf } from "./shifts.js";
import { type AccessFormat, IDENTITY, isAddress, isHost, mayHavePort } from "./variables.js";

/** The index of a segment's words. */
const fieldAt = (n: number): number => Access.Fields + n * AccessWord.Size;

/** The segment that must be an address or a host's name: the first, which takes any prefix, or else the client. */
function addressIn(segments: readonly Segment[]): number {
  return segments.findIndex(
    ({ kind, members }, n) =>
      members.length === 0 &&
      (kind === "remote_addr" || (n === 1 && (isAddress(kind) || (isHost(kind) && !mayHavePort(kind))))),
  );
}

/** The segment of `%l`, if it stands before the user. */
function identityIn(segments: readonly Segment[]): number {
  return segments.findIndex(
    ({ kind, literal }, n) => kind === IDENTITY && literal === " " && segments[n + 1]?.kind === "remote_user",
  );
}

export function compileFields(
  { hasEscapes, hasDashes }: AccessFormat,
  segments: readonly Segment[],
  wanted: readonly CellRange[],
): [slots: number[], Settings] {
  // A zone that is only checked has a slot that no column reads. It is a bare time that starts at `Cut.End`.
  const zones = wanted.flatMap(({ zone }): CellRange[] =>
    zone ? [{ first: zone, last: zone, part: Part.BareTime, from: Cut.End }] : [],
  );
  const [slots, places] = assignSlots(
    [...wanted, ...zones],
    ({ first, last, part, from, to }) => `${[first, last, part, from, to]}`,
  );
  const fieldsEnd = fieldAt(segments.length);
  const [address, identity] = [addressIn(segments), identityIn(segments)];
  const signs = signsOf(segments, [address, identity + 1]);
  const words: number[] = Array(fieldsEnd + places.length * Slot.Size).fill(0);
  words[Access.Slots] = places.length;
  words[Access.HasEscapes] = +hasEscapes;
  words[Access.Address] = address > 0 ? fieldAt(address) : 0;
  words[Access.Identity] = identity > 0 ? fieldAt(identity) : 0;
  words[Access.HasSigns] = +signs.some((sign) => sign !== Sign.None);
  words[Access.FieldsEnd] = fieldsEnd;
  for (const [slot, { first, last, part, from = Cut.Start, to = Cut.End }] of places.entries()) {
    const at = fieldsEnd + slot * Slot.Size;
    words[at + Slot.AccessWord] = fieldAt(first);
    words[at + Slot.Part] = part;
    words[at + Slot.LastField] = fieldAt(last);
    words[at + Slot.From] = from;
    words[at + Slot.To] = to;
    words[at + Slot.HasDash] = +(hasDashes && endsInArgs(segments[first].members));
  }
  const texts: number[] = [];
  for (const [n, { literal, minWidth = 0 }] of segments.entries()) {
    const at = fieldAt(n);
    const ending = endingOf(segments, n);
    const literalBytes = encodeUtf8(literal);
    const isSummed = places.some(({ first, part }) => first === n && isListPart(part));
    const isJoined = isSummed || ending === Ending.List || ending === Ending.WordList;
    const isNearUser = ending === Ending.User || ending === Ending.Time;
    // Where a colon ends a list, the space before it shows the joiner ` : `.
    const joinerByte =
      ending === Ending.List && literal[0] === ":" ? Ascii.Space : isSummed ? Ascii.Colon : 0;
    words[at + AccessWord.Ending] = ending;
    words[at + AccessWord.Sign] = signs[n];
    words[at + AccessWord.MinWidth] = minWidth;
    words[at + AccessWord.Colons] = colonsAfter(segments, n);
    words[at + AccessWord.Literal] = 4 * words.length + texts.length;
    words[at + AccessWord.LiteralLength] = literalBytes.length;
    words[at + AccessWord.UnsupportedByte] = isJoined ? Ascii.Comma : isNearUser ? Ascii.Quote : 0;
    words[at + AccessWord.OtherUnsupportedByte] = isNearUser ? Ascii.OpenBracket : joinerByte;
    const isSimple =
      endsAtLiteral(ending) &&
      literalBytes.length > 0 &&
      literalBytes.length <= 4 &&
      literalBytes[0] !== Ascii.Backslash;
    words[at + AccessWord.Head] = isSimple
      ? literalBytes.reduceRight((head, byte) => (head << 8) | byte, 0)
      : Ascii.Space;
    words[at + AccessWord.HeadMask] = isSimple ? -1 >>> (32 - 8 * literalBytes.length) : 0;
    texts.push(...literalBytes);
  }
  return [slots.slice(0, wanted.length), new Settings(words, texts)];
}
