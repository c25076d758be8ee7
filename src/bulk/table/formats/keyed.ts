// What JSON Lines and logfmt share: the tree of the wanted keys, and the doubt about one that no line has.

import { encodeUtf8 } from "../../../utf8.js";
import { NO_BYTES, withRoom } from "../../bytes.js";
import { Address, Stride } from "../../kernel/memory.js";
import { Keyed, Node } from "../../kernel/settings.js";
import { isUtf8 } from "../../utf8.js";
import type { ColumnOptions } from "../api.js";
import type { LineBuffer } from "../input/line-buffer.js";
import { Doubt, type Reporter } from "../reporter.js";
import { type Block, Cell, roomToRewrite, type Wanted } from "../spans.js";
import { Outcome } from "./format.js";
import { assemble, LogFormat, type Settings } from "./log.js";
import { unescape } from "./unescape.js";

export const NOT_WANTED = 0;
export type Path = readonly (string | number)[];

interface Branch {
  readonly children: Map<string | number, Branch>;
  isWanted: boolean;
  /** The index of its words. */
  node: number;
}

function compileKeys(paths: readonly Path[]): Settings {
  const newBranch = (): Branch => ({ children: new Map(), isWanted: false, node: Keyed.Root });
  const root = newBranch();
  let count = 1;
  const ends = paths.map((path) => {
    let branch = root;
    for (const step of path) {
      if (!branch.children.has(step)) {
        branch.children.set(step, newBranch());
        count++;
      }
      branch = branch.children.get(step) as Branch;
    }
    branch.isWanted = true;
    return branch;
  });

  const words: number[] = Array(Keyed.Root + count * Node.Size).fill(0);
  const texts: number[] = [];
  let free = Keyed.Root + Node.Size;
  const place = ({ children, isWanted, node }: Branch) => {
    words[node + Node.FirstSlot] = words[Keyed.Slots];
    words[node + Node.Slot] = isWanted ? words[Keyed.Slots]++ : -1;
    words[node + Node.FirstChild] = free;
    for (const [step, child] of children) {
      const key = typeof step === "string" ? encodeUtf8(step) : NO_BYTES;
      child.node = free;
      words[free + Node.Length] = typeof step === "string" ? key.length : ~step;
      words[free + Node.Key] = 4 * words.length + texts.length;
      words[node + Node.Lengths] |= 1 << words[free + Node.Length];
      for (const byte of key) texts.push(byte);
      free += Node.Size;
    }
    words[node + Node.ChildrenEnd] = free;
    children.forEach(place);
    words[node + Node.SlotsEnd] = words[Keyed.Slots];
  };
  place(root);
  return assemble(
    ends.map(({ node }) => words[node + Node.Slot]),
    words,
    texts,
  );
}

export abstract class KeyedFormat extends LogFormat {
  /** The slots whose keys no line has had yet. */
  private readonly unseen: number[];
  private hasRows = false;
  private key: Uint8Array = NO_BYTES;

  constructor(
    options: ColumnOptions,
    lines: LineBuffer,
    reporter: Reporter,
    private readonly wanted: readonly Wanted[],
    paths: readonly Path[],
  ) {
    super(options, lines, reporter, compileKeys(paths));
    this.unseen = [...new Set(this.slots)];
  }

  override read(): Outcome {
    const outcome = super.read();
    this.hasRows ||= outcome === Outcome.Row;
    for (let n = this.unseen.length - 1; n >= 0 && outcome === Outcome.Row; n--) {
      if (this.row.cells[this.unseen[n]] !== Cell.Absent) this.see(n);
    }
    return outcome;
  }

  override split(block: Block, start: number, end: number, maxRows: number): number {
    const rows = super.split(block, start, end, maxRows);
    this.hasRows ||= rows > 0;
    for (let n = this.unseen.length - 1; n >= 0; n--) {
      const cells = block.cellsOf(this.unseen[n]);
      let row = 0;
      while (row < rows && block.kernel.word(cells + row * Stride.Pairs) === Address.Absent) row++;
      if (row < rows) this.see(n);
    }
    return rows;
  }

  override finish(): void {
    const unseen = new Set(this.unseen);
    const absent = this.wanted.filter((_, n) => unseen.has(this.slots[n]));
    if (!this.hasRows || absent.length === 0) return;
    const keys = absent.slice(0, 20).map(({ from }) => JSON.stringify(from));
    const message = `No line had the key ${keys.join(" or ")}, so every cell of its column is missing. ${this.adviseOnKeys()}`;
    this.reporter.doubtAll(Doubt.AbsentKey, this.reporter.general(message, absent[0].key));
  }

  protected abstract adviseOnKeys(): string;

  /** The child of a node whose key is in the input, or `NOT_WANTED`. */
  protected findKey(node: number, start: number, end: number, hasEscapes: boolean): number {
    const { bytes } = this.lines;
    if (!hasEscapes && isUtf8(bytes, start, end)) return this.findChild(node, bytes, start, end - start);
    this.key = withRoom(this.key, roomToRewrite(end - start));
    return this.findChild(node, this.key, 0, unescape(this.key, 0, bytes, start, end));
  }

  /** A negative length is `~index`, for an element of an array. */
  protected findChild(node: number, bytes: Uint8Array, start: number, length: number): number {
    const { words, bytes: texts } = this.settings;
    for (
      let child = words[node + Node.FirstChild];
      child < words[node + Node.ChildrenEnd];
      child += Node.Size
    ) {
      if (words[child + Node.Length] !== length) continue;
      let i = 0;
      while (i < length && texts[words[child + Node.Key] + i] === bytes[start + i]) i++;
      if (i >= length) return child;
    }
    return NOT_WANTED;
  }

  private see(n: number): void {
    this.unseen[n] = this.unseen[this.unseen.length - 1];
    this.unseen.pop();
  }
}
