/** Checks a constructor's limit. `most` is what the storage can index, and stands for any larger one. */
export function checkLimit(limit: number, name: string, most: number): number {
  if (typeof limit !== "number" || !(limit >= 0) || Math.floor(limit) !== limit)
    throw new TypeError(`The option ${name} must be a whole number from 0, or Infinity`);
  return Math.min(limit, most);
}
