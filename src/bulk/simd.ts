// Starts the kernel, and moves bytes in and out of it.

import { Ascii } from "../ascii.js";
import { HIGH_HALF } from "../math/binary.js";
import { unpack } from "../packed.js";
import { MONTH_INDEX, MONTHS, WEEKDAY_INDEX, WEEKDAYS } from "../time/names.js";
import { isFloat, isSigned, sizeOf, Type } from "./arrays.js";
import { viewOf } from "./bytes.js";
import { gradeOf, sizeOfGrade } from "./grades.js";
import { Address } from "./kernel/memory.js";
import type { GrammarKind } from "./kernel/settings/grammar.js";
import { COMMON_ZONES } from "./zone-names.js";

/** The build replaces these with the packed kernel, its size and its hash. */
declare const KERNEL_PACKED: string;
declare const KERNEL_SIZE: number;
declare const KERNEL_ID: string;

/** The kernel as one thread hands it to another. They then share its machine code. */
export interface CompiledKernel {
  /** A `WebAssembly.Module`, which a user's TypeScript may not know. */
  readonly module: object;
  readonly id: string;
}

/**
 * The kernel's exports. Each conversion reads `count` cells at a `stride`, writes to `Address.Values`, and
 * returns how many cells it left unsettled. Their indexes are at `Address.Odd`, in order.
 */
interface Exports {
  memory: { buffer: ArrayBuffer };
  /** Counts and lists the cells between separators and line feeds, at `Stride.Shared`. It gives -1 for an empty one. */
  splitTight(end: number, separator: number): number;
  /** The same for any list, at `Stride.Pairs`. It gives -1 for an empty field or a blank within one. */
  splitLoose(end: number, separator: number): number;
  /**
   * Each tokenizer reads whole lines with the settings at `Address.Settings`, and returns how many rows are
   * ordinary. It leaves each slot's cells `pitch` bytes apart, each row's start and then their end at
   * `Address.Rows`, and a `Status`.
   */
  splitCsv(start: number, end: number, maxRows: number, pitch: number): number;
  /** A line that starts with the byte `comment` is not ordinary. */
  splitLines(
    kind: GrammarKind,
    start: number,
    end: number,
    maxRows: number,
    pitch: number,
    comment: number,
  ): number;
  splitEntries(
    kind: GrammarKind,
    start: number,
    end: number,
    maxRows: number,
    pitch: number,
    comment: number,
  ): number;
  /** For JSON whose records need not be lines. */
  splitRecords(
    start: number,
    end: number,
    maxRows: number,
    pitch: number,
    isInArray: boolean,
    isFlat: boolean,
  ): number;
  /** Reads the cells at `source` as lines, into so many `slots` from `cells` on. */
  splitCells(
    kind: GrammarKind,
    source: number,
    rows: number,
    cells: number,
    pitch: number,
    slots: number,
  ): number;
  keepWholeMessages(rows: number, pitch: number, waiting: number, isDocker: boolean): number;
  /** Gives each row a cell with its whole record. */
  listRecords(cells: number, rows: number): void;
  findSwallower(rows: number, delimiter: number, width: number): number;
  /** These four rewrite the cells in the list at `Address.Escaped`. */
  dropReturns(rows: number, pitch: number): number;
  unescapeCells(): void;
  unescapeDumpCells(): void;
  undoubleCells(quote: number, hasEscapes: boolean): void;
  countLines(start: number, end: number): number;
  clear(address: number, size: number): void;
  /**
   * Puts the cells at `Address.Marks`, fills in `Address.Valid`, and returns how many changed. A value loses its
   * blanks, and becomes a zero if it is missing. A text that is missing becomes absent.
   */
  trimCells(cells: number, count: number, spellings: number, isText: boolean): number;
  /** Takes each value with the bytes at `Address.Work` for missing. */
  dropValue(count: number, size: number): void;
  /** Turns the floats that were missing into NaN. */
  markMissing(count: number, size: number): void;
  /** 1 if whole lines are valid UTF-8. It may give 0 for a fault just outside them. */
  isSurelyUtf8(start: number, end: number): number;
  convertInts(
    cells: number,
    stride: number,
    count: number,
    size: number,
    signBits: number,
    point: number,
    warnsOfThousands: boolean,
  ): number;
  convertFloats(cells: number, stride: number, count: number, size: number, point: number): number;
  convertFixed(cells: number, count: number, scale: number, point: number, rounds: boolean): number;
  convertBools(cells: number, stride: number, count: number): number;
  /** A time with no offset takes it from the `periods` at `Address.Settings`. */
  convertTimes(cells: number, count: number, forms: number, periods: number, asNanos: boolean): number;
  convertDurations(cells: number, count: number, bareScale: number, point: number): number;
  toMillis(count: number, roundsDown: boolean): void;
  toDays(count: number): void;
  /** Lists at `Address.Work` the converted numbers that may not be exact, and returns how many they are. */
  findUnsure(cells: number, count: number, isFloat: boolean, point: number, checksRounding: boolean): number;
  /** The first later row whose time is written otherwise than this row's, or `count`. */
  skipAlike(cells: number, row: number, count: number): number;
  /** Leaves the cells whose bytes, or whose outline, their owner has not had. */
  findNovel(cells: number, count: number, owner: number, isOutline: boolean): number;
  /** These two are for JSON's cells, before their escapes are undone. */
  findNewKind(cells: number, rows: number, holds: number): number;
  listWritten(cells: number, rows: number, copies: number): void;
  /** Converts the texts whose codes were remembered for this owner, and fills in `Address.Valid`. */
  findCodes(cells: number, count: number, owner: number): number;
  rememberCode(start: number, end: number, owner: number, code: number): void;
  /** Joins the texts at `Address.Text`, and fills in `Address.Valid`. A value is `offset` plus a text's end. Odd texts are not ASCII. */
  copyTexts(cells: number, count: number, offset: number): number;
  /** These two write the values at `Address.Input` from `Address.Marks` on, and return where the text ends. */
  writeInts(count: number, size: number, signBits: number, separator: number): number;
  writeFloats(
    start: number,
    first: number,
    count: number,
    size: number,
    separator: number,
    minPoint: number,
    maxPoint: number,
    letter: number,
    width: number,
  ): number;
}

/** The one instance. But for a cache, its memory is scratch: nothing in it outlives a call to a user's callback. */
export class Kernel {
  readonly run: Exports;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  private readonly words: Int32Array;
  /** How often `load` was called. It tells a reader whether its block is still there. */
  loads = 0;
  private owners = 0;
  /** For each address that is copied from, a view of each grade. */
  private readonly views = new Map<number, Uint8Array[]>();

  constructor(readonly compiled: CompiledKernel) {
    this.run = new WebAssembly.Instance(compiled.module).exports as unknown as Exports;
    this.bytes = new Uint8Array(this.run.memory.buffer);
    this.view = new DataView(this.run.memory.buffer);
    this.words = new Int32Array(this.run.memory.buffer);
    if (this.bytes.length < Address.End) throw new RangeError("The kernel got too little memory");
    this.words.set(MONTH_INDEX, Address.Months >> 2);
    this.words.set(WEEKDAY_INDEX, Address.Weekdays >> 2);
    for (const [n, name] of [...MONTHS, ...WEEKDAYS].entries())
      this.bytes.set(name, Address.DateNames + 16 * n);
    for (const [n, name] of COMMON_ZONES.entries()) this.bytes.set(name, Address.ZoneWords + 4 * n);
    for (let i = 0; i < 8; i++) this.bytes[Address.Seed + i] = 256 * Math.random();
  }

  /** A number for one column's entries in the cache of categories. */
  newOwner(): number {
    return ++this.owners;
  }

  /** Copies at most `Size.Block` bytes to `Address.Input`. */
  load(bytes: Uint8Array, start: number, end: number): void {
    this.bytes.set(end - start === bytes.length ? bytes : viewOf(bytes, start, end), Address.Input);
    this.loads++;
  }

  word(address: number): number {
    return this.words[address >> 2];
  }

  setWord(address: number, value: number): void {
    this.words[address >> 2] = value;
  }

  /** Runs the conversion for a type. With a `point`, as in a table, an integer may have a fraction of zeros. */
  convert(
    type: Type,
    cells: number,
    stride: number,
    count: number,
    point = 0,
    warnsOfThousands = false,
  ): number {
    if (type === Type.Bool) return this.run.convertBools(cells, stride, count);
    if (isFloat(type))
      return this.run.convertFloats(cells, stride, count, sizeOf(type), point || Ascii.Point);
    return this.run.convertInts(cells, stride, count, sizeOf(type), +isSigned(type), point, warnsOfThousands);
  }

  /**
   * Copies `size` bytes to `dst` at `pos`, with no allocation. It spoils the area that it copies from, and may write
   * zeros after the bytes.
   */
  copyOut(address: number, size: number, dst: Uint8Array, pos: number): void {
    for (let done = 0; done < size; ) {
      const left = size - done;
      let grade = gradeOf(left);
      if (pos + done + sizeOfGrade(grade) > dst.length) grade--;
      const length = sizeOfGrade(grade);
      // What lies beyond is another reading's.
      if (length > left) this.run.clear(address + left, length - left);
      dst.set(this.viewAt(address, grade), pos + done);
      done += length;
      if (done < size) this.bytes.copyWithin(address, address + length, address + left);
    }
  }

  private viewAt(address: number, grade: number): Uint8Array {
    let views = this.views.get(address);
    if (views === undefined) {
      views = [];
      this.views.set(address, views);
    }
    while (views.length <= grade)
      views.push(this.bytes.subarray(address, address + sizeOfGrade(views.length)));
    return views[grade];
  }
}

const state: { tried: boolean; kernel: Kernel | undefined } = { tried: false, kernel: undefined };

function compile(): CompiledKernel {
  return { module: new WebAssembly.Module(unpack(KERNEL_PACKED, KERNEL_SIZE)), id: KERNEL_ID };
}

/** For a worker, whose module holds no kernel. One from another version of the package would not fit its code. */
export function adoptKernel(compiled: CompiledKernel | undefined): void {
  state.tried = true;
  if (compiled?.id === KERNEL_ID) state.kernel ??= new Kernel(compiled);
}

/** Starts the kernel on first use. There is none where WebAssembly or SIMD is missing or forbidden. */
export function getKernel(): Kernel | undefined {
  if (!state.tried) {
    state.tried = true;
    try {
      // Typed arrays must share the byte order of WebAssembly.
      if (HIGH_HALF === 1) state.kernel = new Kernel(compile());
    } catch {
      // The TypeScript path gives the same results.
    }
  }
  return state.kernel;
}
