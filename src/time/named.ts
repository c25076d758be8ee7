// The named layouts. Their fields have fixed widths, but for fractions and the years of SQL.

import { Ascii } from "../ascii.js";
import type { ErrorCode } from "../errors.js";
import { Quad, quadAt } from "../math/quad.js";
import type { TimeResult } from "../results.js";
import { storeTime } from "./calendar.js";
import { type CompiledLayout, type Scanner, Style, type Writer } from "./compiled-layout.js";
import { fourAt, offsetOf, pairAt } from "./fields.js";
import { scanIso, scanRfc3339 } from "./iso.js";
import type { TimeLayout } from "./layout.js";
import { findName, MONTH_INDEX, WEEKDAY_INDEX } from "./names.js";
import { compile } from "./pattern.js";
import { scanPattern } from "./pattern-scan.js";
import { scanSql } from "./sql-scan.js";
import { writeSql } from "./sql-write.js";

/** ` GMT` as `quadAt` reads it. */
const GMT = 0x544d4720 ^ Quad.Zeros;

/** `17/May/2015:10:05:03 +0000`. Anything else goes to the pattern, which finds the error. */
function scanCommonLog(
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  isWhole: boolean,
  layout: CompiledLayout,
): ErrorCode {
  if (end - start >= 26) {
    const day = pairAt(bytes, start);
    const month = findName(MONTH_INDEX, bytes, start + 3);
    const year = fourAt(bytes, start + 7);
    const hour = pairAt(bytes, start + 12);
    const minute = pairAt(bytes, start + 15);
    const second = pairAt(bytes, start + 18);
    const sign = bytes[start + 21];
    const hours = pairAt(bytes, start + 22);
    const minutes = pairAt(bytes, start + 24);
    const marks =
      (bytes[start + 2] ^ Ascii.Slash) |
      (bytes[start + 6] ^ Ascii.Slash) |
      (bytes[start + 11] ^ Ascii.Colon) |
      (bytes[start + 14] ^ Ascii.Colon) |
      (bytes[start + 17] ^ Ascii.Colon) |
      (bytes[start + 20] ^ Ascii.Space) |
      ((sign - Ascii.Plus) & ~2);
    if (marks === 0 && (day | month | year | hour | minute | second | hours | minutes) >= 0) {
      out.end = start + 26;
      out.hitEnd = false;
      return storeTime(out, year, month + 1, day, hour, minute, second, 0, offsetOf(sign, hours, minutes));
    }
  }
  return scanPattern(out, bytes, start, end, isWhole, layout);
}

/** `Sun, 06 Nov 1994 08:49:37 GMT`, likewise. */
function scanHttp(
  out: TimeResult,
  bytes: Uint8Array,
  start: number,
  end: number,
  isWhole: boolean,
  layout: CompiledLayout,
): ErrorCode {
  if (end - start >= 29) {
    const weekday = findName(WEEKDAY_INDEX, bytes, start);
    const day = pairAt(bytes, start + 5);
    const month = findName(MONTH_INDEX, bytes, start + 8);
    const year = fourAt(bytes, start + 12);
    const hour = pairAt(bytes, start + 17);
    const minute = pairAt(bytes, start + 20);
    const second = pairAt(bytes, start + 23);
    const spaces =
      (bytes[start + 4] ^ Ascii.Space) |
      (bytes[start + 7] ^ Ascii.Space) |
      (bytes[start + 11] ^ Ascii.Space) |
      (bytes[start + 16] ^ Ascii.Space);
    const marks =
      (bytes[start + 3] ^ Ascii.Comma) |
      (bytes[start + 19] ^ Ascii.Colon) |
      (bytes[start + 22] ^ Ascii.Colon);
    if (
      (spaces | marks) === 0 &&
      quadAt(bytes, start + 25) === GMT &&
      (weekday | day | month | year | hour | minute | second) >= 0
    ) {
      out.end = start + 29;
      out.hitEnd = false;
      return storeTime(out, year, month + 1, day, hour, minute, second, 0, 0);
    }
  }
  return scanPattern(out, bytes, start, end, isWhole, layout);
}

function named(
  pattern: string,
  style: Style,
  scan: Scanner,
  steps: Uint16Array = new Uint16Array(0),
  write?: Writer,
): TimeLayout {
  return Object.freeze({ style, scan, write, steps, near: 0, pattern });
}

/** Reads exactly RFC 3339's `date-time`, and writes as Go's `RFC3339Nano` does. */
export const Rfc3339: TimeLayout = /* @__PURE__ */ named("Rfc3339", Style.Rfc3339, scanRfc3339);
/** Reads a date with an optional time and zone, as ISO 8601 and SQL have them, and writes as `toISOString` does. */
export const IsoTime: TimeLayout = /* @__PURE__ */ named("IsoTime", Style.Iso, scanIso);
/** Reads what Postgres, MySQL and SQLite write, with BC and `infinity`, and writes as Postgres does. */
export const SqlTime: TimeLayout = /* @__PURE__ */ named("SqlTime", Style.Sql, scanSql, undefined, writeSql);
/** `17/May/2015:10:05:03 +0000`, as in access logs. */
export const CommonLogTime: TimeLayout = /* @__PURE__ */ named(
  "CommonLogTime",
  Style.CommonLog,
  scanCommonLog,
  /* @__PURE__ */ compile("%d/%b/%Y:%T %z", true),
);
/** `Sun, 06 Nov 1994 08:49:37 GMT`. It always writes GMT. */
export const HttpTime: TimeLayout = /* @__PURE__ */ named(
  "HttpTime",
  Style.Http,
  scanHttp,
  /* @__PURE__ */ compile("%a, %d %b %Y %T GMT", true),
);
