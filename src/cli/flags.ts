// Gives a conversion's messages with flags in place of its options.

import { messageOf, STATEMENTS } from "../node/convert/wording.js";

/** A word as a shell takes it. */
export function quoted(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function flagOf([name, value]: [string, unknown]): string {
  if (name === "badLines") return `--${value}-bad-lines`;
  const flag =
    name === "reader" ? "--options" : `--${name.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
  if (value === undefined || value === true) return flag;
  return `${flag} ${quoted(name === "reader" ? JSON.stringify(value) : `${value}`)}`;
}

/** The message of a note or an error. */
export const lineOf = (note: { message: string; kind?: string }): string =>
  (STATEMENTS.includes(note.kind ?? "") ? "note: " : "") +
  messageOf(note, (options) => Object.entries(options).map(flagOf).join(" "));
