// What is known of a field by its name in nginx.

import { CommonLogTime, IsoTime } from "../../../../index.js";
import { Part } from "../../../kernel/settings.js";
import type { Hint } from "../../spans.js";

/** One field of a format. */
export interface Variable {
  /** As it is written in the format. */
  readonly text: string;
  /** The names that it answers to, besides that. The first says what it is. */
  readonly names: readonly string[];
  readonly hint?: Hint;
  /** The fewest bytes in its value, for a time that may hold the text after it. */
  readonly minWidth?: number;
  /** Whether it comes before other fields with its name. */
  readonly isPreferred?: boolean;
}

/** Fields, and the texts before, between and after them. */
export type Piece = Variable | string;

/** What a client can fill with any text, and what it can fill with any but spaces. */
const ANY_TEXT =
  /^(http_|cookie_|ssl_client_[si]_dn)|^(request|remote_user|uri|document_uri|request_body|request_filename)$/;
const NO_SPACES = /^arg_|^(args|query_string|request_uri|host)$/;

export function isList(name: string): boolean {
  return name.startsWith("upstream_") || name === "http_x_forwarded_for";
}

export function isNumberOrTime(name: string): boolean {
  return (
    !/^(sent_|upstream_)?(http|cookie|arg)_/.test(name) &&
    /^(time_|connection)|^(msec|pid|number)$|(status|_time|bytes_sent|_received|_length|_port|_ratio)$/.test(
      name,
    )
  );
}

/** How a column of values reads a field that may be a list. */
export function listPartOf(name: string): Part {
  if (!/^upstream_(?!http_|cookie_|trailer_)/.test(name)) return Part.Whole;
  if (name.endsWith("_time")) return Part.SumOfTimes;
  return /bytes|length/.test(name) ? Part.SumOfCounts : name === "upstream_status" ? Part.Last : Part.Whole;
}

/** Whether a client could put a text in this field. Both servers escape quotes and control characters. */
export function couldHold(name: string, text: string): boolean {
  return /^[ !#-~]+$/.test(text) && (ANY_TEXT.test(name) || (NO_SPACES.test(name) && !text.includes(" ")));
}

export function variableOf(name: string, text = `$${name}`): Variable {
  const names = [name];
  if (name === "time_local") return { text, names, hint: { layout: () => CommonLogTime }, minWidth: 26 };
  if (name === "time_iso8601") return { text, names, hint: { layout: () => IsoTime }, minWidth: 25 };
  return {
    text,
    names,
    hint: /^(msec|request_time|upstream_[a-z]+_time)$/.test(name) ? { unit: "s" } : undefined,
  };
}
