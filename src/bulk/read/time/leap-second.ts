// A leap second comes at 23:59:60 in UTC, so in a zone it shows at another time. The parsers know no zone and refuse
// it. So the cell is read again with its seconds changed, which works for every layout.

import { Ascii } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import { copyBytes } from "../../../format/bytes.js";
import type { TimeResult } from "../../../index.js";
import { Calendar } from "../../../time/calendar.js";

const copy = /* @__PURE__ */ new Uint8Array(128);

interface InstantReader {
  readInstant(bytes: Uint8Array, start: number, end: number): ErrorCode;
}

/** Reads a leap second as second 59, into the `time` that the reader fills. Any other cell is `ErrRange`. */
export function readLeapSecond(
  time: TimeResult,
  reader: InstantReader,
  bytes: Uint8Array,
  start: number,
  end: number,
): ErrorCode {
  const length = end - start;
  for (let at = 0; at + 1 < length && length <= copy.length; at++) {
    if (bytes[start + at] !== Ascii.Zero + 6 || bytes[start + at + 1] !== Ascii.Zero) continue;
    copyBytes(copy, 0, bytes, start, end);
    // These digits are the seconds if 58 and 59 in their place give the last two seconds of a day.
    copy[at] = Ascii.Five;
    let second = 58;
    for (; second < 60; second++) {
      copy[at + 1] = Ascii.Zero + second - 50;
      if (
        reader.readInstant(copy, 0, length) !== ErrorCode.Ok ||
        (time.seconds + 60 - second) % Calendar.Day !== 0
      )
        break;
    }
    if (second === 60) return ErrorCode.Ok;
  }
  return ErrorCode.ErrRange;
}
