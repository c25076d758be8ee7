// Starts the encoder's kernel, and keeps its memory.

import { unpack } from "../packed.js";
import { Address, type Order, type Physical, type Widening } from "./kernel/layout.js";

/** The build replaces these with the packed kernel and its size. */
declare const KERNEL_PACKED: string;
declare const KERNEL_SIZE: number;

/** Those that take `out` write there, and return where they stopped. A list of `values` has 64 bits for each. */
interface Exports {
  /** Turns `Address.Valid` into `Address.Mask`, and returns how many of the rows are valid. */
  makeMask(rows: number): number;
  /** Writes those of `Address.Values` that are valid, and then the mask. */
  addValues(out: number, rows: number, size: number): number;
  /** The bytes of the valid cells, given their offsets in `Address.Values`. */
  sizeOfTexts(rows: number): number;
  /** Joins the slices at a list of addresses, and moves each address to the next column. It returns the count of values. */
  joinColumn(
    cursors: number,
    slices: number,
    widening: Widening,
    size: number,
    mask: number,
    values: number,
  ): number;
  /** Lists the distinct values and returns their count, or 0 if they would be more than `most`. It needs 20 bytes a value at `codes`. */
  buildDictionary(
    values: number,
    count: number,
    isText: boolean,
    most: number,
    entries: number,
    codes: number,
  ): number;
  /** Sets `Address.Bounds`, and returns 0 if there is a NaN. */
  findBounds(values: number, count: number, order: Order): number;
  writeLevels(out: number, mask: number, rows: number): number;
  writeCodes(out: number, codes: number, count: number, dictionarySize: number): number;
  writePlain(out: number, values: number, count: number, physical: Physical): number;
  writeSnappy(out: number, start: number, end: number): number;
}

const PAGE = 2 ** 16;
/** The kernel's addresses are signed. */
const MAX_BYTES = 2 ** 31 - PAGE;
const compiled: { module?: WebAssembly.Module } = {};

function compile(): WebAssembly.Module {
  try {
    compiled.module ??= new WebAssembly.Module(unpack(KERNEL_PACKED, KERNEL_SIZE));
    return compiled.module;
  } catch (cause) {
    throw new Error("Writing Parquet needs WebAssembly with SIMD, which is missing or forbidden here", {
      cause,
    });
  }
}

export class Kernel {
  run!: Exports;
  bytes = new Uint8Array(0);
  view!: DataView;

  constructor() {
    this.reserve(Address.Rows, 0);
  }

  /**
   * Makes sure of `size` bytes, and keeps the first `kept`. It takes a new memory, since growing one would detach its buffer,
   * and V8 would then check every typed array in the thread.
   */
  reserve(size: number, kept: number): void {
    if (size <= this.bytes.length) return;
    if (size > MAX_BYTES)
      throw new RangeError("A row is too large to write as Parquet. It may have about 500 MB.");
    const module = compile();
    const memory = new WebAssembly.Memory({ initial: Math.ceil(Math.min(1.5 * size, MAX_BYTES) / PAGE) });
    const old = this.bytes.subarray(0, kept);
    this.run = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Exports;
    this.bytes = new Uint8Array(memory.buffer);
    this.view = new DataView(memory.buffer);
    this.bytes.set(old);
  }
}
