import { ErrorCode } from "../errors.js";
import { isRange } from "../range.js";
import type { TimeResult } from "../results.js";
import { failShape, failTime } from "./calendar.js";
import { isLayout } from "./compiled-layout.js";
import type { TimeLayout } from "./layout.js";

/**
 * Reads the whole range as a time. The wrong shape is `ErrSyntax`, and an impossible date, time or offset is
 * `ErrRange`. A time with no offset is read as UTC.
 */
export function parseTime(
  out: TimeResult,
  bytes: Uint8Array,
  layout: TimeLayout,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  if (!isRange(bytes, start, end) || !isLayout(layout)) return failShape(out, start, false);
  const code = layout.scan(out, bytes, start, end, true, layout);
  return out.end === end ? code : failTime(out, ErrorCode.ErrSyntax);
}

/** Like `parseTime`, for the longest prefix of the right shape. It sets `out.end` and `out.hitEnd`. */
export function scanTime(
  out: TimeResult,
  bytes: Uint8Array,
  layout: TimeLayout,
  start = 0,
  end: number = bytes?.length,
): ErrorCode {
  if (!isRange(bytes, start, end) || !isLayout(layout)) return failShape(out, start, false);
  return layout.scan(out, bytes, start, end, false, layout);
}
