// Chooses the columns that do without a dictionary. One takes most of a column's time, so it has to pay for that in size.

/** How much larger than with a dictionary for every column the sample may get. */
const MAX_GROWTH = 0.2;
/** A column that takes less than a bit for each row is empty or constant so far, and says nothing of its later values. */
const MIN_BYTES_A_ROW = 1 / 8;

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
    .filter((n) => withOne[n] >= MIN_BYTES_A_ROW * rows)
    .sort((a, b) => costOf(a) - costOf(b))
    .filter((n) => {
      room -= costOf(n);
      return room >= 0;
    });
}
