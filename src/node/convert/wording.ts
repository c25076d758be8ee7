// Messages that name options. They are kept in parts, so that the command can name its flags in place of the options.

import { printable } from "../../bulk/table/printable.js";
import type { ConvertOptions } from "./api.js";

export { printable };

/** Text, and the options that it names. An option whose value is undefined is named alone. */
export type Wording = readonly (string | ConvertOptions)[];

/** A registered symbol, since the command has its own copy of this module. */
const WORDING = Symbol.for("byteconv.wording");

function spellOptions(options: ConvertOptions): string {
  const spelt = Object.entries(options).map(([name, value]) =>
    value === undefined ? name : `${name}: ${JSON.stringify(value)}`,
  );
  return `the option${spelt.length > 1 ? "s" : ""} ${spelt.join(" and ")}`;
}

/** The message of a note or an error, with its options spelt in some way. */
export function messageOf(holder: { message: string }, spell = spellOptions): string {
  const wording = (holder as { [WORDING]?: Wording })[WORDING] ?? [holder.message];
  return printable(wording.map((part) => (typeof part === "string" ? part : spell(part))).join(""));
}

/** Gives a note or an error its message. */
export function worded<T extends { message: string }>(holder: T, wording: Wording): T {
  Object.defineProperty(holder, WORDING, { value: wording, configurable: true });
  return Object.assign(holder, { message: messageOf(holder) });
}

/** The kinds of note that state what was left out or assumed. The others warn of what may be wrong. */
export const STATEMENTS: readonly string[] = [
  "left-out",
  "joined",
  "beside-records",
  "repeated-key",
  "bare-words",
  "notation",
  "misfit",
  "spaces",
  "year",
  "abbreviation",
  "unclear-hour",
];

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const badOption = (...wording: Wording): TypeError => worded(new TypeError(), wording);
