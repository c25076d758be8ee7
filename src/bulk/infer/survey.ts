// Finds the columns of an input whose format is known, by reading it into a profile for each field.

import type { Column, Spec } from "../read/columns/column.js";
import { type MakeColumn, makeColumn } from "../read/columns/kinds.js";
import { Notation } from "../read/columns/notation.js";
import type { Field } from "../read/formats/descriptor.js";
import type { Grammar } from "../read/formats/grammar.js";
import type { Path } from "../read/formats/key-tree.js";
import { bytesOfMember, Holds } from "../read/formats/members.js";
import { MESSAGE } from "../read/formats/message.js";
import { isLog, openGrammar } from "../read/formats/open.js";
import { fieldsOf } from "../read/formats/registry.js";
import { LineBuffer } from "../read/input/line-buffer.js";
import { Reporter } from "../read/reporter.js";
import type { ColumnOptions, ColumnPlace, ColumnSpec } from "../table/api.js";
import type { TextColumn } from "../table/text-columns.js";
import { Profile, type Source } from "./profile.js";
import type { Sample } from "./sample.js";

const MAX_FIELDS = 1000;
/** An object that lies deeper than this, or has a longer name, is one cell. */
const MAX_DEPTH = 32;
const MAX_NAME = 1000;

/** A format's options, and the fields that it declares. Those of the one with keys, if any, are still to be found. */
export interface Layout {
  readonly options: Partial<ColumnOptions>;
  readonly fields: readonly Source[];
}

interface Key {
  readonly path: Path;
  readonly profile: Profile;
  readonly children: Map<string | number, Key>;
}

/** A field inside a message needs that said if the format around it has the same name. */
export function placeInMessage(path: Path, outer: readonly Field[]): ColumnPlace {
  return outer.some(({ name }) => name === path[0]) ? [MESSAGE, ...path] : path.length > 1 ? path : path[0];
}

export class Survey {
  private readonly notation: Notation;
  private readonly judges = new Map<string, Column>();
  private readonly profiles: Profile[];
  /** The grammar with keys, and all the keys that it has shown. Those seen only in prose have no column. */
  private readonly grammar: Grammar | undefined;
  private readonly root = { path: [], children: new Map<string | number, Key>() };
  private readonly keys = new Set<Key>();
  private keyCount = 0;

  constructor(private readonly layout: Layout) {
    const { format, message = format } = layout.options;
    const quiet = { ...layout.options, columns: {}, exact: true, strict: false, onWarning() {} };
    const reporter = new Reporter(quiet, new LineBuffer(quiet));
    this.notation = new Notation(quiet, reporter, isLog(quiet));
    this.profiles = layout.fields.slice(0, MAX_FIELDS).map((source) => this.profileOf(source));
    if (isLog(quiet) && !fieldsOf(message)) this.grammar = openGrammar(message, reporter, []);
  }

  async read(sample: Sample): Promise<void> {
    const { grammar, layout, profiles } = this;
    const specs: Spec[] = profiles.map(() => ({ type: "text" }));
    if (grammar) specs.push(layout.options.message ? { type: "text", from: MESSAGE } : { type: "line" });
    if (specs.length === 0) return;
    const make: MakeColumn = (key, spec, notation) =>
      profiles[Number(key)] ?? makeColumn(key, spec, notation);
    for await (const batch of sample.batches(
      { ...layout.options, strict: false, columns: { ...(specs as object) } },
      make,
    )) {
      const { bytes, offsets, length = 0 } = (batch.columns[profiles.length] ?? {}) as TextColumn;
      for (let row = 0; row < length; row++) this.visit(this.root, bytes, offsets[row], offsets[row + 1]);
    }
  }

  columns(): [string, ColumnSpec][] {
    const { format, delimiter, decimal } = this.layout.options;
    const leaves = [...this.keys].filter(
      ({ children, profile }) => children.size === 0 || profile.holds & ~(Holds.Object | Holds.Null),
    );
    const profiles = [...this.profiles, ...leaves.map(({ profile }) => profile)].slice(0, MAX_FIELDS);
    const marks =
      delimiter === ";" && !decimal ? profiles.reduce((all, profile) => all | profile.marks, 0) : 0;
    return keysOf(profiles.map(({ key }) => key)).map((key, n) => {
      const { from, holds, more } = profiles[n].source;
      const isFine = holds === "time" && (format === "cri" || format === "docker");
      const spec = {
        ...(isFine ? { type: "time64" } : profiles[n].pick(marks)),
        ...(from !== key && { from }),
        ...more,
      };
      return [key, (Object.keys(spec).length > 1 ? spec : spec.type) as ColumnSpec];
    });
  }

  private profileOf(source: Source): Profile {
    return new Profile(source, this.notation, (spec) => {
      const key = JSON.stringify(spec);
      if (!this.judges.has(key)) this.judges.set(key, makeColumn("", spec, this.notation));
      return this.judges.get(key) as Column;
    });
  }

  /** Gives each member of a record, or of an object in it, to its key's profile. */
  private visit(
    { path, children }: Omit<Key, "profile">,
    bytes: Uint8Array,
    start: number,
    end: number,
  ): void {
    const members = [...(this.grammar?.membersOf?.(bytes, start, end) ?? [])];
    const isFlag = ([, { holds }]: (typeof members)[0]) => holds === Holds.Flag;
    const isProse =
      members.length > 0 && isFlag(members[0]) && 2 * members.filter(isFlag).length > members.length;
    for (const [step, member] of members) {
      if (!children.has(step) && this.keyCount < (isProse ? 1 : 3) * MAX_FIELDS)
        children.set(step, this.keyAt([...path, step]));
      const key = children.get(step);
      if (!key) continue;
      if (!isProse) this.keys.add(key);
      if (!isProse || member.holds !== Holds.Flag) key.profile.holds |= member.holds;
      if (member.holds & (Holds.Null | Holds.Flag)) continue;
      const value = bytesOfMember(bytes, member);
      key.profile.store(0, value, 0, value.length);
      if (member.holds === Holds.Object && key.path.length < MAX_DEPTH && key.profile.key.length < MAX_NAME)
        this.visit(key, bytes, member.start, member.end);
    }
  }

  private keyAt(path: Path): Key {
    const { format, message } = this.layout.options;
    const from = placeInMessage(path, (message && fieldsOf(format)) || []);
    this.keyCount++;
    return { path, profile: this.profileOf({ name: path.join("."), from }), children: new Map() };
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
