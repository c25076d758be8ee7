// Finds the columns' names among the fields of a line. Only a field that could be one becomes a string.

import { Ascii, isDigit, isLetter } from "../../../../ascii.js";
import { encodeUtf8 } from "../../../../utf8.js";
import type { Wanted } from "../../spans.js";

/** A field that only marks its line as the header. */
export const MARKER = /^#(fields:?)?$/i;
const MAX_REPEATS_SHOWN = 4;
const NOWHERE: readonly number[] = [];

const asWritten = (text: string) => text.trim().normalize().replace(/\r\n?/g, "\n");
const folded = (text: string) =>
  asWritten(text)
    .replace(/[\u00a0\u202f]/g, " ")
    .toLowerCase();
const unmarked = (text: string) => asWritten(text).replace(/^#(fields:|fields\s)?/i, "");
/** The ways in which a field may answer to a name, closest first. */
const LIKENESSES = [
  asWritten,
  folded,
  (text: string) => asWritten(unmarked(text)),
  (text: string) => folded(unmarked(text)),
];

/** An index of `LIKENESSES`. */
export const enum Likeness {
  Exact,
  Unmarked = 2,
}

/** Whether a name was found only by dropping a `#`. */
export function tookUnmarking(likeness: Likeness): boolean {
  return likeness >= Likeness.Unmarked;
}

/** A hash of the ASCII letters and digits alone, in any case, which all of a name's spellings share. */
function outlineOf(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0;
  for (let i = start; i < end; i++) {
    if (isDigit(bytes[i]) || isLetter(bytes[i]))
      hash = (Math.imul(hash, 37) + (bytes[i] | Ascii.LowerBit)) & 0x3fffffff;
  }
  return hash;
}

export class Names {
  private readonly outlines = new Set<number>();

  /** For each likeness, the columns that each form of a name belongs to. Many inputs may be matched against these. */
  private readonly columns: Map<string, number[]>[];
  private readonly areOptional: readonly boolean[];

  /** @param wanted The columns that are found by name. */
  constructor(wanted: readonly Wanted[]) {
    const names = wanted.map(({ from }) => from as string);
    const [exact, inAnyCase] = [asWritten, folded].map((formOf) =>
      indexBy(names.entries(), formOf, Infinity),
    );
    this.columns = [exact, inAnyCase, exact, inAnyCase];
    this.areOptional = wanted.map(({ isOptional }) => isOptional);
    for (const name of names) {
      const forms = /^\p{ASCII}*$/u.test(name)
        ? [name]
        : [name, name.normalize(), name.normalize("NFD"), name.toLowerCase(), name.toUpperCase()];
      for (const bytes of forms.map(encodeUtf8)) this.outlines.add(outlineOf(bytes, 0, bytes.length));
    }
  }

  mayBeName(bytes: Uint8Array, start: number, end: number): boolean {
    return this.outlines.has(outlineOf(bytes, start, end));
  }

  /** For each name, the fields that are most like it. Also the loosest likeness that any name needed. */
  match(texts: ReadonlyMap<number, string>): { found: (readonly number[])[]; likeness: number } {
    const found: (readonly number[])[] = this.areOptional.map(() => NOWHERE);
    const [matched, taken] = [new Set<number>(), new Set<number>()];
    let loosest: number = Likeness.Exact;
    for (const [likeness, formOf] of LIKENESSES.entries()) {
      const closer = new Set(taken);
      for (const [form, fields] of indexBy(texts, formOf, MAX_REPEATS_SHOWN)) {
        for (const n of this.columns[likeness].get(form)?.filter((column) => !matched.has(column)) ?? []) {
          matched.add(n);
          for (const field of fields) taken.add(field);
          // An optional `ID` is absent where the header has only the `id` of another column.
          found[n] = fields.filter((field) => !this.areOptional[n] || !closer.has(field));
          if (found[n].length > 0) loosest = likeness;
        }
      }
      if (matched.size === found.length) break;
    }
    return { found, likeness: loosest };
  }
}

/** The first `most` places of the texts that have each form. */
function indexBy(
  texts: Iterable<[number, string]>,
  formOf: (text: string) => string,
  most: number,
): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (const [place, text] of texts) {
    const form = formOf(text);
    const places = index.get(form);
    if (!places) index.set(form, [place]);
    else if (places.length < most) places.push(place);
  }
  return index;
}
