// Turns patterns into the settings of the kernel's tokenizer.

import { encodeUtf8 } from "../../../../utf8.js";
import { Check, FieldKind, Patterns, PatternWord } from "../../../kernel/settings/pattern.js";
import { Settings } from "../settings.js";
import type { PatternField } from "./parse.js";

const isBeforeLast = (fields: readonly PatternField[], n: number) => fields[n + 1]?.kind === FieldKind.Last;

/** How many fields at the start of two patterns read any line in the same way. */
function countShared(a: readonly PatternField[], b: readonly PatternField[]): number {
  const other = a.findIndex(
    ({ text, literal }, n) =>
      text !== b[n]?.text || literal !== b[n].literal || isBeforeLast(a, n) !== isBeforeLast(b, n),
  );
  return other < 0 ? a.length : other;
}

/**
 * @param names The name of each slot.
 * @param groups The group of each pattern.
 * @param request The slots of a request and of its parts.
 */
export function compilePatterns(
  patterns: readonly (readonly PatternField[])[],
  names: readonly string[],
  groups: readonly number[],
  request: readonly number[],
): Settings {
  const words: number[] = Array(Patterns.Fields).fill(0);
  const texts: number[] = [];
  const trail = PatternWord.Size * patterns.reduce((most, { length }) => Math.max(most, length + 1), 0);
  const textsStart =
    4 * (Patterns.Fields + PatternWord.Size * (patterns.flat().length + patterns.length) + trail);
  /** Adds a text, and returns its index in the settings. */
  const place = (bytes: Uint8Array) => {
    for (const byte of bytes) texts.push(byte);
    return textsStart + texts.length - bytes.length;
  };
  const tables = new Map<string, number>();
  const placeOnce = (table: Uint8Array) => {
    const key = table.join("");
    if (!tables.has(key)) tables.set(key, place(table));
    return tables.get(key) as number;
  };
  for (const [index, fields] of patterns.entries()) {
    const first = words.length;
    const end = words.length + PatternWord.Size * fields.length;
    for (const [n, { kind, name, width, isCaps, isPaired, allowed, layout, literal }] of fields.entries()) {
      const at = words.length;
      const bytes = encodeUtf8(literal);
      words.push(...Array(PatternWord.Size).fill(0));
      words[at + PatternWord.Kind] = kind;
      words[at + PatternWord.Slot] = names.indexOf(name);
      words[at + PatternWord.Argument] = layout ? place(layout.packed) : isCaps ? 1 : width;
      words[at + PatternWord.Literal] = place(bytes);
      words[at + PatternWord.LiteralLength] = bytes.length;
      words[at + PatternWord.IsBeforeLast] = +isBeforeLast(fields, n);
      words[at + PatternWord.Check] = allowed ? placeOnce(allowed) : isPaired ? Check.Paired : Check.None;
    }
    words.push(...Array(PatternWord.Size).fill(0));
    words[first + PatternWord.Argument] = groups[index];
    words[end + PatternWord.Kind] = FieldKind.End;
    words[first + PatternWord.NextPattern] = end + PatternWord.Size;
    words[first + PatternWord.Shared] = PatternWord.Size * countShared(fields, patterns[index - 1] ?? []);
  }
  words.splice(Patterns.Request, request.length, ...request);
  words[Patterns.Slots] = names.length;
  words[Patterns.FieldsEnd] = words.length;
  words[Patterns.IsList] = +(patterns.length > 1);
  return new Settings(words.concat(Array(trail).fill(0)), texts);
}
