// An object lists keys such as "2024" first, whatever their order. So `columns` may carry its order beside them.

/** A registered symbol, so that options from one build of the package work with another. */
const ORDER: unique symbol = /* @__PURE__ */ Symbol.for("byteconv.order");

/** @param given The option `order`, if there is one. */
export function entriesInOrder<T>(
  object: Readonly<Record<string, T>>,
  given?: readonly string[],
): [string, T][] {
  const order = given ?? (object as { [ORDER]?: readonly string[] })[ORDER] ?? [];
  const own = new Set(Object.keys(object));
  return [...new Set([...order.filter((key) => own.has(key)), ...own])].map((key) => [key, object[key]]);
}

export function withOrder<T>(entries: readonly (readonly [string, T])[]): Record<string, T> {
  return Object.defineProperty(Object.fromEntries(entries), ORDER, { value: entries.map(([key]) => key) });
}
