// How a table writes its numbers and its missing cells.

import { Ascii, isDigit, isSign } from "../../../ascii.js";
import { encodeUtf8 } from "../../../utf8.js";
import { startsWith, withRoom } from "../../bytes.js";
import type { ColumnOptions } from "../../table/api.js";
import { check, checkFlag, checkText } from "../checks.js";
import { type Reporter, Warning } from "../reporter.js";
import { spaceLength } from "../spaces.js";
import { Spellings } from "../spellings.js";
import { YearRule } from "../time/years.js";

export const DEFAULT_MISSING = ["", "-", "NA", "N/A", "null"];
const NUMBER_MARK = /^[^\r\n\da-z+-]$/iu;
const MINUS = /* @__PURE__ */ Uint8Array.of(0xe2, 0x88, 0x92);

export class Notation {
  readonly decimal: number;
  readonly thousands: string | undefined;
  readonly missing: Spellings;
  /** Whether ASCII numbers are written as the scanners read them. */
  readonly isPlain: boolean;
  readonly isExact: boolean;
  /** For a time with no year, in a column with no `until` of its own. */
  until = new YearRule(Date.now());
  /** What `makePlain` last made. */
  plain: Uint8Array = new Uint8Array(64);
  private readonly groupMark: Uint8Array;
  private readonly groupsWithSpaces: boolean;
  private readonly hasNoMarks: boolean;

  /** @param isLog Whether a program wrote the input. It groups no digits, and its empty values are missing. */
  constructor(
    options: ColumnOptions,
    readonly reporter: Reporter,
    private readonly isLog: boolean,
  ) {
    const { decimal = ".", thousands, missing = DEFAULT_MISSING } = options;
    this.decimal = checkText(decimal, "decimal", NUMBER_MARK, "one mark, such as a comma").charCodeAt(0);
    check(this.decimal > Ascii.Space && this.decimal < Ascii.Last, "decimal", "a visible ASCII character");
    if (thousands !== undefined) checkText(thousands, "thousands", NUMBER_MARK, "one mark, such as a comma");
    check(thousands !== decimal, "thousands", `different from the decimal mark, which is "${decimal}"`);
    check(
      Array.isArray(missing) && missing.every((m) => typeof m === "string"),
      "missing",
      "an array of strings",
    );
    this.isExact = checkFlag(options.exact, "exact");
    this.thousands = thousands;
    this.groupMark = encodeUtf8(thousands ?? "");
    this.groupsWithSpaces = /[ \u00a0\u202f]/.test(thousands ?? "");
    this.isPlain = decimal === "." && thousands === undefined;
    this.hasNoMarks = options.decimal === undefined && thousands === undefined && !isLog;
    this.missing = this.spellingsOf(missing);
  }

  /** The spellings of a missing value, given those in an option. */
  spellingsOf(given: readonly string[]): Spellings {
    return new Spellings(this.isLog && !given.includes("") ? ["", ...given] : given);
  }

  /** Whether a point may be a group mark, and nobody has been told so yet. */
  warnsOfPoints(): boolean {
    return this.hasNoMarks && this.reporter.isOpen(Warning.Thousand);
  }

  /** Fills `plain` with an ASCII minus and point, and no group marks. It returns the length, or -1 for a stray mark. */
  makePlain(bytes: Uint8Array, start: number, end: number): number {
    this.plain = withRoom(this.plain, end - start);
    const { decimal, plain } = this;
    let i = start;
    let length = 0;
    if (startsWith(bytes, i, end, MINUS)) {
      plain[length++] = Ascii.Minus;
      i += MINUS.length;
    } else if (i < end && isSign(bytes[i])) {
      plain[length++] = bytes[i++];
    }
    // Groups are like those of 1,234,567 or India's 12,34,567. So `1,5` and `0,125` are refused.
    // With `exact`, only commas make pairs, since `10.20.130.101` is an address.
    const isInPairs = !this.isExact || this.thousands === ",";
    for (let marks = 0; ; marks++) {
      const first = i;
      while (i < end && isDigit(bytes[i])) plain[length++] = bytes[i++];
      const digits = i - first;
      const mark = this.markLength(bytes, i, end);
      if (mark === 0) {
        if (marks > 0 && digits !== 3) return -1;
        break;
      }
      if (
        digits > 3 ||
        (marks > 0 ? digits < (isInPairs ? 2 : 3) : digits === 0 || bytes[first] === Ascii.Zero)
      )
        return -1;
      i += mark;
    }
    for (; i < end; i++) {
      if (bytes[i] === Ascii.Point && decimal !== Ascii.Point) return -1;
      const isMinus = startsWith(bytes, i, end, MINUS);
      plain[length++] = isMinus ? Ascii.Minus : bytes[i] === decimal ? Ascii.Point : bytes[i];
      if (isMinus) i += MINUS.length - 1;
    }
    return length;
  }

  private markLength(bytes: Uint8Array, start: number, end: number): number {
    if (this.groupsWithSpaces)
      return start < end && bytes[start] !== Ascii.Tab ? spaceLength(bytes, start, end) : 0;
    return startsWith(bytes, start, end, this.groupMark) ? this.groupMark.length : 0;
  }
}
