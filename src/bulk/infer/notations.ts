// Chooses among the ways in which a table may write its numbers.

import type { Profile } from "./profile.js";
import { isNumeric, Mark, NOTATIONS } from "./rules.js";

/** The number of the notation that reads the most columns as numbers. It is 0 for the plain notation, which also wins when in doubt. */
export function notationOf(
  profiles: readonly Profile[],
  count: number,
  delimiter: string | undefined,
): number {
  if (!profiles.some((profile) => profile.hasOtherNotation)) return 0;
  const isNumberIn = (n: number, profile: Profile) =>
    profile.pick(n).unit ||
    (isNumeric(profile.pick(n)) && (isNumeric(profile.pick(0)) || profile.marks & Mark.Amount));
  const [plain, ...others] = Array.from({ length: count }, (_, n) => ({
    n,
    numbers: new Set(profiles.filter((profile) => isNumberIn(n, profile))),
  }));
  // Elsewhere, `2.250` in one column and `1,2` in another are more likely a fraction and a list.
  const groupsByPoints = delimiter === ";" || profiles.some(({ marks }) => marks & Mark.BothMarks);
  const covers = (a: typeof plain, b: typeof plain) =>
    a.numbers.size > b.numbers.size && [...b.numbers].every((one) => a.numbers.has(one));
  const [best, ...rivals] = others
    .filter(
      (other) => covers(other, plain) && (groupsByPoints || NOTATIONS[other.n - 1][0].thousands !== "."),
    )
    .sort((a, b) => b.numbers.size - a.numbers.size);
  // Two notations that read the same columns conflict only if a comma groups digits in one and is the decimal mark in the other.
  const isRival = (other: typeof plain) =>
    [best, other].filter(({ n }) => NOTATIONS[n - 1][0].thousands === ",").length === 1 ||
    ![...other.numbers].every((one) => best.numbers.has(one));
  return best && rivals.every((other) => covers(best, other) || !isRival(other)) ? best.n : 0;
}
