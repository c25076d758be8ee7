// Checks on options. Each failure is a `TypeError` that names the option.

import { printable } from "../table/printable.js";

/** Positions in a line must stay small integers. */
export const MAX_COUNT = 2 ** 29;

export function check(holds: unknown, option: string, rule: string): asserts holds {
  if (!holds) throw new TypeError(printable(`The option ${option} must be ${rule}`));
}

export function checkCount(value: number, option: string, least = 1): number {
  check(
    Number.isInteger(value) && value >= least && value <= MAX_COUNT,
    option,
    `an integer from ${least} to ${MAX_COUNT}`,
  );
  return value;
}

export function checkFlag(value: boolean | undefined, option: string): boolean {
  check(value === undefined || typeof value === "boolean", option, "true or false");
  return value === true;
}

export function checkText(value: unknown, option: string, pattern: RegExp, rule: string): string {
  check(typeof value === "string" && pattern.test(value), option, rule);
  return value;
}

export function checkOrder(order: unknown): void {
  const isList = Array.isArray(order) && order.every((key) => typeof key === "string");
  check(order === undefined || isList, "order", "an array of the columns' keys");
}

export function checkCallback(value: unknown, option: string): void {
  check(value === undefined || typeof value === "function", option, "a function");
}

/** The keys that have a value and are not among the known. */
export function unknownKeys(given: object, known: readonly string[]): string[] {
  return Object.entries(given).flatMap(([key, value]) =>
    value === undefined || known.includes(key) ? [] : [key],
  );
}
