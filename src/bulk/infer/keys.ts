// The keys that the records of JSON or logfmt have had, each with its profile.

import { Holds } from "../kernel/settings/keyed.js";
import type { Field } from "../read/formats/descriptor.js";
import type { Grammar } from "../read/formats/grammar.js";
import type { Path } from "../read/formats/key-tree.js";
import { bytesOfMember, MAX_MEMBERS, type Member } from "../read/formats/members.js";
import { MESSAGE } from "../read/formats/message.js";
import type { ColumnPlace } from "../table/api.js";
import type { Judges } from "./judges.js";
import { placeId } from "./names.js";
import { Profile } from "./profile.js";
import type { Source } from "./types.js";

export const MAX_FIELDS = 1000;
/** An object that lies deeper than this, or has a longer name, is one cell. */
const MAX_DEPTH = 32;
const MAX_NAME = 1000;
const NO_VALUE = Holds.Null | Holds.Flag;

interface Parent {
  readonly path: Path;
  readonly children: Map<string | number, Key>;
}

interface Key extends Parent {
  readonly profile: Profile;
}

/** The place of a field inside a message. It starts with `message` if the outer format has a field of the same name. */
export function placeInMessage(path: Path, outer: readonly Field[]): ColumnPlace {
  return outer.some(({ name }) => name === path[0]) ? [MESSAGE, ...path] : path.length > 1 ? path : path[0];
}

export class Keys {
  /** Whether some key has no column, because there are too many. */
  isOverfull = false;
  private readonly root: Parent = { path: [], children: new Map() };
  /** Both sets are in the order of the columns. `listed` lacks the keys that were only words of a sentence. */
  private readonly listed = new Set<Key>();
  private readonly all = new Set<Key>();
  /** The objects that are one cell. */
  private readonly wholes = new Set<Profile>();
  /** The keys that had a column when the sample ended. */
  private sampled: readonly Key[] | undefined;

  /** @param outer The fields of the format around a message. */
  constructor(
    private readonly grammar: Grammar,
    private readonly judges: Judges,
    private readonly outer: readonly Field[],
    private readonly room: number,
  ) {}

  /** The profiles that have columns: first those that the sampled rules give one, and then the others. */
  profiles(): [sampled: Profile[], others: Profile[]] {
    const first = new Set((this.sampled ?? this.sampledLeaves()).filter((key) => this.all.has(key)));
    const others = this.judges.mode.keepsAllFields
      ? [...this.all].filter((key) => !first.has(key) && isLeaf(key))
      : [];
    return [
      [...first].slice(0, this.room).map(({ profile }) => profile),
      others.map(({ profile }) => profile),
    ];
  }

  /** Gives a key its column before any record has it. */
  seed(source: Source): void {
    const path = [source.from].flat();
    let parent = this.root;
    for (const [n, step] of path.entries()) {
      const key =
        parent.children.get(step) ??
        this.add(path.slice(0, n + 1), n + 1 === path.length ? source : undefined);
      parent.children.set(step, key);
      this.listed.add(key);
      if (n + 1 === path.length && source.known?.type === "json") this.makeWhole(key);
      parent = key;
    }
  }

  endSample(): void {
    this.sampled = this.sampledLeaves();
  }

  /** Whether the value of this profile's key may be an object with keys that have no column. */
  isWhole(profile: Profile): boolean {
    return this.wholes.has(profile);
  }

  /** Gives each value of a record to its key's profile, unless a reading does so itself. */
  learn(bytes: Uint8Array, isRead?: ReadonlySet<Profile>): void {
    const count = this.all.size;
    this.visit(this.root, bytes, 0, bytes.length, (profile, member) => {
      if (member.holds & NO_VALUE || isRead?.has(profile)) return;
      const cell = bytesOfMember(bytes, member);
      profile.store(0, cell, 0, cell.length);
    });
    if (this.judges.mode.keepsAllFields && this.all.size > Math.max(count, this.room)) this.makeRoom();
  }

  /** The names of a record's values that have none of these places. */
  unreadIn(bytes: Uint8Array, places: ReadonlySet<string>): string[] {
    const namesIn = (path: Path, parent: Parent | undefined, start: number, end: number): string[] =>
      [...(this.grammar.membersOf?.(bytes, start, end) ?? [])].flatMap(([step, member]) => {
        const [own, key] = [[...path, step], parent?.children.get(step)];
        const isRead = places.has(placeId(placeInMessage(own, this.outer)));
        const isWhole =
          own.length === MAX_DEPTH || (isRead && key !== undefined && this.wholes.has(key.profile));
        if (member.holds === Holds.Object && !isWhole) return namesIn(own, key, member.start, member.end);
        return isRead || member.holds === Holds.Null ? [] : [own.join(".")];
      });
    return namesIn([], this.root, 0, bytes.length);
  }

  private sampledLeaves(): Key[] {
    return [...this.listed].filter(
      ({ children, profile }) =>
        children.size === 0 || profile.holds & ~(Holds.Object | Holds.EmptyObject | Holds.Null),
    );
  }

  private visit(
    { path, children }: Parent,
    bytes: Uint8Array,
    start: number,
    end: number,
    give: (profile: Profile, member: Member) => void,
  ): void {
    const members = [...(this.grammar.membersOf?.(bytes, start, end) ?? [])];
    const isFlag = ([, { holds }]: (typeof members)[0]) => holds === Holds.Flag;
    const isProse =
      members.length > 0 && isFlag(members[0]) && 2 * members.filter(isFlag).length > members.length;
    const { keepsAllFields } = this.judges.mode;
    const most = keepsAllFields ? Infinity : (isProse ? 1 : 3) * MAX_FIELDS;
    for (const [step, member] of members) {
      if (!children.has(step) && !this.isOverfull && this.all.size < most)
        children.set(step, this.add([...path, step]));
      const key = children.get(step);
      if (!key) continue;
      const { profile } = key;
      if (!isProse) this.listed.add(key);
      if (member.holds & NO_VALUE || profile.limits.length === 0)
        if (keepsAllFields || !isProse || member.holds !== Holds.Flag) profile.hold(member.holds);
      // The start of an object is enough to show that it is no number or time.
      give(
        profile,
        member.holds === Holds.Object
          ? { ...member, end: Math.min(member.end, member.start + MAX_NAME) }
          : member,
      );
      if (member.holds !== Holds.Object || this.wholes.has(profile)) continue;
      if (this.all.size > MAX_MEMBERS) this.makeWhole(key);
      else this.visit(key, bytes, member.start, member.end, give);
    }
  }

  private add(path: Path, source?: Source): Key {
    const profile = new Profile(
      source ?? { name: path.join("."), from: placeInMessage(path, this.outer) },
      this.judges,
      true,
    );
    const key = { path, profile, children: new Map() };
    this.all.add(key);
    if (path.length === MAX_DEPTH || profile.source.name.length >= MAX_NAME) this.makeWhole(key);
    return key;
  }

  private makeWhole(key: Key): void {
    this.forgetChildren(key);
    this.wholes.add(key.profile);
    this.judges.changes++;
  }

  private forgetChildren({ children }: Parent, kept = 0): void {
    for (const [step, child] of [...children].slice(kept)) {
      this.forgetChildren(child);
      children.delete(step);
      this.all.delete(child);
      this.listed.delete(child);
    }
  }

  /** The objects with the most keys become one cell each, until the rest fit. Then the last keys go. */
  private makeRoom(): void {
    const countIn = (key: Key): number =>
      [...key.children.values()].reduce((sum, child) => sum + countIn(child), +isLeaf(key));
    let excess = [...this.all].filter(isLeaf).length - this.room;
    for (const key of excess > 0 ? [...this.all].sort((a, b) => b.children.size - a.children.size) : []) {
      if (excess <= 0 || !this.all.has(key) || countIn(key) < 2) continue;
      excess -= countIn(key) - 1;
      this.makeWhole(key);
    }
    if (excess <= 0) return;
    this.isOverfull = true;
    this.forgetChildren(this.root, this.room);
  }
}

function isLeaf({ children, profile }: Key): boolean {
  return children.size === 0 || (profile.holds & ~(Holds.Object | Holds.Null)) !== 0;
}
