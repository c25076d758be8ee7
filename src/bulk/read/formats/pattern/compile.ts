// Turns patterns into the settings of the kernel's tokenizer.

import { encodeUtf8 } from "../../../../utf8.js";
import { FieldKind, Patterns, PatternWord } from "../../../kernel/settings/pattern.js";
import { Settings } from "../settings.js";
import type { PatternField } from "./parse.js";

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
  const textsStart = 4 * (Patterns.Fields + PatternWord.Size * (patterns.flat().length + patterns.length));
  /** Adds a text, and returns its index in the settings. */
  const place = (bytes: Uint8Array) => {
    for (const byte of bytes) texts.push(byte);
    return textsStart + texts.length - bytes.length;
  };
  for (const [index, fields] of patterns.entries()) {
    const first = words.length;
    const end = words.length + PatternWord.Size * fields.length;
    for (const [n, { kind, name, width, layout, literal }] of fields.entries()) {
      const at = words.length;
      const bytes = encodeUtf8(literal);
      words.push(...Array(PatternWord.Size).fill(0));
      words[at + PatternWord.Kind] = kind;
      words[at + PatternWord.Slot] = names.indexOf(name);
      words[at + PatternWord.Argument] = layout ? place(layout.packed) : width;
      words[at + PatternWord.Literal] = place(bytes);
      words[at + PatternWord.LiteralLength] = bytes.length;
      words[at + PatternWord.IsBeforeLast] = +(fields[n + 1]?.kind === FieldKind.Last);
      words[at + PatternWord.NextPattern] = end + PatternWord.Size;
    }
    words.push(...Array(PatternWord.Size).fill(0));
    words[first + PatternWord.Argument] = groups[index];
    words[end + PatternWord.Kind] = FieldKind.End;
    words[end + PatternWord.NextPattern] = end + PatternWord.Size;
  }
  words.splice(Patterns.Request, request.length, ...request);
  words[Patterns.Slots] = names.length;
  words[Patterns.FieldsEnd] = words.length;
  words[Patterns.IsList] = +(patterns.length > 1);
  return new Settings(words, texts);
}
