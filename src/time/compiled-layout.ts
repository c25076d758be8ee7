// What a `TimeLayout` holds.

import type { ErrorCode } from "../errors.js";
import type { TimeResult } from "../results.js";

export const enum Style {
  Rfc3339 = 1,
  Iso,
  CommonLog,
  Http,
  Sql,
  Pattern,
}

/**
 * Reads the longest prefix of a valid range. A layout points to its own, so a bundle holds only those it uses.
 * @param isWhole Whether the caller wants the whole range.
 */
export type Scanner = (
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  isWhole: boolean,
  layout: CompiledLayout,
) => ErrorCode;

/**
 * Writes the whole milliseconds in `operand[0]`, which may be infinite, to a valid target. It checks the offset itself.
 * @param nanos The fraction of the second, or -1 if the milliseconds hold it.
 */
export type Writer = (dst: Uint8Array, pos: number, nanos: number, offset: number) => number;

export interface CompiledLayout {
  readonly style: Style;
  readonly scan: Scanner;
  /** Only a layout that `appendTime` cannot write itself has one. */
  readonly write: Writer | undefined;
  /** The compiled pattern. The ISO and SQL styles have none. */
  readonly steps: Uint16Array;
  readonly near: number;
}

/** Not `instanceof`, which would keep the compiler of patterns in every bundle. @inline */
export function isLayout(layout: CompiledLayout): boolean {
  return layout != null && typeof layout.scan === "function";
}
