// Lines of plain text, split by a pattern or by the first of several that fits.

import { Ascii, isDigit } from "../../../../ascii.js";
import { skipBlanks } from "../../../bytes.js";
import { GrammarKind } from "../../../kernel/settings/grammar.js";
import { FieldKind, Patterns } from "../../../kernel/settings/pattern.js";
import type { Kernel } from "../../../simd.js";
import { Answer, type Reporter, Warning } from "../../reporter.js";
import { type Block, Row, type Wanted } from "../../spans.js";
import { TimeShapes } from "../../time/shapes.js";
import { zoneWordLength } from "../../time/zone-words.js";
import { slotsByName } from "../fields.js";
import { type EntryGrammar, Fit, LastField, Match, type Misfit, type Tokenizer } from "../grammar.js";
import type { Settings } from "../settings.js";
import { setValue, unescapeBlock } from "../unescape.js";
import { compilePatterns } from "./compile.js";
import { Matcher } from "./matcher.js";
import { namesIn, type PatternField } from "./parse.js";
import { partsBeside, REQUEST, setParts, slotsOfParts } from "./request.js";

const ZONE_ADVICE =
  "To read a zone, give the time a layout with %Z, as in <time:%F %T %Z>, and its column the option abbreviations.";
const ZONE_WORD = `follows a time with no offset, and looks like its zone, which <time> does not read. ${ZONE_ADVICE}`;
const COMMA =
  "is read with a fraction after its comma, but that may be the comma that follows it in the pattern. Give the time its layout, as in <time:%F %T> or <time:%F %T,%f>.";

function hasCommaFraction(bytes: Uint8Array, start: number, end: number): boolean {
  for (let i = start + 1; i + 1 < end; i++)
    if (bytes[i] === Ascii.Comma && isDigit(bytes[i + 1]) && isDigit(bytes[i - 1])) return true;
  return false;
}

const isTime = ({ kind }: PatternField) => kind === FieldKind.Time || kind === FieldKind.Layout;

export class PatternGrammar implements EntryGrammar, Tokenizer {
  readonly kind = GrammarKind.Pattern;
  readonly slots: readonly number[];
  readonly row: Row;
  readonly tokenizer: Tokenizer | undefined;
  lastSlot: number;
  lastStart = 0;
  private readonly matchers: Matcher[];
  /** For each pattern, the slot of each field or -1. */
  private readonly fieldSlots: number[][];
  /** The pattern that the last line fitted, or else came furthest in. Time columns choose their layout by it. */
  private readonly choice = { index: 0 };
  /** The kernel's rows do not say which pattern they fitted, so it takes only the group of the last that was read. */
  private readonly groups: number[];
  private lastRead = 0;
  /** The slot of a request whose parts are wanted, or -1, and those of the parts. */
  private readonly requestSlot: number;
  private readonly partSlots: number[];
  private readonly settings: Settings;
  private readonly shapes = new TimeShapes();

  constructor(
    private readonly reporter: Reporter,
    wanted: readonly Wanted[],
    patterns: readonly (readonly PatternField[])[],
  ) {
    const parts = partsBeside(namesIn(patterns));
    const [slots, names] = slotsByName(wanted, [...namesIn(patterns), ...parts]);
    const isSplit = parts.some((name) => names.includes(name));
    if (isSplit && !names.includes(REQUEST)) names.push(REQUEST);
    this.requestSlot = isSplit ? names.indexOf(REQUEST) : -1;
    this.partSlots = slotsOfParts(parts, names);
    this.slots = slots;
    this.lastSlot = names.indexOf("message");
    this.row = new Row(names.length);
    this.matchers = patterns.map((fields) => new Matcher(fields));
    this.fieldSlots = patterns.map((fields) => fields.map(({ name }) => names.indexOf(name)));
    const keys = patterns.map(() => "");
    for (const [n, column] of wanted.entries()) {
      const own = patterns.map((fields) => fields.find(({ name }) => name === names[slots[n]]));
      if (!own.some((field) => field && isTime(field))) continue;
      const isAlike = new Set(own.flatMap((field) => (field ? [field.layout?.pattern] : []))).size === 1;
      const layouts = own.map((field) => field?.layout);
      column.assume(
        isAlike ? { inPatterns: [layouts.find(Boolean)] } : { inPatterns: layouts, choice: this.choice },
      );
      if (isAlike || column.isText) continue;
      for (const [index, layout] of layouts.entries()) keys[index] += `${layout?.pattern}\n`;
    }
    this.groups = keys.map((key) => keys.indexOf(key));
    this.settings = compilePatterns(patterns, names, this.groups, [this.requestSlot, ...this.partSlots]);
    this.tokenizer = this.settings.fitsKernel ? this : undefined;
  }

  get canContinue(): boolean {
    return this.matchers.some(({ fields }) => fields[fields.length - 1].kind === FieldKind.Last);
  }

  match(bytes: Uint8Array, start: number, end: number): Match {
    const { choice, matchers } = this;
    let hasTime = false;
    choice.index = 0;
    for (let n = 0; n < matchers.length; n++) {
      const matcher = matchers[n];
      if (matcher.fits(bytes, start, end)) {
        const last = matcher.fields.length - 1;
        choice.index = n;
        this.lastSlot =
          matcher.fields[last].kind === FieldKind.Last ? this.fieldSlots[n][last] : LastField.None;
        this.lastStart = matcher.starts[last];
        return Match.Entry;
      }
      hasTime ||= matcher.hasTime;
      if (matcher.failed > matchers[choice.index].failed) choice.index = n;
    }
    return hasTime ? Match.Broken : Match.Other;
  }

  read(bytes: Uint8Array, start: number, end: number): Fit {
    if (this.match(bytes, start, end) !== Match.Entry) return Fit.No;
    const { starts, ends, escaped, fields, localTimeEnd } = this.matchers[this.choice.index];
    const slots = this.fieldSlots[this.choice.index];
    this.lastRead = this.choice.index;
    for (let n = 0; n < slots.length; n++) {
      if (slots[n] >= 0) setValue(this.row, slots[n], starts[n], ends[n], escaped[n] === 1);
      if (slots[n] >= 0 && slots[n] === this.requestSlot)
        setParts(this.row, this.partSlots, bytes, starts[n], ends[n], escaped[n] === 1);
      if (fields[n].kind !== FieldKind.Time) continue;
      this.shapes.learn(bytes, starts[n], ends[n]);
      if (
        fields[n].literal[0] === "," &&
        hasCommaFraction(bytes, starts[n], ends[n]) &&
        !this.warn(starts[n], ends[n], COMMA)
      )
        return Fit.Reported;
    }
    if (localTimeEnd < 0) return Fit.Yes;
    const word = skipBlanks(bytes, localTimeEnd, end);
    const length = this.reporter.isOpen(Warning.TimeEnd) ? zoneWordLength(bytes, word, end) : 0;
    return length === 0 || this.warn(word, word + length, ZONE_WORD) ? Fit.Yes : Fit.Reported;
  }

  /** Raises a warning about where a time ends, and returns whether the line is kept. */
  private warn(start: number, end: number, cause: string): boolean {
    const { reporter } = this;
    return (
      !reporter.isOpen(Warning.TimeEnd) ||
      reporter.warn(Warning.TimeEnd, reporter.at(start, end, cause)) === Answer.Keep
    );
  }

  explain(bytes: Uint8Array, _: number, end: number): Misfit {
    const { matchers } = this;
    const { fields, failed, lacksLiteral, localTimeEnd } = matchers[this.choice.index];
    const which =
      matchers.length > 1
        ? `any pattern. Pattern ${this.choice.index + 1} comes closest, and fails`
        : "the pattern";
    const field = fields[Math.min(failed, fields.length - 1)];
    const literal = JSON.stringify(field.literal);
    let place = `at ${field.text}, which should be followed by ${literal}`;
    if (failed === 0) place = `at ${fields[1]?.text ?? "its start"}, which should follow ${literal}`;
    else if (failed === fields.length)
      place = `after ${field.text}${field.literal}, where the line should end`;
    else if (!lacksLiteral && field.kind === FieldKind.Fixed)
      place = `at ${field.text}, because the line is too short`;
    else if (!lacksLiteral && field.layout) place = `at ${field.text}, where it has no time in that layout`;
    else if (!lacksLiteral)
      place = `at ${field.text}, where it has no date and time of day in a known format. Any other format needs its layout, as in <time:%d/%m/%Y %T>`;
    const word = skipBlanks(bytes, localTimeEnd, end);
    const advice = localTimeEnd >= 0 && zoneWordLength(bytes, word, end) > 0 ? ` ${ZONE_ADVICE}` : "";
    return {
      cause: `does not fit ${which} ${place}.${advice}`,
      mayContinue: matchers.every(({ hasTime }) => !hasTime),
    };
  }

  load(kernel: Kernel): void {
    this.choice.index = this.lastRead;
    this.settings.words[Patterns.Group] = this.groups[this.lastRead];
    this.settings.copyTo(kernel);
    this.shapes.load(kernel, this.reporter.isOpen(Warning.TimeEnd));
  }

  settle(block: Block, rows: number): number {
    return unescapeBlock(block, rows);
  }
}
