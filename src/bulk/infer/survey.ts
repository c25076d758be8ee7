// Finds the columns of an input whose format is known, by reading it into a profile for each field.

import { Holds } from "../kernel/settings/keyed.js";
import type { Spec } from "../read/columns/column.js";
import { type MakeColumn, makeColumn } from "../read/columns/kinds.js";
import type { Field } from "../read/formats/descriptor.js";
import { MESSAGE } from "../read/formats/message.js";
import { isLog, openGrammar } from "../read/formats/open.js";
import { fieldsOf } from "../read/formats/registry.js";
import type { ColumnOptions, ColumnSpec, ColumnSpecs, Table } from "../table/api.js";
import type { Evidence, Surprise } from "../table/audit.js";
import { ColumnError } from "../table/problem.js";
import { Judges } from "./judges.js";
import { Keys, MAX_FIELDS } from "./keys.js";
import { Profile, type Source } from "./profile.js";
import { isNumeric, Mark, NOTATIONS } from "./rules.js";

/** The most fields of a table that lossless inference keeps. */
const MAX_TABLE_FIELDS = 16384;
/** New keys get columns in the kernel once so many more records than there are columns have been read without them. */
const MIN_SURPRISES = 8;
const SCALARS = Holds.Null | Holds.Bare | Holds.String | Holds.Bool | Holds.Array | Holds.EmptyObject;

/** A format's options, and the fields that it declares. Those of the one with keys, if any, are still to be found. */
export interface Layout {
  readonly options: Partial<ColumnOptions>;
  readonly fields: readonly Source[];
  /** Where `message` stood among the fields, if the option of that name reads it. */
  readonly messageAt?: number;
  /** As in `Audit`. */
  readonly keepsBanner?: boolean;
  /** Whether `message` comes after the inner fields even so, which then keep their names. */
  readonly isMisfitLast?: boolean;
  /** What to call it, if it is a known log. */
  readonly name?: string;
}

/** What a conversion should say of its columns. */
export const enum Note {
  ShortRows,
  UnnamedFields,
  Thousands,
  DecimalComma,
  Line,
}

export class Survey {
  private readonly judges: Judges;
  private readonly declared: Profile[];
  private readonly keys: Keys | undefined;
  /** The profiles that the current reading has columns for, and those of the last options by their keys. */
  private read: readonly Profile[] = [];
  private isRead = new Set<Profile>();
  private byKey = new Map<string, Profile>();
  /** The profiles that had values when the sample ended, with their marks then. */
  private sampled: Map<Profile, Mark> | undefined;
  /** The fields that some row is too short for. */
  private readonly absent = new Set<Profile | undefined>();
  private isRagged = false;
  /** Whether some value has no column, so that `line` must keep it. */
  hasLine = false;
  /** When a message first did not fit its format. */
  private misfit: "sample" | "later" | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly isLossless: boolean,
  ) {
    const { options, fields } = layout;
    const { format, message = format } = options;
    this.judges = new Judges(options, isLossless);
    this.declared = [];
    // A known log's columns in JSON are its first keys.
    const seeds = this.judges.isJson && !options.message ? fields : [];
    for (const source of fields.slice(seeds.length, isLossless ? Infinity : MAX_FIELDS)) this.declare(source);
    if (!isLog(options) || fieldsOf(message) || (options.message && layout.messageAt === undefined)) return;
    const grammar = openGrammar(
      options.message ?? (this.judges.isJson ? "jsonl" : format),
      this.judges.reporter,
      [],
    );
    this.keys = new Keys(
      grammar,
      this.judges,
      (options.message && fieldsOf(format)) || [],
      MAX_FIELDS - this.declared.length,
    );
    for (const source of seeds) this.keys.seed(source);
  }

  /** Reads a source, of which the sample is the start. */
  async readFrom(batches: (options: ColumnOptions, make: MakeColumn) => AsyncIterable<Table>): Promise<void> {
    let surprises = 0;
    const optionsNow = (): ColumnOptions => {
      surprises = 0;
      this.read = this.isLossless ? this.profiles() : this.declared;
      this.isRead = new Set(this.read);
      // A reading needs a column, and this one costs the least.
      const columns = {
        ...(this.read.length > 0 ? this.read.map(() => "text") : ["file"]),
      } as unknown as ColumnSpecs;
      const warnUnread =
        (this.keys !== undefined || (this.isLossless && this.layout.options.warnUnread !== false)) &&
        !this.hasLine;
      return {
        ...this.layout.options,
        ...(this.isLossless && !isLog(this.layout.options) && { ragged: true }),
        columns,
        strict: false,
        warnUnread,
        audit: { onSurprise },
      };
    };
    const onSurprise = (surprise: Surprise): undefined => {
      if (this.isLossless && surprise.kind === "keys" && ++surprises > this.read.length + MIN_SURPRISES)
        throw { reopenWith: optionsNow() };
      if (surprise.kind === "width") this.absorb(surprise, (key) => this.read[Number(key)]);
      else if (this.isLossless || surprise.kind === "keys") this.absorb(surprise);
      if (this.isLossless && surprise.kind === "fields") throw { reopenWith: optionsNow() };
    };
    for (const profile of this.profiles()) profile.filled = Math.min(profile.filled, 1);
    const make: MakeColumn = (key, spec, notation) =>
      this.read.length > 0 ? Object.assign(this.read[Number(key)], { key }) : makeColumn(key, spec, notation);
    for await (const _ of batches(optionsNow(), make));
    this.isRead = new Set();
  }

  /** @param keepsTypes Whether a later value that the sampled rules' type refuses is a bad one, and widens nothing. */
  endSample(keepsTypes: boolean): void {
    this.keys?.endSample();
    this.sampled = new Map(
      this.profiles().flatMap((profile) => (profile.filled > 0 ? [[profile, profile.marks]] : [])),
    );
    const notation = this.notationOf(this.profiles());
    for (const profile of keepsTypes ? this.sampled.keys() : []) {
      const spec = profile.pick(notation, 0 as Mark, false);
      const isValue =
        profile.isText &&
        !/text|category/.test(spec.type) &&
        !(profile.holds & (profile.holds >> 1) & Holds.Bare);
      if (isValue)
        profile.limit = this.judges.make(
          spec.type === "fixed" ? { type: "float64" } : spec,
          notation,
          profile.isStrict,
        );
    }
  }

  /** Takes in what a reading with its options met, and returns the fields that had a value in it. */
  learn(surprise: Surprise): readonly Field[] {
    return this.absorb(surprise).map(({ source }) => source);
  }

  /** Whether the times of a column have said where they are. Its sample decides, if it had any. */
  hasOffset(key: string): boolean {
    const profile = this.byKey.get(key);
    return profile !== undefined && ((this.sampled?.get(profile) ?? profile.marks) & Mark.Offset) !== 0;
  }

  /** Whether a column is text only until some cell shows how to read it. No such cell would be a surprise. */
  get isUndecided(): boolean {
    const notation = this.notationOf(this.declared);
    return this.profiles().some(
      (profile) => profile.isUndecided && /text|category/.test(profile.pick(notation).type),
    );
  }

  notes(): Note[] {
    const { delimiter, decimal, thousands, header } = this.layout.options;
    const numbers = this.declared
      .filter((profile) => profile.pick(0).type === "float64")
      .reduce((all, { marks }) => all | marks, 0);
    const isUnclear =
      delimiter === ";" &&
      !decimal &&
      !thousands &&
      (numbers & (Mark.Grouped | Mark.OtherPoint)) === Mark.Grouped;
    return [
      ...(this.isRagged && !this.layout.options.ragged ? [Note.ShortRows] : []),
      ...(header &&
      this.declared.some(({ source }) => source.more?.optional && source.name === "" && source.from !== "")
        ? [Note.UnnamedFields]
        : []),
      ...(isUnclear && this.notationOf(this.declared) === 0 ? [Note.Thousands] : []),
      ...(delimiter === "," && NOTATIONS[this.notationOf(this.declared) - 1]?.[0].decimal
        ? [Note.DecimalComma]
        : []),
      ...(this.hasLine ? [Note.Line] : []),
    ];
  }

  /** @param withEvidence Whether the columns say what they were inferred from. */
  options(withEvidence: boolean): Partial<ColumnOptions> & { entries: [string, ColumnSpec][] } {
    const { format, delimiter, decimal } = this.layout.options;
    const profiles: (Profile | "line" | "message")[] = this.profiles();
    const notation = this.notationOf(this.declared);
    const marks =
      delimiter === ";" && !decimal && notation === 0
        ? this.declared.reduce((all, profile) => all | profile.marks, 0)
        : 0;
    const { messageAt = Infinity } = this.layout;
    const inner = new Set(this.misfit ? profiles.slice(this.outerCount) : []);
    const sampledCount = this.declared.length + (this.keys?.profiles()[0].length ?? 0);
    if (this.misfit) profiles.splice(this.misfit === "sample" ? messageAt : sampledCount, 0, MESSAGE);
    if (this.hasLine) profiles.push("line");
    const keys = keysOf(
      profiles.map((profile) => (typeof profile === "string" ? profile : profile.source.name)),
    );
    this.byKey = new Map();
    const entries = profiles.map((profile, n): [string, ColumnSpec] => {
      if (typeof profile === "string")
        return [
          keys[n],
          profile === "line" ? profile : keys[n] === MESSAGE ? "text" : { type: "text", from: MESSAGE },
        ];
      this.byKey.set(keys[n], profile);
      const { from, holds } = profile.source;
      const { more } = profile;
      const isFine =
        holds === "time" &&
        (profile.source.known
          ? profile.source.known.type === "time64"
          : format === "cri" || format === "docker");
      const picked: Spec = isFine ? { type: "time64" } : profile.pick(notation, marks);
      const spec = {
        ...picked,
        ...(from !== keys[n] && { from }),
        ...more,
        ...((inner.has(profile) || this.absent.has(profile)) && { optional: true }),
        ...(withEvidence && profile.isText && { evidence: this.evidenceOf(profile, picked) }),
      };
      return [keys[n], (Object.keys(spec).length > 1 ? spec : spec.type) as ColumnSpec];
    });
    return { ...NOTATIONS[notation - 1]?.[0], ...(this.isRagged && { ragged: true }), entries };
  }

  private get outerCount(): number {
    return (fieldsOf(this.layout.options.format)?.length ?? 1) - 1;
  }

  private profiles(): Profile[] {
    return [...this.declared, ...(this.keys?.profiles().flat() ?? [])];
  }

  private declare(source: Source): Profile {
    if (this.declared.length === MAX_TABLE_FIELDS)
      throw new ColumnError(
        this.judges.reporter.general(
          `The table has more than ${MAX_TABLE_FIELDS} fields, which are too many to keep. Give the option columns, and no lossless inference.`,
        ),
      );
    return this.declared[this.declared.push(new Profile(source, this.judges)) - 1];
  }

  private absorb(surprise: Surprise, profileOf = (key: string) => this.byKey.get(key)): Profile[] {
    if (surprise.kind === "cell") profileOf(surprise.key)?.store(0, surprise.bytes, 0, surprise.bytes.length);
    if (surprise.kind === "message" && this.isLossless && this.layout.messageAt !== undefined)
      this.misfit ??= this.sampled || this.layout.isMisfitLast ? "later" : "sample";
    if (surprise.kind === "width" && this.isLossless) {
      this.isRagged = true;
      for (const key of surprise.absent) this.absent.add(profileOf(key));
    }
    if (surprise.kind === "fields")
      return surprise.unread.map(
        (from) =>
          this.declared.find((known) => known.from === from) ??
          this.declare({ name: "", from, more: { optional: true } }),
      );
    const filled =
      surprise.kind === "keys"
        ? this.keys?.learn(surprise.bytes, (profile) => this.isRead.has(profile))
        : undefined;
    this.hasLine ||= surprise.kind === "record" || this.keys?.isOverfull === true;
    return filled ?? [];
  }

  private evidenceOf(profile: Profile, { type }: Spec): Evidence {
    const isEmpty = profile.filled === 0 && type === "text" && !profile.source.known;
    if (!this.judges.isJson || this.declared.includes(profile)) return { isEmpty };
    const objects = this.keys?.isWhole(profile) ? Holds.Object : profile.holds & Holds.Object;
    return {
      isEmpty,
      holds: type === "json" ? SCALARS | objects : profile.holds | Holds.Null | (isEmpty ? Holds.String : 0),
    };
  }

  /** The one other notation with which more columns are numbers than with any, or 0. */
  private notationOf(profiles: readonly Profile[]): number {
    const numbersIn = (n: number) =>
      new Set(
        profiles.filter(
          (profile) =>
            profile.pick(n).unit ||
            (isNumeric(profile.pick(n)) && (isNumeric(profile.pick(0)) || profile.marks & Mark.Amount)),
        ),
      );
    const [plain, ...others] =
      this.judges.notations.length > 1
        ? this.judges.notations.map((_, n) => ({ n, numbers: numbersIn(n) }))
        : [];
    const covers = (a: typeof plain, b: typeof plain) =>
      a.numbers.size > b.numbers.size && [...b.numbers].every((one) => a.numbers.has(one));
    const [best, ...rivals] = others
      .filter((other) => covers(other, plain))
      .sort((a, b) => b.numbers.size - a.numbers.size);
    // Two that read the same columns disagree only if a comma means another thing to each.
    const isRival = (other: typeof plain) =>
      [best, other].filter(({ n }) => NOTATIONS[n - 1][0].thousands === ",").length === 1 ||
      ![...other.numbers].every((one) => best.numbers.has(one));
    return best && rivals.every((other) => covers(best, other) || !isRival(other)) ? best.n : 0;
  }
}

/** Gives a suffix to each name that is empty or taken. */
function keysOf(names: readonly string[]): string[] {
  const given = new Set(names);
  const taken = new Set<string>();
  const suffixes = new Map<string, number>();
  return names.map((name, index) => {
    let key = name;
    for (
      let n = name ? (suffixes.get(name) ?? 2) : index + 1;
      key === "" || taken.has(key) || (key !== name && given.has(key));
      n++
    ) {
      key = `${name || "column"}_${n}`;
      suffixes.set(name, n);
    }
    taken.add(key);
    return key;
  });
}
