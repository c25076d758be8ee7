// Chooses the columns that do without a dictionary. One takes most of a column's time, so it has to pay for that in size.

/** How much larger than with a dictionary for every column the sample may get. */
const MAX_GROWTH = 0.2;
/**
 * In bytes a row. A column under either is constant or mostly empty so far, and says little of its later values.
 * The first shows a long constant, and the second a few long values.
 */
const MIN_WITH_ONE = 1 / 8;
const MIN_WITHOUT = 1;

/** What a sample came to. */
export interface Trial {
  readonly rows: number;
  /** The size of each column with a dictionary, and with none. */
  readonly withOne: readonly number[];
  readonly without: readonly number[];
}

/**
 * Gives the indexes of those that gain least.
 * @param fullRows The rows that a sample should have. The dictionaries of a shorter one may serve that many, and grow no more.
 */
export function choosePlain({ rows, withOne, without }: Trial, fullRows: number): number[] {
  const scale = Math.max(fullRows / rows, 1);
  const costOf = (n: number) => (without[n] > withOne[n] ? scale * (without[n] - withOne[n]) : 0);
  let room = MAX_GROWTH * withOne.reduce((sum, size) => sum + size, 0);
  return [...withOne.keys()]
    .filter((n) => withOne[n] >= MIN_WITH_ONE * rows && without[n] >= MIN_WITHOUT * rows)
    .sort((a, b) => costOf(a) - costOf(b))
    .filter((n) => {
      room -= costOf(n);
      return room >= 0;
    });
}
