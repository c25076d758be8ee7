// Reads the text of a pattern, such as `<time> <level> [<thread>] <message>`.

import { Ascii } from "../../../../ascii.js";
import { FieldKind } from "../../../kernel/settings/pattern.js";
import { check } from "../../checks.js";
import { ColumnLayout } from "../../time/column-layout.js";

const FIELD =
  /<([\p{L}_][\p{L}\d_.]*)(?::(\d+|quoted|word|caps|paired|(?:word)?\[[^<>]+\]|[^<>]*%[^<>]*))?>/u;
export const UNREAD = "_";
const MAX_WIDTH = 2 ** 29;

/** A field, with the text after it. A pattern's first is no field, and has the text that a line starts with. */
export interface PatternField {
  /** As it is written in the pattern. */
  readonly text: string;
  readonly name: string;
  readonly kind: FieldKind;
  readonly width: number;
  /** Whether it is a word of capital letters. */
  readonly isCaps?: boolean;
  /** Its check: that its quotes are in pairs, or a 1 for each ASCII byte that it may have. The last stands for all later bytes. */
  readonly isPaired?: boolean;
  readonly allowed?: Uint8Array;
  readonly layout: ColumnLayout | undefined;
  /** A space in it stands for a run of blanks. */
  readonly literal: string;
}

function layoutOf(text: string, pattern: string, option: string): ColumnLayout {
  try {
    return new ColumnLayout(pattern);
  } catch (error) {
    check(false, option, `a pattern whose ${text} has a time's layout. ${(error as Error).message}`);
  }
}

function allowedBy(text: string, set: string, option: string): Uint8Array {
  try {
    const expression = new RegExp(set);
    return Uint8Array.from(
      { length: Ascii.Last + 1 },
      (_, byte) => +expression.test(String.fromCharCode(byte)),
    );
  } catch {
    check(false, option, `a pattern whose ${text} has a set of characters such as [0-9]`);
  }
}

export function parsePattern(pattern: string, option: string): PatternField[] {
  check(/^[^\r\n]+$/.test(pattern), option, "a pattern of one line");
  check(
    !/<time:(?!\d+>|quoted>|word>|caps>)[^%<>]*>/.test(pattern),
    option,
    "a pattern whose time has strftime's directives, as in <time:%Y-%m-%d %H:%M:%S>",
  );
  // The split gives a literal, and then for each field its name, its argument and the literal after it.
  const parts = pattern.split(FIELD);
  const literalAt = (n: number) => parts[n].replace(/[ \t]+/g, (run) => (run.includes(" ") ? " " : run));
  const fields: PatternField[] = [
    { text: "", name: UNREAD, kind: FieldKind.Start, width: 0, layout: undefined, literal: literalAt(0) },
  ];
  for (let n = 1; n < parts.length; n += 3) {
    const name = parts[n];
    const written: string | undefined = parts[n + 1];
    const text = written === undefined ? `<${name}>` : `<${name}:${written}>`;
    const [, word, set] = /^(word)?(\[.*\])$/.exec(written?.includes("%") ? "" : (written ?? "")) ?? [];
    const isPaired = written === "paired";
    const argument = set || isPaired ? word : written;
    const literal = literalAt(n + 2);
    const layout = argument?.includes("%") ? layoutOf(text, argument, option) : undefined;
    let kind = literal === "" ? FieldKind.Last : FieldKind.Plain;
    if (argument === "quoted") kind = FieldKind.Quoted;
    else if (argument === "word" || argument === "caps") kind = FieldKind.Word;
    else if (argument !== undefined) kind = layout ? FieldKind.Layout : FieldKind.Fixed;
    else if (name === "time") kind = FieldKind.Time;
    const width = kind === FieldKind.Fixed ? Number(argument) : 0;

    check(
      kind !== FieldKind.Last || n + 3 === parts.length,
      option,
      `a pattern with text after ${text}, to show where it ends. Or give it a width, as in <${name}:4>`,
    );
    check(
      kind !== FieldKind.Quoted || literal !== "",
      option,
      `a pattern with text after ${text}, to show where it ends, as in "${text}"`,
    );
    check(
      (kind !== FieldKind.Word && !set && !isPaired) || literal !== "",
      option,
      `a pattern with text after ${text}, to show where it ends`,
    );
    check(
      kind !== FieldKind.Fixed || (width > 0 && width <= MAX_WIDTH),
      option,
      `a pattern whose ${text} has a width from 1 to ${MAX_WIDTH}`,
    );
    check(
      name === UNREAD || fields.every((other) => other.name !== name),
      option,
      `a pattern that has <${name}> only once`,
    );
    const allowed = set ? allowedBy(text, set, option) : undefined;
    fields.push({ text, name, kind, width, isCaps: argument === "caps", isPaired, allowed, layout, literal });
  }
  return fields;
}

/** The fields of each pattern in the option `{ pattern }`. */
export function parsePatterns(given: unknown, option: string): PatternField[][] {
  const texts = [given].flat();
  check(
    texts.length > 0 && texts.every((text) => typeof text === "string"),
    option,
    "a pattern, or an array of patterns",
  );
  return texts.map((text) => parsePattern(text, option));
}

export function namesIn(patterns: readonly (readonly PatternField[])[]): string[] {
  return [...new Set(patterns.flat().map(({ name }) => name))].filter((name) => name !== UNREAD);
}
