// Zones that are written as words, such as PDT. One word can mean several zones, so the user says which.

import { Ascii, asciiBytes, isDigit, isSign } from "../../../ascii.js";
import { Calendar } from "../../../time/calendar.js";
import { piece, readZone } from "../../../time/fields.js";
import { skipDigits, skipLetters, startsWith } from "../../bytes.js";
import { TimeSettings } from "../../kernel/settings/time.js";
import { COMMON_ZONES } from "../../zone-names.js";
import { check } from "../checks.js";

/** The length of the word at `start` if it looks like a zone, as `PDT`, `GMT+1` and `+03` do, and otherwise 0. */
export function zoneWordLength(bytes: Uint8Array, start: number, end: number): number {
  const stop = skipLetters(bytes, start, end);
  const digitsEnd = stop < end && isSign(bytes[stop]) ? skipDigits(bytes, stop + 1, end) : stop;
  // `-12` is more likely a count.
  const isHours =
    stop === start &&
    digitsEnd === start + 3 &&
    (bytes[start + 1] === Ascii.Zero || (bytes[start] === Ascii.Plus && bytes[start + 1] === Ascii.One));
  if (isHours || (stop === start + 3 && digitsEnd > stop + 1 && readZone(bytes, start, stop) === stop))
    return digitsEnd - start;
  if (stop - start > 4 || (stop < end && (isDigit(bytes[stop]) || bytes[stop] === Ascii.Underscore)))
    return 0;
  for (let n = 0; n < COMMON_ZONES.length; n++) {
    if (COMMON_ZONES[n].length === stop - start && startsWith(bytes, start, stop, COMMON_ZONES[n]))
      return stop - start;
  }
  return 0;
}

/** The end of what `%Z` reads: an offset, or a word of any meaning. With neither, it returns `start`. */
export function skipZoneName(bytes: Uint8Array, start: number, end: number): number {
  if (start < end && isSign(bytes[start])) return readZone(bytes, start, end);
  const stop = skipLetters(bytes, start, end);
  return stop - start <= TimeSettings.MaxNameLength ? stop : start;
}

export const NO_NAME = -1;

/** The option `abbreviations`. */
export class Abbreviations {
  readonly names: Uint8Array[] = [];
  readonly offsets: number[] = [];
  /** The index of the name that was last found. */
  used = NO_NAME;

  constructor(
    private readonly given: unknown,
    option: string,
  ) {
    const rule = `an object that maps abbreviations of up to ${TimeSettings.MaxNameLength} letters to offsets, such as { PST: "-08:00" }`;
    check(given === undefined || Object.prototype.toString.call(given) === "[object Object]", option, rule);
    for (const [name, text] of Object.entries(given ?? {})) {
      const [word, offset] = [name, `${text}`].map(asciiBytes);
      const isOffset =
        offset.length > 0 &&
        readZone(offset, 0, offset.length) === offset.length &&
        piece.value < Calendar.Day;
      check(isOffset && /^[a-z]+$/i.test(name) && word.length <= TimeSettings.MaxNameLength, option, rule);
      this.names.push(word);
      this.offsets.push(piece.value);
    }
  }

  describe(): string {
    return Object.entries(this.given as object)
      .map((pair) => pair.join(" as "))
      .join(", ");
  }

  has(word: string): boolean {
    return this.offsetOf(asciiBytes(word), 0, word.length) !== Calendar.NoOffset;
  }

  /** The seconds east of UTC that a whole range stands for, or `Calendar.NoOffset`. */
  offsetOf(bytes: Uint8Array, start: number, end: number): number {
    if (start < end && readZone(bytes, start, end) === end) return piece.value;
    for (let n = 0; n < this.names.length; n++) {
      if (this.names[n].length !== end - start || !startsWith(bytes, start, end, this.names[n])) continue;
      this.used = n;
      return this.offsets[n];
    }
    return Calendar.NoOffset;
  }
}
