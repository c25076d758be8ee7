// What a `TimeLayout` holds.

import type { ErrorCode } from "../errors.js";
import type { TimeResult } from "../results.js";

export const enum Style {
  Rfc3339 = 1,
  Iso,
  CommonLog,
  Http,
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

export interface CompiledLayout {
  readonly style: Style;
  readonly scan: Scanner;
  /** The compiled pattern. The two ISO styles have none. */
  readonly steps: Uint16Array;
  readonly near: number;
}

/** Not `instanceof`, which would keep the compiler of patterns in every bundle. @inline */
export function isLayout(layout: CompiledLayout): boolean {
  return layout != null && typeof layout.scan === "function";
}
