// Turns the pieces of a format into the settings that split its lines, and finds each column's field.

import { Ascii } from "../../../../ascii.js";
import { encodeUtf8 } from "../../../../utf8.js";
import { Access, Ending, Field, Part } from "../../../kernel/settings.js";
import { check } from "../../checks.js";
import type { Wanted } from "../../spans.js";
import { assignSlots } from "../format.js";
import { Settings } from "../settings.js";
import { couldHold, isList, isNumberOrTime, listPartOf, type Piece, type Variable } from "./variables.js";

const REQUEST_PARTS: Readonly<Record<string, Part>> = {
  request_method: Part.Method,
  request_uri: Part.Target,
  server_protocol: Part.Protocol,
};

/** A field, with the text after it. The first is no field, and has the text that a line starts with. */
export interface Segment extends Variable {
  literal: string;
}

/** Joins adjacent texts, and adjacent fields too, since nothing shows where the first of two would end. */
export function segmentsOf(pieces: readonly Piece[]): Segment[] {
  const segments: Segment[] = [{ text: "", names: [], literal: "" }];
  for (const piece of pieces) {
    const last = segments[segments.length - 1];
    if (typeof piece === "string") last.literal += piece;
    else if (last.literal !== "" || segments.length === 1) segments.push({ ...piece, literal: "" });
    else {
      const text = last.text + piece.text;
      const isTarget = /^(%U%q|\$uri\$is_args\$(args|query_string))$/.test(text);
      const kind = couldHold(piece.names[0] ?? "", " ") ? piece.names : last.names;
      segments[segments.length - 1] = {
        text,
        names: [...kind.slice(0, 1), ...(isTarget ? ["request_uri"] : [])],
        literal: "",
      };
    }
  }
  return segments;
}

function endingOf(segments: readonly Segment[], n: number): Ending {
  const [name = ""] = segments[n].names;
  const isUser = (i: number) =>
    segments[i].names[0] === "remote_user" &&
    segments[i].literal === " [" &&
    /^time_/.test(segments[i + 1]?.names[0]) &&
    segments[i + 1].literal.startsWith('] "');
  if (n === 0) return Ending.Nothing;
  if (segments[n].literal === "")
    return !isNumberOrTime(name) ? Ending.Rest : isList(name) ? Ending.WordList : Ending.Word;
  if (isUser(n)) return Ending.User;
  if (isUser(n - 1)) return Ending.Time;
  return isList(name) && segments[n].literal[0] === " " ? Ending.List : Ending.Literal;
}

/** The fields that a client controls, and that could hold the text after them. */
export function unsafeFields(segments: readonly Segment[]): string[] {
  return segments
    .filter(
      ({ names, literal }, n) => endingOf(segments, n) !== Ending.User && couldHold(names[0] ?? "", literal),
    )
    .map(({ text }) => text);
}

/** The index of a column's field, and the part of it that the column reads. */
function locate(segments: readonly Segment[], column: Wanted): [field: number, part: Part] {
  check(typeof column.from === "string", `columns.${column.key}.from`, "the name of a field");
  // Case matters in Apache's letters, but not in a header's name.
  const fold = (name: string) =>
    name.includes("%")
      ? name.replace(/\{.*\}(?=[io])/, (header) => header.toLowerCase())
      : name.replace(/^\$|[{}]/g, "").toLowerCase();
  const find = (name: string) => {
    const named = segments.filter(
      ({ text, names }) => text !== "" && [text, ...names].some((own) => fold(own) === name),
    );
    return segments.indexOf(named.find(({ isPreferred }) => isPreferred) ?? named[0]);
  };
  const name = fold(column.from);
  const field = find(name);
  if (field > 0) {
    column.assume(segments[field].hint ?? {});
    return [field, column.isText ? Part.Whole : listPartOf(segments[field].names[0] ?? "")];
  }
  const request = find("request");
  const known = segments
    .slice(1)
    .flatMap(({ text, names }) => (text[0] === "%" ? [text, ...names] : [fold(text)]));
  const list = [...new Set([...known, ...(request > 0 ? Object.keys(REQUEST_PARTS) : [])])].join(", ");
  check(
    request > 0 && Object.hasOwn(REQUEST_PARTS, name),
    `columns.${column.key}`,
    `one of the format's fields, not "${column.from}". They are ${list}`,
  );
  return [request, REQUEST_PARTS[name]];
}

export function compileFields(
  segments: readonly Segment[],
  wanted: readonly Wanted[],
): [slots: number[], Settings] {
  const [slots, places] = assignSlots(
    wanted.map((column) => locate(segments, column)),
    String,
  );
  const fieldsEnd = Access.Fields + segments.length * Field.Size;
  const words: number[] = Array(fieldsEnd).fill(0);
  words[Access.Slots] = places.length;
  words[Access.FieldsEnd] = fieldsEnd;
  for (const [field, part] of places) words.push(Access.Fields + field * Field.Size, part);
  const texts: number[] = [];
  for (const [n, { literal, minWidth = 0 }] of segments.entries()) {
    const at = Access.Fields + n * Field.Size;
    const ending = endingOf(segments, n);
    const literalBytes = encodeUtf8(literal);
    const isSummed = places.some(([field, part]) => field === n && part > Part.Whole && part <= Part.Last);
    const isJoined = isSummed || ending === Ending.List || ending === Ending.WordList;
    const isNearUser = ending === Ending.User || ending === Ending.Time;
    words[at + Field.Ending] = ending;
    words[at + Field.MinWidth] = minWidth;
    words[at + Field.Literal] = 4 * words.length + texts.length;
    words[at + Field.LiteralLength] = literalBytes.length;
    words[at + Field.OddByte] = isJoined ? Ascii.Comma : isNearUser ? Ascii.Quote : 0;
    words[at + Field.OtherOddByte] = isSummed ? Ascii.Colon : isNearUser ? Ascii.OpenBracket : 0;
    texts.push(...literalBytes);
  }
  return [slots, new Settings(words, texts)];
}
