// A header that is not quoted may hold the separator after it. The fields that follow then move along, until one with
// another ending takes up the rest. The signs of that are in those fields.

import { Ascii, isDigit } from "../../../../ascii.js";
import { Sign } from "../../../kernel/settings/access.js";
import { joinerLength } from "./parts.js";
import type { Segment } from "./segments.js";
import {
  couldHold,
  isAddress,
  isHost,
  isList,
  isNumber,
  isUnescaped,
  kindOf,
  type Variable,
} from "./variables.js";

/** Headers, trailers and other prose, by nginx's name, and by Apache's directive, with its variables and notes. */
const PROSE =
  /^(sent|upstream)_(http|trailer|cookie)_|^geoip2?_|^(content_type|ssl_client_verify)$|^ssl_client_v_(start|end)$/;
const PROSE_DIRECTIVE = /^%.*\}[<>]?([cenx]|\^t[io])$/;
/** Among those, what is nearly always one word, and what has several of which some are numbers. */
const ONE_WORD = /[-_{](id|length|protocol|cipher|code)(\}.*)?$/i;
const DATE = /[-_{](date|expires|modified|v_start|v_end)(\}.*)?$/i;
const NUMBER =
  /^(upstream_)?(status|(body_)?bytes_(sent|received)|(request|response|connect|header)_(time|length))$|^(msec|pid|connection|(remote|server)_port)$/;
const NUMERIC_TIME = /^%\d?[DFHTYdfmsy]/;

const isProse = (field: Variable): boolean => PROSE.test(kindOf(field)) || PROSE_DIRECTIVE.test(field.text);
const hasProse = (segment: Segment): boolean => [segment, ...segment.members].some(isProse);
const isTime = ({ kind }: Segment): boolean => kind === "time_local" || kind === "time_iso8601";

/** The sign that a field gives if it has another's value. */
function ownSign(segments: readonly Segment[], n: number): Sign {
  const { kind, first, members } = segments[n];
  if (members.length > 0) return Sign.None;
  if (!isTime(segments[n])) return NUMBER.test(kind) ? Sign.NoNumber : Sign.None;
  const time = segments.filter((own) => own.first === first).at(-1)?.time;
  return n === first && (!time || NUMERIC_TIME.test(time.pattern)) ? Sign.NoFirstDigit : Sign.None;
}

/** Sets the signs of the fields from `first` to `last`, which have the same separator between them. */
function markRun(signs: Sign[], segments: readonly Segment[], first: number, last: number): void {
  let isUnwatched = false;
  let hasDate = false;
  for (let n = first; n < last; n++) {
    if (hasProse(segments[n])) isUnwatched ||= !ONE_WORD.test(segments[n].text);
    hasDate ||= hasProse(segments[n]) && DATE.test(segments[n].text);
    signs[n + 1] = ownSign(segments, n + 1);
    if (signs[n + 1] !== Sign.None) isUnwatched = false;
  }
  const { kind } = segments[last];
  // Text may hold the separator by right, so that counts only where no field before it would show a shift.
  const isWord = signs[last] === Sign.NoNumber || isAddress(kind) || isHost(kind);
  if (!isTime(segments[last]) && (isWord || isUnwatched || hasDate))
    signs[last] = isList(kind) ? Sign.SeparatorInList : Sign.Separator;
}

/** @param checked The fields in which a blank has another warning. */
export function signsOf(segments: readonly Segment[], checked: readonly number[]): Sign[] {
  const signs = segments.map(() => Sign.None);
  for (let first = 1; first < segments.length; first++) {
    const { literal } = segments[first];
    if (!hasProse(segments[first]) || !isUnescaped(literal)) continue;
    let last = first + 1;
    while (segments[last]?.literal === literal) last++;
    if (last === segments.length) break;
    // So has text after a final number, and a format that leaves a client's field unquoted.
    const isLastWord = segments[last].literal === "" && isNumber(segments[last].kind);
    const hasWarning =
      (literal.includes(" ") && (isLastWord || checked.includes(last))) ||
      segments.slice(first, last).some(({ kind }) => couldHold(kind, literal));
    if (!hasWarning) markRun(signs, segments, first, last);
    first = last - 1;
  }
  return signs;
}

/** Whether a value has only digits, points and dashes, or is a list of such. */
export function isNumeric(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start; i < end; i += Math.max(joinerLength(bytes, i, end), 1)) {
    const isOwn = isDigit(bytes[i]) || bytes[i] === Ascii.Point || bytes[i] === Ascii.Minus;
    if (!isOwn && joinerLength(bytes, i, end) === 0) return false;
  }
  return true;
}
