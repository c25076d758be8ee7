// Draws a level and `key=value` pairs out of the first line of any text. It has no tokenizer in the kernel.

import { Ascii, asciiBytes, isBlank, isDigit, isLetter, matchLetters } from "../../../ascii.js";
import { findLineEnd } from "../../bytes.js";
import { GrammarKind } from "../../kernel/settings/grammar.js";
import { Holds, Keyed, Node } from "../../kernel/settings/keyed.js";
import { check } from "../checks.js";
import type { Reporter } from "../reporter.js";
import { Row, type Wanted } from "../spans.js";
import type { Descriptor, Opening } from "./descriptor.js";
import { Fit, type Misfit } from "./grammar.js";
import { NOT_WANTED } from "./key-tree.js";
import { KeyedGrammar } from "./keyed.js";
import { keyIn, MAX_MEMBERS, type Members } from "./members.js";
import { setValue } from "./unescape.js";

/** The field that has the level. No pair has such a key. */
export const LEVEL_FIELD = "<level>";
const LEVEL_WORDS = 5;
const LEVELS = /* @__PURE__ */ (() =>
  "TRACE DEBUG INFO INFORMATION NOTICE WARN WARNING ERROR SEVERE CRIT CRITICAL FATAL ALERT EMERG PANIC VERBOSE DBG INF WRN ERR"
    .toLowerCase()
    .split(" ")
    .map(asciiBytes))();

const isAmong = (byte: number, marks: string): boolean => {
  for (let n = 0; n < marks.length; n++) if (marks.charCodeAt(n) === byte) return true;
  return false;
};

function skipName(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && (isLetter(bytes[i]) || isDigit(bytes[i]) || isAmong(bytes[i], "_.-"))) i++;
  return i;
}

/** The index of the `=` after a key that starts here, or -1. */
function findEquals(bytes: Uint8Array, start: number, end: number): number {
  const at =
    start < end && (isLetter(bytes[start]) || isAmong(bytes[start], "_")) ? skipName(bytes, start, end) : end;
  return at < end && bytes[at] === Ascii.Equals && (at + 1 === end || bytes[at + 1] !== Ascii.Equals)
    ? at
    : -1;
}

/** A bare value ends at a blank, at a bracket that it did not open, or at the punctuation that ends its pair. */
function skipValue(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  for (let depth = 0; i < end && !isBlank(bytes[i]); i++) {
    depth += +isAmong(bytes[i], "([{") - +isAmong(bytes[i], ")]}");
    if (depth < 0) break;
    if (depth > 0 || !isAmong(bytes[i], ",;:")) continue;
    if (i + 1 === end || isBlank(bytes[i + 1])) break;
    if (bytes[i] !== Ascii.Colon && findEquals(bytes, i + 1, end) >= 0) break;
  }
  return i;
}

/** The index of the quote that closes the one at `start`, or -1. */
function findClosing(bytes: Uint8Array, start: number, end: number): number {
  if (start === end || !isAmong(bytes[start], "\"'")) return -1;
  for (let i = start + 1; i < end; i += bytes[i] === Ascii.Backslash ? 2 : 1)
    if (bytes[i] === bytes[start]) return i;
  return -1;
}

/** In a sentence, a word such as `error` is no level. So one that is not in capitals must stand as in `[error]` or `error:`. */
function standsApart(bytes: Uint8Array, first: number, start: number, stop: number, end: number): boolean {
  const isClosed =
    stop < end &&
    isAmong(bytes[stop], "]>:") &&
    (bytes[stop] !== Ascii.Colon || stop + 1 === end || isBlank(bytes[stop + 1]));
  return isClosed && (start === first || isAmong(bytes[start - 1], " \t[<"));
}

function isLevel(bytes: Uint8Array, start: number, stop: number): boolean {
  for (let n = 0; n < LEVELS.length; n++)
    if (LEVELS[n].length === stop - start && matchLetters(bytes, start, stop, LEVELS[n]) === stop - start)
      return true;
  return false;
}

class ProseGrammar extends KeyedGrammar {
  readonly kind = GrammarKind.Logfmt;
  readonly row = new Row(this.keys.slotCount);
  protected override readonly hasTokenizer = false;
  private readonly levelSlot: number;
  /** Gets every pair, while `membersOf` reads a line. */
  private members: Members | undefined;

  constructor(reporter: Reporter, wanted: readonly Wanted[]) {
    for (const { key, from } of wanted) check(typeof from === "string", `columns.${key}.from`, "a key");
    super(
      reporter,
      wanted,
      wanted.map(({ from }) => [from as string]),
    );
    this.levelSlot = this.slots[wanted.findIndex(({ from }) => from === LEVEL_FIELD)] ?? -1;
  }

  explain(): Misfit {
    return { cause: "" };
  }

  membersOf(bytes: Uint8Array, start: number, end: number): Members {
    const members: Members = new Map();
    this.members = members;
    this.readLine(bytes, start, end);
    this.members = undefined;
    return members;
  }

  protected adviseOnKeys(): string {
    return "A key is case-sensitive.";
  }

  protected readLine(bytes: Uint8Array, start: number, last: number): Fit {
    const end = findLineEnd(bytes, start, last);
    let hasLevel = false;
    let words = this.levelSlot < 0 ? LEVEL_WORDS : 0;
    for (let i = start; i < end; ) {
      const stop = skipName(bytes, i, end);
      const equals =
        stop > i && (i === start || isAmong(bytes[i - 1], " \t,;([{")) ? findEquals(bytes, i, end) : -1;
      if (equals >= 0) {
        i = this.readPair(bytes, i, equals, end);
        continue;
      }
      if (words < LEVEL_WORDS && stop > i && isLevel(bytes, i, stop)) {
        // A word in capitals wins over an earlier one that is not.
        const isCapital = bytes[stop - 1] <= Ascii.UpperZ;
        if (isCapital || (!hasLevel && standsApart(bytes, start, i, stop, end))) {
          setValue(this.row, this.levelSlot, i, stop, false);
          hasLevel = true;
        }
        if (isCapital) words = LEVEL_WORDS;
      }
      if (i > start && isBlank(bytes[i]) && !isBlank(bytes[i - 1])) words++;
      i = Math.max(stop, i + 1);
    }
    return Fit.Yes;
  }

  private readPair(bytes: Uint8Array, key: number, equals: number, end: number): number {
    const { keys, members, unread } = this;
    const closing = findClosing(bytes, equals + 1, end);
    const start = closing < 0 ? equals + 1 : equals + 2;
    const stop = closing < 0 ? skipValue(bytes, start, end) : closing;
    const node = keys.findKey(Keyed.Root, bytes, key, equals, false);
    if (node !== NOT_WANTED) setValue(this.row, keys.settings.words[node + Node.Slot], start, stop, false);
    else if (stop > start && unread.end === 0) {
      unread.start = key;
      unread.end = equals;
    }
    if (members && members.size < MAX_MEMBERS)
      members.set(keyIn(bytes, key, equals, false), {
        holds: Holds.Bare,
        start,
        end: stop,
        hasEscapes: false,
      });
    return stop;
  }
}

export const prose: Descriptor = {
  reads: "line",
  open: ({ reporter, wanted }: Opening) => new ProseGrammar(reporter, wanted),
};
