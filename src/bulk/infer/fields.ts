// What the fields of an input have held. Each field has a profile, which the reader fills as if it were a column.

import { Holds } from "../kernel/settings/keyed.js";
import type { Spec } from "../read/columns/column.js";
import { type MakeColumn, makeColumn } from "../read/columns/kinds.js";
import { MESSAGE } from "../read/formats/message.js";
import { isLog, openGrammar } from "../read/formats/open.js";
import { fieldsOf } from "../read/formats/registry.js";
import type { ColumnOptions, ColumnSpecs } from "../table/api.js";
import { type Audit, type Evidence, Reaction, type Surprise } from "../table/audit.js";
import { ColumnError } from "../table/problem.js";
import { Judges } from "./judges.js";
import { Keys, MAX_FIELDS } from "./keys.js";
import type { Mode } from "./modes.js";
import { placeId } from "./names.js";
import { notationOf } from "./notations.js";
import { Profile } from "./profile.js";
import { DECIMAL_COMMA, isTextual, Mark, NOTATIONS } from "./rules.js";
import type { Inferred, Source, Structure } from "./types.js";

/** The most fields of a table that lossless inference keeps. */
const MAX_TABLE_FIELDS = 16384;
/** A change of columns is costly. So new keys are added to a reading only after one surprise for each column, and this many more. */
const MIN_SURPRISES = 8;
const SCALARS = Holds.Null | Holds.Bare | Holds.String | Holds.Bool | Holds.Array | Holds.EmptyObject;

/** A way in which an input may have been misread, with the names of the columns that it is about. */
export interface Doubt {
  readonly kind:
    | "short-rows"
    | "unnamed-fields"
    | "points"
    | "misfit"
    | "line-column"
    | "notation"
    | "spaces"
    | "not-utf8";
  readonly names: readonly string[];
  /** The first cell that does not fit its known log's type. */
  readonly misfit?: Profile["misfit"];
}

export class Fields {
  /** Whether some value has no column, so that `line` must keep it. */
  hasLine = false;
  private readonly judges: Judges;
  private readonly declared: Profile[] = [];
  private readonly keys: Keys | undefined;
  /** The profiles that had values when the sample ended, with their marks then. */
  private sampled: Map<Profile, Mark> | undefined;
  private isRagged = false;
  private hasNonFinite = false;
  /** Whether some message has text beside its fields, so that it must be kept whole too. */
  private hasPartial = false;
  /** Where the first message was that did not fit its format. */
  private misfit: "sample" | "later" | undefined;

  constructor(
    private readonly structure: Structure,
    private readonly mode: Mode,
  ) {
    const { options, fields } = structure;
    const { format, message = format } = options;
    this.judges = new Judges(options, mode);
    // In JSON, a known log's columns come first among the keys.
    const seeds = this.judges.isJson && !options.message ? fields : [];
    for (const source of fields.slice(seeds.length, mode.keepsAllFields ? Infinity : MAX_FIELDS))
      this.declare(source);
    if (!isLog(options) || fieldsOf(message) || (options.message && structure.messageAt === undefined))
      return;
    const grammar = openGrammar(
      options.message ?? (this.judges.isJson ? "jsonl" : format),
      this.judges.reporter,
      [],
    );
    const outer = (options.message && fieldsOf(format)) || [];
    this.keys = new Keys(grammar, this.judges, outer, MAX_FIELDS - this.declared.length);
    for (const source of seeds) this.keys.seed(source);
  }

  get count(): number {
    return this.profiles().length + +this.hasLine + +(this.misfit !== undefined);
  }

  get isUndecided(): boolean {
    const { notation } = this;
    return this.profiles().some((profile) => profile.isUndecided && isTextual(profile.pick(notation)));
  }

  /** The options of a reading that fills the profiles, and what makes its columns. */
  reading(): { options: ColumnOptions; make: MakeColumn } {
    const { structure, mode } = this;
    let read: readonly Profile[] = [];
    let isRead = new Set<Profile>();
    let surprises = 0;
    const audit: Audit = {
      onSurprise: (surprise) => {
        const isDue =
          mode.keepsAllFields && surprise.kind === "keys" && ++surprises > read.length + MIN_SURPRISES;
        if (isDue) return Reaction.Change;
        // A profile refuses only what no type would read.
        const isNew = surprise.kind !== "cell" && this.learn(surprise, isRead);
        return isNew && surprise.kind === "fields" ? Reaction.Change : Reaction.GoOn;
      },
      nextOptions: () => optionsNow(),
    };
    const optionsNow = (): ColumnOptions => {
      surprises = 0;
      read = mode.keepsAllFields ? this.profiles() : this.declared;
      isRead = new Set(read);
      const wantsUnread =
        this.keys !== undefined || (mode.keepsAllFields && structure.options.warnUnread !== false);
      return {
        ...structure.options,
        ...(mode.keepsAllFields && !isLog(structure.options) && { ragged: true }),
        // A reading needs a column, and this one costs the least.
        columns: { ...(read.length > 0 ? read.map(() => "text") : ["file"]) } as unknown as ColumnSpecs,
        order: undefined,
        strict: false,
        warnUnread: wantsUnread && !this.hasLine,
        audit,
      };
    };
    const make: MakeColumn = (key, spec, notation) => {
      this.judges.cursor = notation.reporter;
      return read.length > 0 ? Object.assign(read[Number(key)], { key }) : makeColumn(key, spec, notation);
    };
    return { options: optionsNow(), make };
  }

  /** Whether the field at a place is a key of JSON. */
  isInJson(from: unknown): boolean {
    return this.judges.isJson && !this.declared.some(({ place }) => place === placeId(from));
  }

  /** Call this before records are read a second time, so that their cells are not counted twice. */
  forgetCounts(): void {
    for (const profile of this.profiles()) profile.filled = Math.min(profile.filled, 1);
  }

  /** @param keepsTypes Whether a later value that its column's type refuses is a bad one, and widens nothing. */
  endSample(keepsTypes: boolean): void {
    this.keys?.endSample();
    const filled = this.profiles().filter((profile) => profile.filled > 0);
    this.sampled = new Map(filled.map((profile) => [profile, profile.marks]));
    const { notation } = this;
    for (const profile of keepsTypes ? filled : []) profile.keepType(notation);
  }

  /**
   * Takes in a surprise, and returns whether anything in it was new.
   * @param isRead The profiles that are given their cells by a reading.
   */
  learn(surprise: Surprise, isRead?: ReadonlySet<Profile>): boolean {
    const { judges, keys, structure } = this;
    const { changes } = judges;
    const facts = () => [this.hasLine, this.isRagged, this.misfit, this.hasPartial, this.hasNonFinite];
    const before = facts();
    if (!this.mode.hears.includes(surprise.kind)) return false;
    judges.cursor = surprise.cursor ?? judges.cursor;
    switch (surprise.kind) {
      case "cell":
        for (const profile of this.profilesAt([surprise.from]))
          profile.store(0, surprise.bytes, 0, surprise.bytes.length);
        break;
      case "keys":
        keys?.learn(surprise.bytes, isRead);
        this.hasLine ||= keys?.isOverfull === true;
        break;
      case "message":
        if (structure.messageAt === undefined) break;
        if (surprise.fits) this.hasPartial = true;
        else this.misfit ??= this.sampled || structure.isMisfitLast ? "later" : "sample";
        break;
      case "nonFinite":
        this.hasNonFinite = true;
        break;
      case "record":
        this.hasLine = true;
        break;
      case "width":
        this.isRagged = true;
        for (const profile of this.profilesAt(surprise.places)) profile.allowAbsence();
        break;
      case "fields": {
        const known = new Set(this.declared.map(({ from }) => from));
        for (const from of surprise.unread)
          if (!known.has(from)) this.declare({ name: "", from, more: { optional: true } });
      }
    }
    return judges.changes > changes || facts().some((now, n) => now !== before[n]);
  }

  /**
   * The names of the values in a surprise that no column reads. It learns nothing.
   * @param places The places that the columns read. `line` stands for a column that has the whole record.
   */
  unreadIn(surprise: Surprise, places: ReadonlySet<string>): string[] {
    if (places.has("line")) return [];
    if (surprise.kind === "keys") return this.keys?.unreadIn(surprise.bytes, places) ?? [];
    if (surprise.kind === "fields") return surprise.unread.map((index) => `column_${index + 1}`);
    if (surprise.kind === "message") return surprise.fits && !places.has(placeId(MESSAGE)) ? [MESSAGE] : [];
    return surprise.kind === "record" ? ["others"] : [];
  }

  /** The reader's options that the cells have shown to be needed. */
  options(): Partial<ColumnOptions> {
    return {
      ...NOTATIONS[this.notation - 1]?.[0],
      ...(this.isRagged && { ragged: true }),
      ...(this.hasNonFinite && { nonFinite: true }),
    };
  }

  columns(): Inferred[] {
    const { declared, structure, misfit, notation } = this;
    const { format = "csv", delimiter, decimal } = structure.options;
    const hasPoints = delimiter === ";" && !decimal && notation === 0;
    const tableMarks = hasPoints ? declared.reduce((all, { marks }) => all | marks, 0) : 0;
    const outerCount = (fieldsOf(format)?.length ?? 1) - 1;
    const columns = this.profiles().map((profile, n): Inferred => {
      const { name, from, holds, known } = profile.source;
      const isFine =
        holds === "time" && (known ? known.type === "time64" : format === "cri" || format === "docker");
      const picked: Spec = isFine ? { type: "time64" } : profile.pick(notation, tableMarks);
      const isOptional = profile.mayBeAbsent || (misfit !== undefined && n >= outerCount);
      return {
        id: profile,
        name,
        spec: { ...picked, from, ...profile.more, ...(isOptional && { optional: true }) },
        evidence: profile.isText ? this.evidenceOf(profile, picked) : undefined,
        hasOffset: ((this.sampled?.get(profile) ?? profile.marks) & Mark.Offset) !== 0,
        isFar: (profile.marks & Mark.Far) !== 0,
        isDeclared: n < declared.length && isLog(structure.options),
        isAdded: profile.source.isAdded ?? (profile.isKey && structure.options.message === "prose"),
      };
    });
    const sampledCount = declared.length + (this.keys?.profiles()[0].length ?? 0);
    const message: Inferred = { id: MESSAGE, name: MESSAGE, spec: { type: "text", from: MESSAGE } };
    if (misfit)
      columns.splice(misfit === "sample" ? (structure.messageAt ?? Infinity) : sampledCount, 0, message);
    if (this.hasLine) columns.push({ id: "line", name: "line", spec: { type: "line" } });
    else if (this.hasPartial && !misfit) columns.push(message);
    return columns;
  }

  doubts(): Doubt[] {
    const { declared, notation } = this;
    const { delimiter, decimal, thousands, header, ragged } = this.structure.options;
    const floats = declared.filter((profile) => profile.pick(0).type === "float64");
    const points = floats.reduce((all, { marks }) => all | marks, 0) & (Mark.Grouped | Mark.OtherPoint);
    const namesOf = (test: (profile: Profile) => boolean) =>
      declared.filter(test).map(({ source }) => source.name || `column_${Number(source.from) + 1}`);
    const hasDecimalCommas = (profile: Profile) => profile.filled > 1 && profile.dependsOn(DECIMAL_COMMA);
    const misfits = this.profiles()
      .flatMap((profile) => profile.misfit ?? [])
      .sort((a, b) => a.line - b.line);
    const doubts: Record<Doubt["kind"], unknown> = {
      "short-rows": this.isRagged && !ragged,
      "unnamed-fields":
        header &&
        declared.some(({ source }) => source.more?.optional && source.name === "" && source.from !== ""),
      points:
        (delimiter === ";" || declared.some(hasDecimalCommas)) &&
        !decimal &&
        !thousands &&
        points === Mark.Grouped &&
        notation === 0,
      notation: notation > 0,
      spaces: delimiter === "whitespace",
      "not-utf8": header && declared.some(({ source }) => source.name.includes("\ufffd")),
      "line-column": this.hasLine,
      misfit: misfits.length > 0,
    };
    return (Object.keys(doubts) as Doubt["kind"][])
      .filter((kind) => doubts[kind])
      .map((kind) =>
        kind === "misfit"
          ? { kind, names: misfits.map(({ column }) => column), misfit: misfits[0] }
          : { kind, names: kind === "notation" ? namesOf((one) => one.dependsOn(notation)) : [] },
      );
  }

  private get notation(): number {
    return notationOf(this.declared, this.judges.notations.length, this.structure.options.delimiter);
  }

  private profiles(): Profile[] {
    return [...this.declared, ...(this.keys?.profiles().flat() ?? [])];
  }

  private profilesAt(places: readonly unknown[]): Profile[] {
    const ids = new Set(places.map(placeId));
    return this.profiles().filter(
      ({ place, clock }) => ids.has(place) || (clock !== undefined && ids.has(placeId(clock))),
    );
  }

  private declare(source: Source): void {
    const message = `The table has more than ${MAX_TABLE_FIELDS} fields, which are too many to keep. Give the option columns, and no lossless inference.`;
    if (this.declared.length === MAX_TABLE_FIELDS)
      throw new ColumnError(this.judges.reporter.general(message));
    this.declared.push(new Profile(source, this.judges));
  }

  private evidenceOf(profile: Profile, { type }: Spec): Evidence {
    const isEmpty = profile.filled === 0 && type === "text" && !profile.source.known;
    if (!this.judges.isJson || !profile.isKey) return { isEmpty };
    const objects = this.keys?.isWhole(profile) ? Holds.Object : profile.holds & Holds.Object;
    return {
      isEmpty,
      holds: type === "json" ? SCALARS | objects : profile.holds | Holds.Null | (isEmpty ? Holds.String : 0),
    };
  }
}
