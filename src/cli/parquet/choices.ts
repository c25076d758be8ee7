// Chooses the columns that do without a dictionary. One takes most of a column's time, so it has to pay for that in size.

/** How much larger than with a dictionary for every column the file may get. */
const MAX_GROWTH = 0.2;

/**
 * Gives the indexes of those that gain least.
 * @param withOne The size of each column of a sample with a dictionary, and `without`, with none.
 * @param scale How many such samples one dictionary may serve, and grow no more.
 */
export function choosePlain(withOne: readonly number[], without: readonly number[], scale: number): number[] {
  const costs = without.map((size, n) => (size > withOne[n] ? scale * (size - withOne[n]) : 0));
  let room = MAX_GROWTH * withOne.reduce((sum, size) => sum + size, 0);
  return [...costs.keys()]
    .sort((a, b) => costs[a] - costs[b])
    .filter((n) => {
      room -= costs[n];
      return room >= 0;
    });
}
