// Every format, by its name in the options.

import type { ColumnOptions } from "../../table/api.js";
import { check } from "../checks.js";
import { apache, nginx } from "./access/descriptor.js";
import { cri, docker } from "./containers/descriptor.js";
import { csv } from "./csv/descriptor.js";
import type { Descriptor, Field } from "./descriptor.js";
import { json } from "./json/descriptor.js";
import { jsonl } from "./jsonl/descriptor.js";
import { logfmt } from "./logfmt/descriptor.js";
import { pattern } from "./pattern/descriptor.js";
import { prose } from "./prose.js";
import { syslog } from "./syslog/descriptor.js";

type NameOf<Format> = Format extends string ? Format : keyof Format;

export const FORMATS: Readonly<Record<NameOf<NonNullable<ColumnOptions["format"]>>, Descriptor>> = {
  csv,
  syslog,
  cri,
  docker,
  json,
  jsonl,
  logfmt,
  prose,
  pattern,
  nginx,
  apache,
};

/** The descriptor of the format in an option, and the value in one such as `{ nginx: "combined" }`. */
export function formatIn(format: unknown, option: "format" | "message"): [Descriptor, given: unknown] {
  const allowed = Object.entries(FORMATS).filter(([, { reads }]) => option === "format" || reads === "line");
  const [[name, given] = [], ...others] =
    typeof format === "string" ? [[format]] : Object.entries(Object(format));
  const descriptor = allowed.find(([known]) => known === name)?.[1];
  const usages = allowed.map(([known, { takes }]) => (takes ? `{ ${known}: string }` : `"${known}"`));
  check(
    descriptor &&
      others.length === 0 &&
      (typeof format === "string" ? !descriptor.takes : descriptor.takes?.(given)),
    option,
    `${usages.slice(0, -1).join(", ")} or ${usages.at(-1)}`,
  );
  return [descriptor, given];
}

/** Undefined if only its records can name them. */
export function fieldsOf(format: unknown, option: "format" | "message" = "format"): Field[] | undefined {
  const [descriptor, given] = formatIn(format, option);
  return descriptor.fields?.(given, option);
}
