// What the cells of one field have been. The reader fills a profile as it would a column, but a profile stores no cell.

import { ErrorCode } from "../../errors.js";
import { FloatResult, parseFloat } from "../../index.js";
import { Address, Stride } from "../kernel/memory.js";
import { Holds, KeyHash } from "../kernel/settings/keyed.js";
import { Column, type Spec, storeEach, type Verdict } from "../read/columns/column.js";
import { decimal } from "../read/columns/decimal.js";
import { VERSION_NAME } from "../read/columns/exact.js";
import type { Notation } from "../read/columns/notation.js";
import { MESSAGE } from "../read/formats/message.js";
import { trimEnd, trimStart } from "../read/spaces.js";
import type { Block, Hint } from "../read/spans.js";
import type { ColumnType } from "../table/api.js";
import type { Cursor } from "../table/audit.js";
import { type Explanation, excerpt } from "../table/problem.js";
import { decodeShort } from "../utf8.js";
import { offsetsFor } from "../zone-names.js";
import type { Judges } from "./judges.js";
import { placeId } from "./names.js";
import {
  isNumeric,
  isTextual,
  isWhole,
  knownSpecs,
  Mark,
  marksOf,
  NOTATIONS,
  type Rule,
  rulesFor,
} from "./rules.js";
import type { Source } from "./types.js";

/** A category has at most so many values, which come at least so many times each, on average. */
const MAX_CATEGORIES = 256;
const MIN_REPEATS = 4;
/** No rule looks at more of a cell. */
const MAX_TEXT = 400;
const MAX_SCALE = 18;
/** Just under 2^63, so that a double's own error does not matter. */
const MAX_FIXED = 9.2233720368547e18;
const value = /* @__PURE__ */ new FloatResult();

interface Candidate {
  readonly rule: Rule;
  readonly judge: Column;
}

/** The cells as one notation reads them, and the rules that they have all passed. */
interface Interpretation {
  passed: readonly Candidate[];
  marks: Mark;
  /** The most decimal places, and a bound on the magnitudes. */
  scale: number;
  largest: number;
}

export class Profile extends Column {
  readonly isText: boolean;
  /** The kinds of value that its key has had. */
  override holds = 0 as Holds;
  marks = 0 as Mark;
  filled = 0;
  readonly place: string;
  /** Whether its name says that `1.10` is not `1.1`. */
  private readonly isVersion: boolean;
  /** Whether some row is too short to have it. */
  mayBeAbsent = false;
  /** With `--skip-bad-lines`: the types that the column may still take. A cell that they all refuse is bad, and is not profiled. */
  limits: readonly Column[] = [];
  /** One for each notation. A notation other than the plain one gets its entry at the first cell that it reads differently. */
  private readonly readings: (Interpretation | undefined)[] = [];
  private readonly hashes = new Set<number>();
  /** Whether only JSON's null is missing. */
  readonly isStrict: boolean;
  /** For a field that its format declares to be a time: a `time` and a `time64` column, which the format tells the layout. */
  private declared: Column[];
  /** The source's extra options, with the abbreviations that later times have added. */
  more: Source["more"];
  private readonly gaps: Column;
  /** A column of its known log's type, and the first cell which that refused. */
  private readonly guard: Column | undefined;
  misfit: (Cursor & { readonly column: string; readonly text: string }) | undefined;
  /** For each rule, a column with which the kernel finds the cells that the rule refuses. `owner` is this profile's number in the kernel. */
  private readonly finders = new Map<Rule, Column>();
  private owner = 0;

  constructor(
    readonly source: Source,
    private readonly judges: Judges,
    readonly isKey = false,
  ) {
    const { name, from, holds, more } = source;
    super(name, {
      type: holds === "time" ? "time64" : "text",
      from,
      optional: judges.mode.keepsAllFields,
      ...more,
    });
    this.isText = holds !== "time";
    this.isStrict = isKey && judges.isJson && judges.mode.keepsKinds;
    this.place = placeId(from);
    this.isVersion = VERSION_NAME.test(name);
    judges.changes++;
    this.more = more;
    this.declared = this.makeDeclared();
    this.gaps = judges.get({ type: "float64", missing: more?.missing }, 0, this.isStrict);
    const widest = this.isText ? knownSpecs(source.known).at(-1) : undefined;
    this.guard = widest && judges.make(widest, 0, this.isStrict);
  }

  accepts(bytes: Uint8Array, start: number, end: number): boolean {
    return this.isText || this.declared[1].accepts(bytes, start, end);
  }

  isMissing(bytes: Uint8Array, start: number, end: number): boolean {
    return this.gaps.isMissing(bytes, start, end);
  }

  override assume(hint: Hint): void {
    for (const column of this.declared) column.assume(hint);
  }

  store(_: number, bytes: Uint8Array, start: number, end: number): Verdict {
    const isBad = this.limits.length > 0 && !this.limits.some((limit) => limit.accepts(bytes, start, end));
    if (isBad || this.isMissing(bytes, start, end)) return ErrorCode.Ok;
    if (this.isKey && !this.judges.isJson) this.hold(Holds.Bare);
    if (!this.misfit && this.guard?.accepts(bytes, start, end) === false) {
      const { file, line } = this.judges.cursor;
      this.misfit = { file, line, column: this.source.name, text: excerpt(bytes, start, end) };
    }
    if (this.filled++ === 0) this.judges.changes++;
    if (this.isText && this.hashes.size <= MAX_CATEGORIES) {
      let hash = 0;
      for (let i = start; i < end; i++)
        hash = Math.imul(hash ^ (hash >>> KeyHash.Fold) ^ (bytes[i] + 1), KeyHash.Factor);
      this.hashes.add(hash);
    }
    if (this.isOver && this.judges.mode.skimsCells && this.filled > MAX_CATEGORIES) return ErrorCode.Ok;
    const text = decodeShort(bytes, start, Math.min(end, start + MAX_TEXT));
    this.mark(marksOf(text) | (this.isStrict && /^-?(NaN|Infinity)$/.test(text) ? Mark.Digit : 0));
    if (this.isText) this.judge(text, bytes, start, end);
    else this.judgeTime(text, bytes, start, end);
    return ErrorCode.Ok;
  }

  /** Looks only at the cells that could change a rule's answer: those of a new outline, and those that a type refuses. */
  storeBlock(block: Block, cells: number, row: number, rows: number): number {
    const { kernel } = block;
    // A block does not know its lines' numbers, so it ends before the first misfit.
    const count = this.guard && !this.misfit ? countAccepted(this.guard, block, cells, rows) : rows;
    const hasMany = !this.isText || this.hashes.size > MAX_CATEGORIES;
    if (
      !this.judges.mode.skimsCells ||
      (this.isVersion && !this.isOver) ||
      (this.filled < MIN_REPEATS * MAX_CATEGORIES && !hasMany) ||
      this.filled < MAX_CATEGORIES
    )
      return storeEach(this, block, cells, row, count);
    if (hasMany && this.isOver) return count;
    if (this.isText && !(hasMany && this.isLongFloat)) {
      this.owner ||= kernel.newOwner();
      const novel = kernel.run.findNovel(cells, count, this.owner, hasMany);
      for (let n = 0; n < novel; n++)
        storeEach(this, block, cells + kernel.word(Address.Odd + 4 * n) * Stride.Pairs, row, 1);
    }
    const sure = hasMany ? this.countSure(block, cells, count) : count;
    return sure + storeEach(this, block, cells + sure * Stride.Pairs, row, count - sure);
  }

  storeMissing(): void {}

  override storeFlag(): void {
    this.hold(Holds.Flag);
  }

  hold(kinds: Holds): void {
    if (kinds & ~this.holds) this.judges.changes++;
    this.holds |= kinds;
  }

  allowAbsence(): void {
    if (!this.mayBeAbsent) this.judges.changes++;
    this.mayBeAbsent = true;
  }

  /** Takes a later cell for a bad one unless it is of the sort that the column has had: a number, a time or a bool. */
  keepType(notation: number): void {
    const spec = this.pick(notation, 0 as Mark, true);
    const isMixed = this.holds & (this.holds >> 1) & Holds.Bare;
    if (!this.isText || isTextual(spec) || isMixed) return;
    const specs: Spec[] = isNumeric(spec)
      ? [{ type: "float64" }, { type: "int64" }, { type: "uint64" }, ...knownSpecs(this.source.known)]
      : [spec];
    this.limits = specs.map((one) => this.judges.make(one, notation, this.isStrict));
  }

  view(): void {}

  explain(): Explanation {
    return ["", ""];
  }

  /**
   * @param tableMarks The marks of all the table's fields, since a decimal comma in one field bears on the others.
   * @param isRough Whether to go by the cells' texts alone, with no regard to their kinds, and to take a date for a time.
   */
  pick(notation: number, tableMarks = 0 as Mark, isRough = false): Spec {
    const { source } = this;
    const holds = this.holds & ~Holds.Null;
    if (source.holds === "time") return { type: this.marks & Mark.Fraction ? "time64" : "time" };
    const { known } = source;
    const isKnownText = known !== undefined && isTextual(known) && !(this.isStrict && holds & ~Holds.String);
    if (known && (this.filled === 0 || known.type === "json" || isKnownText)) return known;
    if (holds === Holds.Flag) return { type: "bool" };
    const [plain] = this.readings;
    // Cells that are all shaped like addresses or telephone numbers are no amounts, whatever other columns have.
    const reading = (this.marks & Mark.Amount && this.readings[notation]) || plain;
    // A spelt time is the same in any notation.
    const spelt =
      reading === plain
        ? []
        : (plain?.passed ?? []).filter(({ rule }) => !isNumeric(rule.spec) && !rule.spec.unit);
    const isMixed = this.isStrict && !isRough && (holds & (holds - 1)) !== 0;
    const rules = (source.holds === "text" || isMixed ? [] : [...(reading?.passed ?? []), ...spelt])
      .map(({ rule }) => rule)
      .filter(
        ({ takes = Holds.Bare, all, only, spec }) =>
          !(holds & ~Holds.Flag & ~takes) &&
          !(isRough && only && takes !== Holds.Bare && !spec.unit) &&
          (all?.({ marks: reading?.marks ?? this.marks, holds, tableMarks }) ?? true),
      );
    const [spec] = rules.map((rule) => rule.spec);
    // If both orders of day and month read every cell, the order is unknown and the column stays text.
    if (spec && rules.every((rule) => !spec.layout || known || rule.spec.layout === spec.layout))
      return spec.type === "fixed" ? { ...spec, scale: reading?.scale } : spec;
    if (this.isStrict && !isRough && holds & ~Holds.String) return { type: "json" };
    const isCategory =
      this.filled > 0 && this.hashes.size <= Math.min(MAX_CATEGORIES, this.filled / MIN_REPEATS);
    return { type: isCategory && this.source.name !== MESSAGE ? "category" : "text" };
  }

  /** Whether a later cell may show which of several ways reads them all, as with the order of a date. */
  get isUndecided(): boolean {
    return this.readings.some((reading, n) => reading?.passed.some(({ rule }) => n > 0 || rule.spec.layout));
  }

  /** Whether a notation reads some cell otherwise than the plain one would. */
  dependsOn(notation: number): boolean {
    return this.readings[notation] !== undefined && isNumeric(this.pick(notation));
  }

  /** Whether some cell reads differently in another notation than the plain one. */
  get hasOtherNotation(): boolean {
    return this.readings.length > 1;
  }

  private mark(marks: Mark): void {
    if (marks & ~this.marks) this.judges.changes++;
    this.marks |= marks;
  }

  /** Whether it is text, whatever else comes. */
  private get isOver(): boolean {
    if (!this.isText) return (this.marks & Mark.Fraction) !== 0 && !this.more?.abbreviations;
    return this.readings.length > 0 && this.readings.every((reading) => !reading?.passed.length);
  }

  /** Whether it can only be a float, whose own column then sees every cell that matters. */
  private get isLongFloat(): boolean {
    const [plain, ...others] = this.readings;
    return (
      (this.marks & Mark.Long) !== 0 &&
      plain?.passed.length === 1 &&
      plain.passed[0].rule.spec.type === "float64" &&
      others.every((reading) => !reading?.passed.length)
    );
  }

  private makeDeclared(): Column[] {
    return this.isText
      ? []
      : (["time", "time64"] as const).map((type) => this.judges.make({ ...this.more, type }));
  }

  private judgeTime(text: string, bytes: Uint8Array, start: number, end: number): void {
    if (this.declared[0].accepts(bytes, start, end)) return;
    const known = this.more?.abbreviations;
    const offsets =
      known && offsetsFor((text.match(/[A-Z]{3,4}/g) ?? []).filter((word) => !Object.hasOwn(known, word)));
    if (offsets) {
      this.more = { ...this.more, abbreviations: { ...offsets, ...known } };
      this.declared = this.makeDeclared();
      this.judges.changes++;
    }
    if (!this.declared[0].accepts(bytes, start, end) && this.accepts(bytes, start, end))
      this.mark(Mark.Fraction);
  }

  private judge(text: string, bytes: Uint8Array, start: number, end: number): void {
    const { judges, readings } = this;
    const candidates = (rules: readonly Rule[], notation: number) =>
      rules.map((rule) => ({ rule, judge: judges.get(rule.judge ?? rule.spec, notation, this.isStrict) }));
    readings[0] ??= {
      passed: candidates(rulesFor(this.source.name, text, judges.mode, this.source.known), 0),
      marks: 0 as Mark,
      scale: 0,
      largest: 0,
    };
    const [plain] = readings as Interpretation[];
    for (let n = judges.notations.length - 1; n >= 0; n--) {
      if (!readings[n] && NOTATIONS[n - 1][1].test(text)) {
        const numeric = plain.passed.flatMap(({ rule }) => (isNumeric(rule.spec) ? [rule] : []));
        readings[n] = { ...plain, passed: candidates(numeric, n) };
      }
      const reading = readings[n];
      if (!reading?.passed.length) continue;
      const { marks, passed, scale } = reading;
      const notation = judges.notations[n];
      const point = String.fromCharCode(notation.decimal);
      reading.marks |= (this.marks & ~Mark.Fraction) | (isWhole(text, point) ? 0 : Mark.Fraction);
      if (n === 0) this.mark(reading.marks);
      const isNoNumber = this.isVersion && /[.,]\d*0\s*$|\..*\./.test(text);
      reading.passed = reading.passed.filter(
        ({ rule, judge }) =>
          !(isNoNumber && isNumeric(rule.spec)) &&
          (rule.cell?.(text, point) ?? true) &&
          judge.accepts(bytes, start, end),
      );
      if (reading.passed.some(({ rule }) => rule.spec.type === "fixed"))
        measure(reading, notation, bytes, start, end);
      if (reading.marks !== marks || reading.passed.length < passed.length || reading.scale > scale)
        judges.changes++;
    }
  }

  /** How many cells come before the first that some rule may refuse, though it has passed one of the same outline. */
  private countSure(block: Block, cells: number, count: number): number {
    const { finders, judges, marks, readings } = this;
    const passed = readings[0]?.passed ?? [];
    const has = (type: ColumnType) => passed.some(({ rule }) => rule.spec.type === type);
    if (!this.isText) return countAccepted(this.declared[marks & Mark.Fraction ? 1 : 0], block, cells, count);
    // The kernel has no column that could judge such long numbers.
    const isNumber = has("int64") || has("uint64") || has("float64");
    if (
      marks & Mark.Long &&
      !isNumber &&
      readings.some((reading) => reading?.passed.some(({ rule }) => isNumeric(rule.spec)))
    )
      return 0;
    if (marks & Mark.Edge && passed.some(({ rule }) => rule.spec.unit && rule.cell)) return 0;
    let sure = count;
    for (const [n, { rule }] of passed.entries()) {
      const { type, unit } = rule.spec;
      const isCovered =
        type === "fixed" ||
        (type === "uint64" && has("int64")) ||
        (type === "time64" && unit !== undefined && !this.source.known) ||
        (type === "time" &&
          !unit &&
          !(marks & Mark.LongFraction) &&
          passed[n + 1]?.rule.spec.type === "time64");
      if (isCovered || !(marks & (rule.varies ?? ~0))) continue;
      if (!finders.has(rule))
        finders.set(
          rule,
          judges.make({ ...(rule.judge ?? rule.spec), missing: this.source.more?.missing }, 0, this.isStrict),
        );
      sure = countAccepted(finders.get(rule) as Column, block, cells, sure);
    }
    return sure;
  }
}

function countAccepted(column: Column, block: Block, cells: number, count: number): number {
  if (column.valid.length < count) column.resize(2 * count, 0);
  return count > 0 ? column.storeBlock(block, cells, 0, count) : 0;
}

function fitsFixed({ scale, largest }: Interpretation): boolean {
  return scale <= MAX_SCALE && largest * 10 ** scale < MAX_FIXED;
}

/** Notes what a `fixed` column would need for a number. */
function measure(
  reading: Interpretation,
  notation: Notation,
  bytes: Uint8Array,
  from: number,
  to: number,
): void {
  const start = trimStart(bytes, from, to);
  const length = notation.makePlain(bytes, start, trimEnd(bytes, start, to));
  parseFloat(value, notation.plain, 64, 0, length);
  const hasDigits = decimal.read(notation.plain, 0, length);
  // Only one cell of each outline is looked at, so this one may stand for larger numbers.
  const isSample = decimal.digit(0) === 9 && reading.passed.some(({ rule }) => rule.spec.type === "float64");
  reading.scale = Math.max(reading.scale, decimal.places);
  reading.largest = Math.max(
    reading.largest,
    !hasDigits ? Infinity : isSample ? 10 ** decimal.point : Math.abs(value.value),
  );
  if (!fitsFixed(reading)) reading.passed = reading.passed.filter(({ rule }) => rule.spec.type !== "fixed");
}
