// Tells a table's header from its titles and its rows, by what their cells look like.

export type Cells = readonly string[];

/** What starts like a number or a date, and has no word in it. */
export const isValue = (cell: string): boolean => /^[-+]?\.?\d[\d.,:/ eETZ+-]*$/.test(cell);
const isGap = (cell: string): boolean => /^(|NA|N\/A|n\/a|null|NULL|NaN|nan)$/.test(cell);
/** An IPv6 address has letters too. */
const isName = (cell: string): boolean =>
  /\p{L}/u.test(cell) && !isGap(cell) && !isValue(cell) && !/^[\da-f]*:[\da-f]*:/.test(cell);
const filledOf = (row: Cells): number => row.filter(Boolean).length;

export function standsOverValues(first: Cells, rest: readonly Cells[]): boolean {
  return (
    rest.length > 0 && first.some((cell, n) => isName(cell) && rest.every((row) => isValue(row[n] ?? "0")))
  );
}

/** The index of the first row that is no title, given the commonest width. Titles have few fields that are filled. */
export function afterTitles(rows: readonly Cells[], width: number): number {
  const usual = Math.min(filledOf(rows[rows.length >> 1]), width);
  const isFull = (row: Cells) => 2 * filledOf(row) >= usual && (filledOf(row) > 1 || usual <= 1 || !row[0]);
  const at = Math.max(
    rows.findIndex((row) => row.length >= usual && isFull(row)),
    0,
  );
  // A header may lack a name. The reader then says so, where a title would be dropped with no word.
  return at > 0 &&
    isFull(rows[at - 1]) &&
    rows[at - 1].every(isName) &&
    !isHeader(rows[at], rows.slice(at + 1))
    ? at - 1
    : at;
}

export function isHeader(first: Cells, rest: readonly Cells[]): boolean {
  if (standsOverValues(first, rest)) return true;
  const values = first.filter(isValue);
  if (values.length === 0) return !isLikeRows(first, rest);
  const isDate = (cell: string) => /^\d+[-/]\d+[-/]\d+$/.test(cell);
  // Years often name columns, but only if the next row's are none.
  const isYear = (cell: string) => /^(19|20)\d\d$/.test(cell);
  return (
    first.some(
      (cell, n) =>
        isDate(cell) && rest.length > 0 && rest.every((row) => /^[-\d.]+$/.test(row[n]) && !isDate(row[n])),
    ) ||
    // pandas numbers the columns that have no names.
    (first.length > 2 && first.every((cell, n) => cell === (n > 0 ? `${n - 1}` : ""))) ||
    (values.every(isYear) &&
      !isValue(first[0]) &&
      first.some((cell, n) => isYear(cell) && !rest.some((row) => isYear(row[n]))))
  );
}

/** Whether a row with no value has a cell like those below it: an address or a path, or with a gap over numbers, any. */
function isLikeRows(first: Cells, rest: readonly Cells[]): boolean {
  const outlineOf = (cell = "") => cell.replace(/\p{L}+/gu, "a").replace(/\d+/g, "0");
  const startOf = (cell = "") => /^[^:/@=\s()]*[:/@=]+/.exec(outlineOf(cell))?.[0];
  const mostly = (test: (row: Cells) => boolean) => 2 * rest.filter(test).length > rest.length;
  const hasGap = first.some((cell, n) => n > 0 && isGap(cell) && mostly((row) => isValue(row[n] ?? "")));
  return first.some((cell, n) =>
    startOf(cell) && !/\s|^\p{L}+[/:@]\p{L}+$/u.test(cell)
      ? mostly((row) => startOf(row[n]) === startOf(cell))
      : hasGap &&
        !isGap(cell) &&
        (rest.some((row) => row[n] === cell) ||
          (/\d/.test(cell) && mostly((row) => outlineOf(row[n]) === outlineOf(cell)))),
  );
}
