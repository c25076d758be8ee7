// The tree of the wanted keys, which JSON Lines and logfmt share. A node is the index of its first word.

import { Ascii } from "../../../ascii.js";
import { decodeUtf8 } from "../../../text.js";
import { encodeUtf8 } from "../../../utf8.js";
import { NO_BYTES, withRoom } from "../../bytes.js";
import { Keyed, KeyHash, Node } from "../../kernel/settings/keyed.js";
import { isUtf8 } from "../../utf8.js";
import { roomToRewrite } from "../spans.js";
import { Settings } from "./settings.js";
import { unescape } from "./unescape.js";

export const NOT_WANTED = 0;
export type Path = readonly (string | number)[];

/** A node's table has at least this many places for each child, so that most searches look at one. */
const SPREAD = 4;

interface Branch {
  readonly children: Map<string | number, Branch>;
  isWanted: boolean;
  node: number;
}

/**
 * The top bits of the kernel's `hashOf`. All 32 would be boxed in Chrome.
 * A negative length is `~index`, for an element of an array.
 */
function placeOf(bytes: Uint8Array, start: number, length: number, shift: number): number {
  let hash = Math.imul(length, KeyHash.Factor);
  for (let at = 0; at < length; at += 4) {
    let word = 0;
    for (let n = Math.min(length - at, 4) - 1; n >= 0; n--) word = (word << 8) | bytes[start + at + n];
    hash = Math.imul((hash >>> KeyHash.Fold) ^ hash ^ word, KeyHash.Factor);
  }
  return hash >>> shift;
}

export class KeyTree {
  readonly settings: Settings;
  /** The slot of each path. */
  readonly slots: readonly number[];
  /** The kernel compares a key as it is written, so it cannot find one that is repaired to U+FFFD. */
  readonly fitsKernel: boolean;
  private key: Uint8Array = NO_BYTES;

  constructor(paths: readonly Path[]) {
    const words: number[] = Array(Keyed.Root).fill(0);
    const newBranch = (): Branch => ({
      children: new Map(),
      isWanted: false,
      node: words.push(...Array(Node.Size).fill(0)) - Node.Size,
    });
    const root = newBranch();
    const ends = paths.map((path) => {
      let branch = root;
      for (const step of path) {
        if (!branch.children.has(step)) branch.children.set(step, newBranch());
        branch = branch.children.get(step) as Branch;
      }
      branch.isWanted = true;
      return branch;
    });

    const texts: number[] = [];
    const nodesEnd = words.length;
    const place = ({ children, isWanted, node }: Branch) => {
      const bits = Math.max(32 - Math.clz32(SPREAD * children.size), 1);
      const table = words.length;
      for (let n = 0; n < 1 << bits; n++) words.push(NOT_WANTED);
      words[node + Node.Table] = table;
      words[node + Node.Shift] = 32 - bits;
      words[node + Node.FirstSlot] = words[Keyed.Slots];
      words[node + Node.Slot] = isWanted ? words[Keyed.Slots]++ : -1;
      for (const [step, child] of children) {
        const key = typeof step === "string" ? encodeUtf8(step) : NO_BYTES;
        const length = typeof step === "string" ? key.length : ~step;
        let at = placeOf(key, 0, length, 32 - bits);
        while (words[table + at] !== NOT_WANTED) at = (at + 1) & ((1 << bits) - 1);
        words[table + at] = child.node;
        words[node + Node.Lengths] |= 1 << length;
        words[node + Node.Edges] |= 1 << ((key[0] ?? Ascii.Quote) + (key.at(-1) ?? Ascii.Quote));
        words[child.node + Node.Length] = length;
        words[child.node + Node.Key] = texts.length;
        for (const byte of key) texts.push(byte);
        place(child);
      }
      words[node + Node.SlotsEnd] = words[Keyed.Slots];
    };
    place(root);
    for (let node: number = Keyed.Root; node < nodesEnd; node += Node.Size)
      words[node + Node.Key] += 4 * words.length;
    this.settings = new Settings(words, texts);
    this.settings.words[Keyed.Bytes] = this.settings.bytes.length;
    this.fitsKernel =
      this.settings.fitsKernel && !decodeUtf8(Uint8Array.from(texts), 0, texts.length).includes("\ufffd");
    this.slots = ends.map(({ node }) => words[node + Node.Slot]);
  }

  get slotCount(): number {
    return this.settings.words[Keyed.Slots];
  }

  /** The child of a node with the key that is written in a range, or `NOT_WANTED`. */
  findKey(node: number, bytes: Uint8Array, start: number, end: number, hasEscapes: boolean): number {
    if (!hasEscapes && isUtf8(bytes, start, end)) return this.findChild(node, bytes, start, end - start);
    this.key = withRoom(this.key, roomToRewrite(end - start));
    return this.findChild(node, this.key, 0, unescape(this.key, 0, bytes, start, end));
  }

  /** A negative length is `~index`, for an element of an array. */
  findChild(node: number, bytes: Uint8Array, start: number, length: number): number {
    const { words, bytes: texts } = this.settings;
    if (((words[node + Node.Lengths] >> length) & 1) === 0) return NOT_WANTED;
    const shift = words[node + Node.Shift];
    for (let at = placeOf(bytes, start, length, shift); ; at = (at + 1) & (-1 >>> shift)) {
      const child = words[words[node + Node.Table] + at];
      if (child === NOT_WANTED) return child;
      if (words[child + Node.Length] !== length) continue;
      let i = 0;
      while (i < length && texts[words[child + Node.Key] + i] === bytes[start + i]) i++;
      if (i >= length) return child;
    }
  }
}
