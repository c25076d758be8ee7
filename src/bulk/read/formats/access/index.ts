// Access logs, split by the server's own format string.

import { Ascii, asciiBytes, isBlank, isDigit } from "../../../../ascii.js";
import { skipBlanks, startsWith } from "../../../bytes.js";
import {
  Access,
  AccessWord,
  Cut,
  Ending,
  isLastField,
  isListPart,
  isRequestPart,
  Part,
  Sign,
  Slot,
} from "../../../kernel/settings/access.js";
import { GrammarKind } from "../../../kernel/settings/grammar.js";
import type { Kernel } from "../../../simd.js";
import { check } from "../../checks.js";
import { Answer, type Reporter, Warning } from "../../reporter.js";
import { type Block, Cell, type Rewriter, Row, type Wanted } from "../../spans.js";
import { Fit, type Grammar, type Misfit, type Tokenizer } from "../grammar.js";
import type { Settings } from "../settings.js";
import type { InputState } from "../state.js";
import { setValue, unescapeBlock } from "../unescape.js";
import { skipOwnColons } from "./address.js";
import { narrowUrl } from "./adjacent-fields.js";
import { compileFields } from "./compile.js";
import { type CellRange, locate } from "./locate.js";
import { entryEnd, isNothing, joinerLength, narrowList, narrowRequest, range, writeSum } from "./parts.js";
import { type CompiledFormat, type Unquoted, unquotedOf, warningsOf } from "./readings.js";
import { type Segment, segmentsOf } from "./segments.js";
import { isNumeric } from "./shifts.js";
import type { AccessFormat } from "./variables.js";
import { continuesTime, couldBeAddress, hasBlank, isUtc } from "./wrong-format.js";

const MISFIT = -1;
const AFTER_TIME = /* @__PURE__ */ asciiBytes('] "');
/** Apache's name for a user with none. */
const NO_USER = /* @__PURE__ */ asciiBytes('""');

const MORE_TEXT =
  "follows the format's last field, so the log may have another format. Give the server's own in the option format.";
const OTHER_FORMAT =
  'so the log may have another format, such as "vhost_combined", or a prefix on each line. Describe the whole line in the option format.';
const SHIFTED =
  "so an unquoted header or variable before it may hold its separator, which moves the fields after it. Quote it in the server's format.";

const summerOf = (part: Part): Rewriter => ({
  rewrite: (dst, pos, bytes, start, end) => writeSum(dst, pos, bytes, start, end, part),
});
const TIME_SUMMER = /* @__PURE__ */ summerOf(Part.SumOfTimes);
const COUNT_SUMMER = /* @__PURE__ */ summerOf(Part.SumOfCounts);

const segmentAt = (field: number): number => (field - Access.Fields) / AccessWord.Size;

export class AccessGrammar implements Grammar, Tokenizer {
  readonly kind = GrammarKind.Access;
  readonly slots: readonly number[];
  readonly row: Row;
  tokenizer: Tokenizer | undefined;
  private settings: Settings;
  private segments: readonly Segment[];
  private readonly asGiven: CompiledFormat;
  /** It is dropped if the first line that fits has the quotes. */
  private unquoted: Unquoted | undefined;
  private isSettled: boolean;
  private reading: InputState["reading"] | undefined;
  /** The segment at which the last line did not fit. */
  private failed = 0;

  constructor(
    private readonly reporter: Reporter,
    wanted: readonly Wanted[],
    format: AccessFormat,
  ) {
    const segments = segmentsOf(format.pieces);
    const isOneLine = segments.every(({ literal }) => !/[\r\n]/.test(literal));
    check(
      segments.length > 1 && isOneLine,
      "format",
      'a format string of one line, the directive that has it, or "combined". Apache also has "common", "vhost_combined", "combinedio", "referer" and "agent"',
    );
    const places = wanted.map((column) => locate(segments, column));
    [this.slots, this.settings] = compileFields(format, segments, places);
    this.row = new Row(this.settings.words[Access.Slots]);
    this.asGiven = { segments, settings: this.settings };
    this.unquoted = unquotedOf(format, segments, places);
    this.isSettled = !this.unquoted;
    this.tokenizer = this.isSettled && this.settings.fitsKernel ? this : undefined;
    this.segments = segments;
    this.warnOfFormat(places);
  }

  attach({ reading }: InputState): void {
    const { hasOwnQuotes } = reading;
    this.reading = reading;
    if (hasOwnQuotes === undefined || this.isSettled) return;
    if (hasOwnQuotes) this.unquoted = undefined;
    if (hasOwnQuotes) ({ segments: this.segments, settings: this.settings } = this.asGiven);
    this.isSettled = true;
    if (this.asGiven.settings.fitsKernel) this.tokenizer = this;
  }

  load(kernel: Kernel): void {
    this.settings.words[Access.AllowsMore] = +!this.reporter.isOpen(Warning.MoreText);
    this.settings.words[Access.AllowsPartOfTime] = +!this.reporter.isOpen(Warning.PartOfTime);
    if (!this.reporter.isOpen(Warning.ShiftedFields)) this.settings.words[Access.HasSigns] = 0;
    this.settings.copyTo(kernel);
  }

  settle(block: Block, rows: number): number {
    return unescapeBlock(block, rows);
  }

  read(bytes: Uint8Array, start: number, end: number): Fit {
    const i = this.unquoted
      ? this.splitEither(this.unquoted, bytes, start, end)
      : this.split(bytes, start, end);
    if (i === MISFIT) return Fit.No;
    if (!this.isSettled && !this.chooseReading()) return Fit.Reported;
    const { words } = this.settings;
    const isKept =
      this.checkSigns(bytes) &&
      this.checkAddress(bytes) &&
      this.checkIdentity(bytes) &&
      this.checkTimes(bytes, end) &&
      (skipBlanks(bytes, i, end) === end ||
        !this.reporter.isOpen(Warning.MoreText) ||
        this.warnOfMore(i, end));
    if (!isKept) return Fit.Reported;
    for (let slot = 0; slot < words[Access.Slots]; slot++) this.fill(slot, bytes);
    return Fit.Yes;
  }

  explain(): Misfit {
    return { cause: this.explainMisfit(this.failed) };
  }

  /** Notes the range of each field, and returns where the format's text ends, or `MISFIT`. */
  private split(bytes: Uint8Array, start: number, end: number): number {
    const { words } = this.settings;
    let i = start;
    for (let field: number = Access.Fields; field < words[Access.FieldsEnd]; field += AccessWord.Size) {
      const stop = this.findEnd(field, bytes, i, end);
      if (stop === MISFIT) {
        this.failed = segmentAt(field);
        return MISFIT;
      }
      words[field + AccessWord.Start] = i;
      words[field + AccessWord.End] = stop;
      i = stop + words[field + AccessWord.LiteralLength];
    }
    return i;
  }

  /** A line that fits with the quotes is always read with them. */
  private splitEither(unquoted: Unquoted, bytes: Uint8Array, start: number, end: number): number {
    ({ segments: this.segments, settings: this.settings } = this.asGiven);
    const i = this.split(bytes, start, end);
    if (i !== MISFIT) return i;
    // A line with only one of the quotes may have been cut, and settles nothing.
    const { closing, segments } = unquoted;
    const hasQuote =
      (this.failed > 0 && segments[0].literal === "") ||
      startsWith(bytes, Math.max(start, end - closing.length), end, closing);
    if (hasQuote && !this.isSettled) return MISFIT;
    ({ segments: this.segments, settings: this.settings } = unquoted);
    return this.split(bytes, start, end);
  }

  /** Takes the reading that the first line fitted, and returns whether the reading goes on. */
  private chooseReading(): boolean {
    const { reporter, settings } = this;
    this.isSettled = true;
    if (settings === this.asGiven.settings) this.unquoted = undefined;
    if (this.reading) this.reading.hasOwnQuotes = !this.unquoted;
    if (this.asGiven.settings.fitsKernel) this.tokenizer = this;
    for (const [kind, message] of warningsOf(this.segments))
      reporter.warnOnce(kind, reporter.general(message));
    return !reporter.problem;
  }

  private warnOfFormat(places: readonly CellRange[]): void {
    const { reporter, segments, unquoted } = this;
    // A warning that only one reading has waits for the first line.
    const others = warningsOf(unquoted?.segments ?? segments).map(([, message]) => message);
    for (const warning of warningsOf(segments))
      if (others.includes(warning[1])) reporter.warnOfOptions(...warning);
    for (const { warning } of places) if (warning) reporter.warnOfOptions(...warning);
  }

  /** Raises a warning about the line. Like the checks below, it returns whether the line is kept. */
  private warn(kind: Warning, start: number, end: number, cause: string): boolean {
    return this.reporter.warn(kind, this.reporter.at(start, end, cause)) === Answer.Keep;
  }

  private warnOfMore(start: number, end: number): boolean {
    this.reporter.surprise({ kind: "record" });
    return this.warn(Warning.MoreText, start, end, MORE_TEXT);
  }

  private warnOfField(field: number, cause: string): boolean {
    const { words } = this.settings;
    const message = `was read as ${this.nameOf(segmentAt(field))} ${cause}, ${OTHER_FORMAT}`;
    const isKept = this.warn(
      Warning.OtherFormat,
      words[field + AccessWord.Start],
      words[field + AccessWord.End],
      message,
    );
    // Once the warning is given, neither path looks for such lines.
    if (!this.reporter.isOpen(Warning.OtherFormat)) {
      words[Access.Address] = 0;
      words[Access.Identity] = 0;
    }
    return isKept;
  }

  private checkSigns(bytes: Uint8Array): boolean {
    const { words } = this.settings;
    if (words[Access.HasSigns] === 0 || !this.reporter.isOpen(Warning.ShiftedFields)) return true;
    for (let field: number = Access.Fields; field < words[Access.FieldsEnd]; field += AccessWord.Size) {
      const start = words[field + AccessWord.Start];
      const end = words[field + AccessWord.End];
      if (!this.showsSign(field, bytes, start, end)) continue;
      const cause = `was read as ${this.nameOf(segmentAt(field))}, ${SHIFTED}`;
      return this.warn(Warning.ShiftedFields, start, end, cause);
    }
    return true;
  }

  private showsSign(field: number, bytes: Uint8Array, start: number, end: number): boolean {
    const sign: Sign = this.settings.words[field + AccessWord.Sign];
    if (sign === Sign.None) return false;
    if (sign === Sign.NoNumber) return !isNumeric(bytes, start, end);
    if (sign === Sign.NoFirstDigit) return !isDigit(bytes[start]);
    for (let i = start; i < end; i++) {
      const joiner = sign === Sign.SeparatorInList ? joinerLength(bytes, i, end) : 0;
      if (joiner > 0) i += joiner - 1;
      else if (this.hasLiteral(field - AccessWord.Size, bytes, i, end)) return true;
    }
    return false;
  }

  private checkAddress(bytes: Uint8Array): boolean {
    const { words } = this.settings;
    const field = words[Access.Address];
    if (field === 0 || couldBeAddress(bytes, words[field + AccessWord.Start], words[field + AccessWord.End]))
      return true;
    return this.warnOfField(field, "but is not an address or a host name");
  }

  /** Words before a line push its client into `%l` or beyond, and the rest into the user's name. */
  private checkIdentity(bytes: Uint8Array): boolean {
    const { words } = this.settings;
    const field = words[Access.Identity];
    if (field === 0) return true;
    const start = words[field + AccessWord.Start];
    const user = field + AccessWord.Size;
    const isDash = words[field + AccessWord.End] === start + 1 && bytes[start] === Ascii.Minus;
    if (isDash || !hasBlank(bytes, words[user + AccessWord.Start], words[user + AccessWord.End])) return true;
    return this.warnOfField(field, "and several words follow it as the user");
  }

  private checkTimes(bytes: Uint8Array, end: number): boolean {
    const { words } = this.settings;
    for (let at = words[Access.FieldsEnd]; at < words.length; at += Slot.Size) {
      if (words[at + Slot.Part] !== Part.BareTime || !this.reporter.isOpen(Warning.PartOfTime)) continue;
      const field = words[at + Slot.AccessWord];
      const start = words[field + AccessWord.Start];
      const stop = words[field + AccessWord.End];
      if (words[at + Slot.From] === Cut.End) {
        if (isUtc(bytes, start, stop)) continue;
        const cause = `is not UTC, and the time is read without ${this.nameOf(segmentAt(field))}. Set the column's zone and give the time's directives as its from, or log %{%z}t.`;
        return this.warn(Warning.PartOfTime, start, stop, cause);
      }
      if (!continuesTime(bytes, start, stop, stop + words[field + AccessWord.LiteralLength], end)) continue;
      const cause = `is read as a time without the clock, the fraction or the zone that follows it, since ${this.nameOf(segmentAt(field))} ends there. In the option format, follow that field with a character that cannot be in a time, such as ].`;
      return this.warn(Warning.PartOfTime, start, stop, cause);
    }
    return true;
  }

  private fill(slot: number, bytes: Uint8Array): void {
    const { words } = this.settings;
    const at = words[Access.FieldsEnd] + slot * Slot.Size;
    const field = words[at + Slot.AccessWord];
    const part: Part = words[at + Slot.Part];
    range.start = words[field + AccessWord.Start];
    range.end = words[words[at + Slot.LastField] + AccessWord.End];
    if (isRequestPart(part)) narrowRequest(bytes, range.start, range.end, part);
    else if (part === Part.Url)
      narrowUrl(bytes, words[at + Slot.From], words[at + Slot.To], words[at + Slot.HasDash] === 1);
    else if (isListPart(part)) narrowList(bytes, range.start, range.end, part);
    const { start, end } = range;
    const isNoUser =
      words[field + AccessWord.Ending] === Ending.User &&
      end - start === 2 &&
      startsWith(bytes, start, end, NO_USER);
    if (isNoUser || isNothing(bytes, start, end)) {
      this.row.cells[slot] = Cell.Null;
    } else if ((part === Part.SumOfTimes || part === Part.SumOfCounts) && entryEnd(bytes, start, end) < end) {
      this.row.set(slot, start, end);
      this.row.rewrite(slot, part === Part.SumOfTimes ? TIME_SUMMER : COUNT_SUMMER);
    } else {
      let i = words[Access.HasEscapes] === 1 ? start : end;
      while (i < end && bytes[i] !== Ascii.Backslash) i++;
      setValue(this.row, slot, start, end, i < end);
    }
  }

  /** Where the field at `start` ends, or `MISFIT`. */
  private findEnd(field: number, bytes: Uint8Array, start: number, end: number): number {
    const { words } = this.settings;
    const ending: Ending = words[field + AccessWord.Ending];
    if (ending === Ending.Nothing) return this.hasLiteral(field, bytes, start, end) ? start : MISFIT;
    if (ending === Ending.Rest) return end;
    const isJoined = ending === Ending.List || ending === Ending.WordList;
    const hasEscapes = words[Access.HasEscapes] === 1;
    const least =
      ending === Ending.Address || ending === Ending.HostAndPort
        ? skipOwnColons(bytes, start, end, words[field + AccessWord.Colons], ending === Ending.HostAndPort)
        : start + words[field + AccessWord.MinWidth];
    // A name may hold ` [`, but no bare quote. So the last one before the time's end is the one that counts.
    let lastBracket = MISFIT;
    for (let i = start; i < end; i++) {
      if (ending === Ending.User) {
        if (startsWith(bytes, i, end, AFTER_TIME)) return lastBracket;
        if (this.hasLiteral(field, bytes, i, end)) lastBracket = i;
      } else if (isJoined && joinerLength(bytes, i, end) > 0) {
        i += joinerLength(bytes, i, end) - 1;
      } else if (
        i >= least &&
        (isLastField(ending) ? isBlank(bytes[i]) : this.hasLiteral(field, bytes, i, end))
      ) {
        return i;
      }
      if (hasEscapes && bytes[i] === Ascii.Backslash) i++;
    }
    return isLastField(ending) && end >= least ? end : MISFIT;
  }

  private hasLiteral(field: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { words, bytes: texts } = this.settings;
    const length = words[field + AccessWord.LiteralLength];
    for (let n = 0; n < length; n++)
      if (start + n === end || bytes[start + n] !== texts[words[field + AccessWord.Literal] + n])
        return false;
    return true;
  }

  private nameOf(n: number): string {
    const { text, names } = this.segments[n];
    return text[0] === "%" && names.length > 0 ? `${text} (${names[0]})` : text;
  }

  private explainMisfit(n: number): string {
    const { literal } = this.segments[n];
    const place = `does not fit the format at ${this.nameOf(Math.max(n, 1))}`;
    if (n > 0) return `${place}${literal ? `, which should end at ${JSON.stringify(literal)}` : ""}.`;
    const advice = /^["']/.test(literal)
      ? " If the quotes belong to the configuration, give the whole directive."
      : "";
    return `${place}, which should follow ${JSON.stringify(literal)}.${advice}`;
  }
}
