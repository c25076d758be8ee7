import type { Type } from "../../arrays.js";
import type { Kernel } from "../../simd.js";
import type { Explanation } from "../../table/problem.js";
import type { Hint } from "../spans.js";
import type { Verdict } from "./column.js";

/** Reads one kind of value. */
export interface Converter {
  /** What the values are stored as. */
  readonly type: Type;
  /** Reads a cell with no blanks around it, and leaves its value where `storeValue` looks. */
  read(bytes: Uint8Array, start: number, end: number): Verdict;
  /** Runs the kernel's conversion, which returns how many cells it left to `read`. */
  convert(kernel: Kernel, cells: number, count: number): number;
  /** Whether `read` might refuse a cell that the kernel converted. One of the next two then says which. */
  readonly isChecked?: boolean;
  findUnsure?(kernel: Kernel, cells: number, count: number): number;
  /** It must answer the same for the cells that the kernel's `skipAlike` takes for alike. */
  mayChange?(bytes: Uint8Array, start: number, end: number): boolean;
  assume?(hint: Hint): void;
  explain(verdict: Verdict, text: string): Explanation;
  /** Whether the kernel cannot tell which cells it would refuse. */
  readonly isPlainOnly?: boolean;
}
