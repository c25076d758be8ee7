// Makes the format that the options ask for, with what they put around it.

import type { ColumnOptions } from "../../table/api.js";
import { COLUMN_TYPES } from "../../table/column-types.js";
import { check, checkFlag } from "../checks.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import type { Wanted } from "../spans.js";
import { DerivedFormat } from "./derived.js";
import type { Descriptor, InputOpening } from "./descriptor.js";
import type { Format } from "./format.js";
import type { EntryGrammar, Grammar } from "./grammar.js";
import { LogFormat } from "./log.js";
import { MESSAGE, MessageFormat } from "./message.js";
import { MultilineFormat } from "./multiline.js";
import { FORMATS, fieldsOf, formatIn } from "./registry.js";

const onlyIn = (name: string): string => `left out, because only the format "${name}" supports it`;

export function isLog({ format }: Partial<ColumnOptions>): boolean {
  return format !== undefined && format !== "csv";
}

export function openFormat(
  options: ColumnOptions,
  lines: LineBuffer,
  reporter: Reporter,
  wanted: readonly Wanted[],
): Format {
  const { format = "csv", message } = options;
  for (const [name, other] of Object.entries(FORMATS))
    for (const key of name === format ? [] : (other.options ?? []))
      check(options[key] === undefined, key, onlyIn(name));
  for (const { key, clock } of wanted) {
    check(clock === undefined || !isLog(options), `columns.${key}.clock`, onlyIn("csv"));
    check(
      clock === undefined || typeof clock === "string" || Number.isInteger(clock),
      `columns.${key}.clock`,
      "a name or a field's index",
    );
  }
  const keepsLines = wanted.some(({ type }) => type === "line" || type === "rejected");
  const outer = (own: readonly Wanted[]) =>
    openRecords({ options, lines, reporter, wanted: own, keepsLines, option: "format" });
  const open = (own: readonly Wanted[]) => {
    if (message === undefined) return outer(own);
    const names = new Set(fieldsOf(format)?.map(({ name }) => name));
    check(names.has(MESSAGE), "message", "left out, because the format has no field named message");
    return new MessageFormat(lines, reporter, own, {
      hasField: (name) => names.has(name),
      outer,
      inner: (inner) => openGrammar(message, reporter, inner),
    });
  };
  const isDerived = wanted.some(({ type, clock }) => COLUMN_TYPES[type].isDerived || clock !== undefined);
  return isDerived ? new DerivedFormat(lines, reporter, wanted, isLog(options), open) : open(wanted);
}

function openRecords(opening: InputOpening): Format {
  const { options, lines, reporter } = opening;
  const [descriptor, given] = formatIn(options.format === undefined ? "csv" : options.format, "format");
  checkJson(descriptor, opening.wanted);
  const grammar = descriptor.reads === "records" ? undefined : descriptor.open(opening, given);
  if (checkFlag(options.multiline, "multiline")) {
    check(
      grammar && canContinue(grammar),
      "multiline",
      "left out, because only syslog and a pattern that ends in a field such as <message> support it",
    );
    return new MultilineFormat(options, lines, reporter, grammar);
  }
  return descriptor.reads === "records"
    ? descriptor.open(opening)
    : new LogFormat(options, lines, reporter, grammar as Grammar);
}

function checkJson({ isJson }: Descriptor, wanted: readonly Wanted[]): void {
  for (const { key, type } of wanted)
    check(
      isJson || type !== "json",
      `columns.${key}`,
      "of another type than json, because its field is not in JSON",
    );
}

function canContinue(grammar: Grammar): grammar is EntryGrammar {
  return (grammar as EntryGrammar).canContinue === true;
}

/** Opens a format that can read a message. */
export function openGrammar(format: unknown, reporter: Reporter, wanted: readonly Wanted[]): Grammar {
  const [descriptor, given] = formatIn(format, "message");
  checkJson(descriptor, wanted);
  return (descriptor as Descriptor & { reads: "line" }).open({ reporter, wanted, option: "message" }, given);
}
