// Finds the columns' names among the fields of a line. Only a field that could be one becomes a string.

import { Ascii, isDigit, isLetter } from "../../../../ascii.js";
import { encodeUtf8 } from "../../../../utf8.js";

/** A field that only marks its line as the header. */
export const MARKER = /^#(fields:?)?$/i;
const MAX_REPEATS_SHOWN = 4;

const asWritten = (text: string) => text.trim().normalize();
const folded = (text: string) =>
  asWritten(text)
    .replace(/[\u00a0\u202f]/g, " ")
    .toLowerCase();
const unmarked = (text: string) => asWritten(text).replace(/^#(fields:|fields\s)?/i, "");
/** The ways in which a field may answer to a name, closest first. */
const LIKENESSES = [
  { ofName: asWritten, ofField: asWritten },
  { ofName: folded, ofField: folded },
  { ofName: asWritten, ofField: (text: string) => asWritten(unmarked(text)) },
  { ofName: folded, ofField: (text: string) => folded(unmarked(text)) },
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

  /** @param areOptional Whether each name may be absent. */
  constructor(
    private readonly names: readonly string[],
    private readonly areOptional: readonly boolean[],
  ) {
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
  match(texts: ReadonlyMap<number, string>): { found: number[][]; likeness: number } {
    if (texts.size === 0) return { found: this.names.map(() => []), likeness: Likeness.Exact };
    const indexes: Map<string, number[]>[] = [];
    /** For each field, the closest likeness that any name has to it. */
    const closest = new Map<number, number>();
    const matches = this.names.map((name) => {
      for (const [n, { ofName, ofField }] of LIKENESSES.entries()) {
        indexes[n] ??= indexBy(texts, ofField);
        const fields = indexes[n].get(ofName(name));
        if (!fields) continue;
        for (const field of fields) closest.set(field, Math.min(closest.get(field) ?? n, n));
        return { fields, likeness: n };
      }
      return { fields: [], likeness: Likeness.Exact };
    });
    // An optional `ID` is absent where the header has only the `id` of another column.
    const found = matches.map(({ fields, likeness }, n) =>
      fields.filter((field) => !this.areOptional[n] || closest.get(field) === likeness),
    );
    const likeness = matches.reduce(
      (most, match, n) => (found[n].length > 0 ? Math.max(most, match.likeness) : most),
      0,
    );
    return { found, likeness };
  }
}

function indexBy(
  texts: ReadonlyMap<number, string>,
  formOf: (text: string) => string,
): Map<string, number[]> {
  const index = new Map<string, number[]>();
  for (const [field, text] of texts) {
    const form = formOf(text);
    const fields = index.get(form);
    if (!fields) index.set(form, [field]);
    else if (fields.length < MAX_REPEATS_SHOWN) fields.push(field);
  }
  return index;
}
