// The keys of columns, and the places of their fields.

/** A text that is the same for two places only if they are the same field. */
export const placeId = (from: unknown): string => JSON.stringify([from].flat());

/** Gives a suffix to each name that is empty, repeated or taken. */
export function keysOf(names: readonly string[], taken: Set<string>): string[] {
  const given = new Set(names);
  const suffixes = new Map<string, number>();
  return names.map((name, index) => {
    let key = name;
    let n = name ? (suffixes.get(name) ?? 2) : index + 1;
    for (; key === "" || taken.has(key) || (key !== name && given.has(key)); n++) {
      key = `${name || "column"}_${n}`;
      suffixes.set(name, n);
    }
    taken.add(key);
    return key;
  });
}
