// Finds the field that each column asks for, and the part of it that the column reads.

import { Cut, Part } from "../../../kernel/settings/access.js";
import { check } from "../../checks.js";
import { Warning } from "../../reporter.js";
import type { Wanted } from "../../spans.js";
import { cutBefore, targetIn } from "./adjacent-fields.js";
import type { Segment } from "./segments.js";
import { Has, hintOf, partsOf } from "./strftime.js";
import { strayPieces, type WholeTime, wholeTimesOf } from "./times.js";
import { isAddress, isNumber, listPartOf, type Variable } from "./variables.js";

const REQUEST_PARTS: Readonly<Record<string, Part>> = {
  request_method: Part.Method,
  request_uri: Part.Target,
  server_protocol: Part.Protocol,
};

/** Where a column's cell lies: in the segments from `first` to `last`, and for `Part.Url` between two cuts. */
export interface CellRange {
  readonly first: number;
  readonly last: number;
  readonly part: Part;
  readonly from?: Cut;
  readonly to?: Cut;
  /** The segment of a `%Z` that the time is read without, so that each line must have UTC there. */
  readonly zone?: number;
  /** Why the cell may not be what the column asks for. */
  readonly warning?: readonly [kind: Warning, message: string];
}

/** Case matters in Apache's letters, but not in a header's name. */
function fold(name: string): string {
  return name.includes("%")
    ? name.replace(/\{.*\}(?=[io])/, (header) => header.toLowerCase())
    : name.replace(/^\$|[{}]/g, "").toLowerCase();
}

function answersTo({ text, names }: Variable, name: string): boolean {
  return text !== "" && [text, ...names].some((own) => fold(own) === name);
}

/** The last segment of the field with this name, or -1. */
function findField(segments: readonly Segment[], name: string): number {
  const named = segments.filter((own, n) => answersTo(own, name) && segments[n + 1]?.first !== own.first);
  return segments.indexOf(named.find(({ isPreferred }) => isPreferred) ?? named[0]);
}

function placeOf(first: number, last: number, part = Part.Whole): CellRange {
  return { first, last, part: first < last ? Part.Span : part };
}

function wholeField(segments: readonly Segment[], n: number, column: Wanted): CellRange {
  const { first, hint, kind, literal } = segments[n];
  column.assume(hint ?? {});
  // What the server writes after a comma, as in `$t,$status`, is no fraction.
  const next = segments[n + 1]?.kind ?? "";
  const isClosed = literal === "," && (isNumber(next) || isAddress(next));
  if (column.needsLayout && !hint && !isClosed) return placeOf(first, n, Part.BareTime);
  return placeOf(first, n, column.isText ? Part.Whole : listPartOf(kind));
}

function wholeTime(segments: readonly Segment[], time: WholeTime, column: Wanted): CellRange {
  if (segments[time.last].first === time.first) return wholeField(segments, time.last, column);
  column.assume(hintOf(time.pattern));
  return placeOf(time.first, time.last);
}

/** The place of a column that asks for a directive of time, which may be one piece of several. */
function timeAt(segments: readonly Segment[], n: number, name: string, column: Wanted): CellRange {
  const whole = wholeTimesOf(segments).find(({ last }) => last >= n) as WholeTime;
  const { first, text, time } = segments[n];
  const warn = (place: CellRange, message: string): CellRange => ({
    ...place,
    warning: [Warning.PartOfTime, `The column ${column.key} reads ${message}`],
  });
  if (name === "time_local" && column.needsLayout) {
    const place = wholeTime(segments, whole, column);
    const pieces = strayPieces(segments, whole);
    if (pieces.length === 1 && pieces[0].pattern === "%Z") return { ...place, zone: pieces[0].last };
    const strays = pieces.map((piece) => piece.text).join(" and ");
    const advice = "If that is meant, give the directive as the column's from.";
    return strays
      ? warn(place, `${whole.text} without ${strays}, which cannot be joined to it. ${advice}`)
      : place;
  }
  const place = wholeField(segments, n, column);
  const own = partsOf(time?.pattern ?? "");
  const losesZone = column.needsLayout && own & Has.Hour && partsOf(whole.pattern) & ~own & Has.Zone;
  const isPiece = whole.first < first || whole.last > n;
  return isPiece && (name === "time_local" || losesZone)
    ? warn(
        place,
        `only ${text}, which is one piece of a time. For all of it, set its from to ${JSON.stringify(whole.text)}.`,
      )
    : place;
}

/** The places of a name among fields that touch. Those that cannot be split have a warning. */
function adjacentPlaces(segments: readonly Segment[], name: string, key: string): CellRange[] {
  return segments.flatMap(({ members, text }, n): CellRange[] => {
    const target = name === "request_uri" ? targetIn(members) : -1;
    const index = target >= 0 ? target : members.findIndex((member) => answersTo(member, name));
    if (index < 0) return [];
    const from = cutBefore(members, index);
    const to = cutBefore(members, target >= 0 ? members.length : index + 1);
    if (from !== undefined && to !== undefined) return [{ ...placeOf(n, n, Part.Url), from, to }];
    const message = `The column ${key} reads all of ${text}, since nothing shows where those fields meet. Put a space between them in the server's format, or give them all as the column's from.`;
    return [{ ...placeOf(n, n), warning: [Warning.JoinedFields, message] }];
  });
}

function knownNames(segments: readonly Segment[]): string[] {
  const fields = segments.slice(1).flatMap((segment) => [segment, ...segment.members]);
  const names = fields.flatMap(({ text, names }) => (text[0] === "%" ? [text, ...names] : [fold(text)]));
  if (segments.some(({ members }) => targetIn(members) >= 0)) names.push("request_uri");
  if (findField(segments, "request") > 0) names.push(...Object.keys(REQUEST_PARTS));
  return [...new Set(names)];
}

export function locate(segments: readonly Segment[], column: Wanted): CellRange {
  check(typeof column.from === "string", `columns.${column.key}.from`, "the name of a field");
  const name = fold(column.from);
  const field = findField(segments, name);
  if (field > 0)
    return segments[field].time ? timeAt(segments, field, name, column) : wholeField(segments, field, column);
  const time = wholeTimesOf(segments).find(({ text }) => fold(text) === name);
  if (time) return wholeTime(segments, time, column);

  // A path and its query that stand alone come before the request's target, and any other part of a URL after it.
  const adjacent = adjacentPlaces(segments, name, column.key);
  const request = findField(segments, "request");
  const place =
    adjacent.find(({ from, to }) => from === Cut.Start && to === Cut.End) ??
    (request > 0 && Object.hasOwn(REQUEST_PARTS, name)
      ? placeOf(request, request, REQUEST_PARTS[name])
      : undefined) ??
    adjacent.find(({ warning }) => !warning) ??
    adjacent[0];
  check(
    place,
    `columns.${column.key}`,
    `one of the format's fields, not "${column.from}". They are ${knownNames(segments).join(", ")}`,
  );
  return place;
}
