// Checks that a line is one object or array that `JSON.parse` would accept, and notes the wanted values in it.

import { Ascii, isLineEnd } from "../../../../ascii.js";
import { ErrorCode } from "../../../../errors.js";
import { Fast } from "../../../../range.js";
import { countLines, skipBlanks } from "../../../bytes.js";
import { Keyed, Node } from "../../../kernel/settings/keyed.js";
import { excerpt } from "../../../table/problem.js";
import { Cell, Row } from "../../spans.js";
import { Fit, type Misfit } from "../grammar.js";
import { type KeyTree, NOT_WANTED } from "../key-tree.js";
import { setValue } from "../unescape.js";
import { BAD, skipBare, skipNonFinite, skipSpace, skipString, string } from "./tokens.js";

export const MAX_DEPTH = 1000;
/** Besides `BAD`, what a walk gives in place of an index. */
const SHORT = -2;
const TOO_DEEP = -3;
const NO_OPENER = -4;
const PRETTY = /^\s*([[{]\s*$|[}\]],?\s*$|"[^"]*"\s*:)/;

export class JsonWalker {
  readonly row: Row;
  /** The range of each slot's value as it is written. */
  readonly valueStarts: Int32Array;
  readonly valueEnds: Int32Array;
  /** For each depth: the node of the open value, where it starts, and the index of its next element. */
  private readonly nodes = new Int32Array(MAX_DEPTH);
  private readonly starts = new Int32Array(MAX_DEPTH);
  private readonly indexes = new Int32Array(MAX_DEPTH);
  /** The start of the last token that a walk came to. */
  private reached = 0;
  /** What the last walk gave. */
  private closed = 0;
  isFirstAnArray: boolean | undefined;
  /** Whether a bare `NaN` is a value, and whether the last record had one. */
  takesNonFinite = false;
  hasNonFinite = false;
  /** Gets the first wanted key that a record has twice, if its end is 0. */
  repeated: { start: number; end: number } | undefined;
  /** The number of the walk, and of the last that met each node. */
  private walks = 0;
  private readonly metIn: Int32Array;

  /**
   * @param makesValues Whether a string loses its escapes and is repaired, or stays as it is written.
   * @param unread Gets the key of the first value that no column reads, if its end is 0.
   * @param spansLines Whether a record ends with its value, and not with its line.
   */
  constructor(
    private readonly keys: KeyTree,
    private readonly makesValues: boolean,
    private readonly unread?: { start: number; end: number },
    moreSlots = 0,
    private readonly spansLines = false,
  ) {
    this.row = new Row(keys.slotCount + moreSlots);
    this.metIn = new Int32Array(keys.settings.words.length);
    this.valueStarts = new Int32Array(keys.slotCount);
    this.valueEnds = new Int32Array(keys.slotCount);
  }

  explain(bytes: Uint8Array, start: number, end: number): Misfit {
    if (this.closed === TOO_DEEP)
      return { cause: `nests deeper than ${MAX_DEPTH} levels.`, code: ErrorCode.ErrRange };
    if (!this.spansLines && PRETTY.test(excerpt(bytes, start, end))) {
      return {
        cause: {
          text: 'is only part of a value, as in pretty-printed JSON. To read that, set the option format to "json".',
          fix: { format: "json" },
        },
      };
    }
    if (this.closed === NO_OPENER) return { cause: "holds no JSON object or array." };
    if (this.reached >= end) return { cause: "ends before its JSON does." };
    return { cause: `is not valid JSON, from ${JSON.stringify(excerpt(bytes, this.reached, end))} on.` };
  }

  /** As in `Grammar`. */
  read(bytes: Uint8Array, start: number, lineEnd: number, limit: number): Fit {
    const { row } = this;
    const first = skipBlanks(bytes, start, lineEnd);
    const isOpener = (bytes[first] | Ascii.LowerBit) === Ascii.OpenBrace;
    // To JSON a lone CR is a space, so a value that is still open goes on after one.
    this.closed = isOpener ? this.walk(bytes, first, limit) : NO_OPENER;
    if (this.closed < 0) return this.closed === SHORT ? Fit.Open : Fit.No;
    this.reached = this.spansLines ? this.closed : skipBlanks(bytes, this.closed, limit);
    if (!this.spansLines && this.reached < limit && !isLineEnd(bytes[this.reached])) return Fit.No;
    this.isFirstAnArray ??= bytes[first] === Ascii.OpenBracket;
    row.stop = this.reached;
    row.lineEnds = row.stop > lineEnd || this.spansLines ? countLines(bytes, start, row.stop) : 0;
    return Fit.Yes;
  }

  /** Checks the value at `start`, notes the wanted ones within it, and returns its end. */
  private walk(bytes: Uint8Array, start: number, end: number): number {
    const { indexes, nodes, starts } = this;
    this.walks = (this.walks + 1) & Fast.Index;
    this.hasNonFinite = false;
    let depth = 0;
    let node: number = Keyed.Root;
    let keyStart = 0;
    let keyStop = 0;
    for (let i = start; ; ) {
      this.reached = i;
      if (i === end) return SHORT;
      const first = i;
      let isOpening = false;
      if ((bytes[i] | Ascii.LowerBit) === Ascii.OpenBrace) {
        if (depth === MAX_DEPTH) return TOO_DEEP;
        nodes[depth] = node;
        starts[depth] = first;
        indexes[depth++] = 0;
        i = skipSpace(bytes, i + 1, end, this.spansLines);
        isOpening = i < end && bytes[i] !== bytes[first] + 2;
      } else {
        i = bytes[i] === Ascii.Quote ? skipString(bytes, i, end) : skipBare(bytes, i, end);
        if (i === BAD && this.takesNonFinite) {
          i = skipNonFinite(bytes, first, end);
          this.hasNonFinite = true;
        }
        if (i === BAD) return BAD;
        if (node !== NOT_WANTED) this.note(node, bytes, first, i);
      }
      if (this.unread?.end === 0 && !isOpening && this.isUnread(node, depth, bytes, first)) {
        this.unread.start = keyStop > 0 ? keyStart : first;
        this.unread.end = keyStop > 0 ? keyStop : i;
      }

      while (!isOpening) {
        this.reached = i = skipSpace(bytes, i, end, this.spansLines);
        if (i === end) return SHORT;
        if (bytes[i++] === Ascii.Comma) break;
        if (bytes[i - 1] !== bytes[starts[--depth]] + 2) return BAD;
        if (depth === 0) return i;
        if (nodes[depth] !== NOT_WANTED) this.note(nodes[depth], bytes, starts[depth], i);
      }

      const parent = nodes[depth - 1];
      this.reached = i = skipSpace(bytes, i, end, this.spansLines);
      if (i === end) return SHORT;
      if (bytes[starts[depth - 1]] === Ascii.OpenBracket) {
        node = parent === NOT_WANTED ? parent : this.keys.findChild(parent, bytes, i, ~indexes[depth - 1]++);
        continue;
      }
      const keyEnd = skipString(bytes, i, end);
      if (keyEnd === BAD) return BAD;
      keyStart = i + 1;
      keyStop = keyEnd - 1;
      node =
        parent === NOT_WANTED
          ? parent
          : this.keys.findKey(parent, bytes, i + 1, keyEnd - 1, string.hasEscapes);
      if (node !== NOT_WANTED) this.meet(node, keyStart, keyStop);
      this.reached = i = skipSpace(bytes, keyEnd, end, this.spansLines);
      if (i === end) return SHORT;
      if (bytes[i] !== Ascii.Colon) return BAD;
      i = skipSpace(bytes, i + 1, end, this.spansLines);
    }
  }

  /** Whether no column reads the value at `first`, which has no members, or any value that is open around it. */
  private isUnread(node: number, open: number, bytes: Uint8Array, first: number): boolean {
    const { words } = this.keys.settings;
    const isAudited = words[Keyed.IsAudited] === 1;
    const isEmpty = (bytes[first] | Ascii.LowerBit) === Ascii.OpenBrace;
    const isNull = bytes[first] === Ascii.LowerN;
    if (isAudited ? isNull && node !== NOT_WANTED : isNull || isEmpty) return false;
    const depth = open - +isEmpty;
    if (depth === 0 || (node !== NOT_WANTED && words[node + Node.Slot] >= 0)) return false;
    for (let n = depth - 1; n > 0; n--) {
      const at = this.nodes[n];
      if (at === NOT_WANTED || words[at + Node.Slot] < 0) continue;
      return isAudited && words[at + Node.Lengths] !== 0 && bytes[this.starts[n]] === Ascii.OpenBrace;
    }
    return true;
  }

  /** The last duplicate of a key wins, with all that lies inside it. */
  private meet(node: number, keyStart: number, keyStop: number): void {
    const { metIn, repeated, walks } = this;
    if (metIn[node] === walks && repeated?.end === 0) {
      repeated.start = keyStart;
      repeated.end = keyStop;
    }
    metIn[node] = walks;
    const { words } = this.keys.settings;
    for (let slot = words[node + Node.FirstSlot]; slot < words[node + Node.SlotsEnd]; slot++)
      this.row.cells[slot] = Cell.Absent;
  }

  private note(node: number, bytes: Uint8Array, start: number, end: number): void {
    const slot = this.keys.settings.words[node + Node.Slot];
    if (slot < 0) return;
    this.valueStarts[slot] = start;
    this.valueEnds[slot] = end;
    if (bytes[start] === Ascii.Quote && !this.makesValues) this.row.set(slot, start + 1, end - 1);
    else if (bytes[start] === Ascii.Quote) setValue(this.row, slot, start + 1, end - 1, string.hasEscapes);
    else if (bytes[start] === Ascii.LowerN) this.row.cells[slot] = Cell.Null;
    else setValue(this.row, slot, start, end, false);
  }
}
