// What is known of a field by its name in nginx.

import { CommonLogTime, IsoTime } from "../../../../index.js";
import { Part } from "../../../kernel/settings/access.js";
import type { Hint } from "../../spans.js";

/** The kind of Apache's `%l`, for which nginx has no variable. */
export const IDENTITY = "%l";

/** What one of Apache's directives writes of a time. */
export interface TimePiece {
  /** As ./strftime.ts reads it. */
  readonly pattern: string;
  /** Whether it is of the request's end, and not its start. */
  readonly isEnd: boolean;
}

/** One field of a format. */
export interface Variable {
  /** As it is written in the format. */
  readonly text: string;
  /** The names that it answers to, besides that. */
  readonly names: readonly string[];
  /** The variable that it is like, if that is not its first name. */
  readonly kind?: string;
  readonly time?: TimePiece;
  readonly hint?: Hint;
  /** The fewest bytes in its value, for a time that may hold the text after it. */
  readonly minWidth?: number;
  /** Whether it comes before other fields with its name. */
  readonly isPreferred?: boolean;
}

/** Fields, and the texts before, between and after them. */
export type FormatItem = Variable | string;

/** A server's format, and how it writes values. */
export interface AccessFormat {
  readonly pieces: readonly FormatItem[];
  /** The pieces if the format's outer quotes are the configuration's, where only the lines can show that. */
  readonly unquoted?: readonly FormatItem[];
  readonly hasEscapes: boolean;
  /** Whether a variable with no value is written as `-`, and not left empty. */
  readonly hasDashes: boolean;
}

/** What a client can fill with any text, and what it can fill with any but spaces. */
const ANY_TEXT =
  /^(http_|cookie_|ssl_client_[si]_dn)|^(request|remote_user|uri|document_uri|request_body|request_filename|proxy_add_x_forwarded_for)$/;
const NO_SPACES = /^arg_|^(args|query_string|request_uri|host)$/;

/** What has no colon, or has before its first one a character that no address has. */
const NOT_LIKE_ADDRESS =
  /^(request(_uri|_method|_id|_filename|_completion)?|(document_)?uri|scheme|https|pipe|is_args|server_protocol|remote_user|time_.*|ssl_(protocol|cipher|session_.*)|%l)$/;

export function kindOf({ kind, names }: Variable): string {
  return kind ?? names[0] ?? "";
}

export function isList(name: string): boolean {
  return /^upstream_|^(http|proxy_add)_x_forwarded_for$/.test(name);
}

/** Whether it has an entry for each server that was tried. */
export function isUpstreamList(name: string): boolean {
  return /^upstream_(?!http_|cookie_|trailer_|cache_)/.test(name);
}

/** Whether it is one address, which for IPv6 has no brackets. */
export function isAddress(name: string): boolean {
  return /^((realip_)?remote|server|proxy_protocol(_server)?)_addr$|^http_(x_real|cf_connecting|true_client)_ip$/.test(
    name,
  );
}

export function isHost(name: string): boolean {
  return /^(host|hostname|server_name|ssl_server_name)$/.test(name) || mayHavePort(name);
}

export function mayHavePort(name: string): boolean {
  return /^(http|http_x_forwarded|proxy)_host$/.test(name);
}

export function isNumber(name: string): boolean {
  return isNumberOrTime(name) && !name.startsWith("time_");
}

export function isNumberOrTime(name: string): boolean {
  return (
    !/^(sent_|upstream_)?(http|cookie|arg)_/.test(name) &&
    /^(time_|connection)|^(msec|pid|number)$|(status|_time|bytes_sent|_received|_length|_port|_ratio)$/.test(
      name,
    )
  );
}

/** Whether it could start as the rest of an IPv6 address does, with a colon among its digits. */
export function couldExtendAddress(field: Variable): boolean {
  const kind = kindOf(field);
  if (field.time) return /^(%[-_0]?[YymdHIklMSs]|[\d.])*(:|%[TRXr])/.test(field.time.pattern);
  return !isNumber(kind) && !NOT_LIKE_ADDRESS.test(kind) && (!isHost(kind) || mayHavePort(kind));
}

/** How a column of values reads a field that may be a list. */
export function listPartOf(name: string): Part {
  if (!isUpstreamList(name)) return Part.Whole;
  if (name.endsWith("_time")) return Part.SumOfTimes;
  return /bytes|length/.test(name) ? Part.SumOfCounts : name === "upstream_status" ? Part.Last : Part.Whole;
}

/** Whether a text in a value is written as it is. Both servers escape quotes and control characters. */
export function isUnescaped(text: string): boolean {
  return /^[ !#-~]+$/.test(text);
}

/** Whether a client could put a text in this field. */
export function couldHold(name: string, text: string): boolean {
  return isUnescaped(text) && (ANY_TEXT.test(name) || (NO_SPACES.test(name) && !text.includes(" ")));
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
