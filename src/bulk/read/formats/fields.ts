// What the formats with a known set of named fields share.

import { check } from "../checks.js";
import type { Wanted } from "../spans.js";
import { assignSlots } from "./format.js";

/** The index of a column's field among the known names. Any other name is a `TypeError`. */
export function fieldOf({ key, from }: Wanted, known: readonly string[]): number {
  const field = known.indexOf(from as string);
  check(
    field >= 0,
    `columns.${key}`,
    `one of the format's fields, not ${JSON.stringify(from)}. They are ${known.join(", ")}`,
  );
  return field;
}

/** Gives a slot to each field that is wanted. It returns the slot of each column, and the name of each slot. */
export function slotsByName(
  wanted: readonly Wanted[],
  known: readonly string[],
): [slots: number[], names: string[]] {
  return assignSlots(wanted.map((column) => known[fieldOf(column, known)]));
}
