// Finds where a time in a line ends. Where it gives an answer, the plain path's `scanLogTime` gives the same.

import { Ascii } from "../../../ascii";
import { Calendar } from "../../../time/constants";
import { junkLanes } from "../columns/digits";
import { findStop, skipBlanks } from "../formats/search";
import { MISFIT, UNSUPPORTED } from "../formats/tokenizer";
import { Address } from "../memory";
import { TimeSettings } from "../settings/time";
import { isDigit, isLetter, splat } from "../vectors";
import { monthAt, weekdayAt } from "./calendar";
import { hasFraction, isSign, offset, pairAt, readAnyZone, readZone, setTail } from "./pieces";
import { followSteps } from "./steps";

/** The lengths of `2026-03-01T09:00:00` and of `Mar  1 09:00:00`. */
const ISO_LENGTH = 19;
const SYSLOG_LENGTH = 15;
/** Where the `T` stands in the first, and in `20260301T090000`. */
const ISO_T = 10;
const COMPACT_T = 8;
/** The lanes of the first's digits among its first 16 bytes, with lane 0 in the lowest bit. */
const ISO_DIGITS = 0b1101101101101111;

function junkAt(at: i32): i32 {
  return junkLanes(v128.xor(v128.load(at), splat(Ascii.Zero)));
}

function skipAnyFraction(start: i32): i32 {
  if (!hasFraction(start)) return start;
  const junk = junkAt(start + 1);
  return junk ? start + 1 + ctz(junk) : UNSUPPORTED;
}

/** The end of `2026-03-01T09:00:00` with any fraction and zone, or `UNSUPPORTED`. It may have slashes, and a space for the T. */
export function skipIsoTime(start: i32): i32 {
  const mark: i32 = load<u8>(start + 4);
  const gap: i32 = load<u8>(start + ISO_T);
  const isDate = (mark === Ascii.Minus || mark === Ascii.Slash) && i32(load<u8>(start + 7)) === mark;
  const hasColons = load<u8>(start + 13) === Ascii.Colon && load<u8>(start + 16) === Ascii.Colon;
  if (
    junkAt(start) & ISO_DIGITS ||
    pairAt(start + 17) > 99 ||
    !isDate ||
    !hasColons ||
    (gap !== Ascii.UpperT && gap !== Ascii.Space)
  )
    return UNSUPPORTED;
  const end = skipAnyFraction(start + ISO_LENGTH);
  setTail(0, Calendar.NoOffset);
  return end === UNSUPPORTED ? UNSUPPORTED : readAnyZone(end);
}

/** The lanes of the digits in `Mar  1 09:00:00`, but for the day's first. */
const SYSLOG_DIGITS = 0b110110110100000;

/** The end of `Mar  1 09:00:00` with any fraction, or `UNSUPPORTED`. */
export function skipSyslogTime(start: i32): i32 {
  const tens: i32 = load<u8>(start + 4);
  const hasSpaces = load<u8>(start + 3) === Ascii.Space && load<u8>(start + 6) === Ascii.Space;
  const hasColons = load<u8>(start + 9) === Ascii.Colon && load<u8>(start + 12) === Ascii.Colon;
  if (
    junkAt(start) & SYSLOG_DIGITS ||
    !hasSpaces ||
    !hasColons ||
    !(tens === Ascii.Space || isDigit(tens)) ||
    monthAt(start) === 0
  )
    return UNSUPPORTED;
  setTail(0, Calendar.NoOffset);
  return skipAnyFraction(start + SYSLOG_LENGTH);
}

/** Every spelling starts with a digit, a month or a weekday, and has a colon or is the compact one. */
export function isSurelyNoTime(start: i32): bool {
  if (!isDigit(load<u8>(start)) && monthAt(start) === 0 && weekdayAt(start) === 0) return true;
  const stop: i32 = load<u8>(findStop(start, splat(Ascii.Colon), splat(Ascii.Colon), splat(Ascii.Return)));
  return (
    (stop === Ascii.LineFeed || stop === Ascii.Return) &&
    (load<u8>(start + COMPACT_T) | Ascii.LowerBit) !== Ascii.LowerT
  );
}

/** Whether the word at `at` could be a zone. The common abbreviations have three or four letters, and end in T, K or B. */
export function isZoneWord(at: i32): bool {
  if (isSign(load<u8>(at))) return pairAt(at + 1) < 20 && !isDigit(load<u8>(at + 3));
  if (isSign(load<u8>(at + 3)) && readZone(at) === at + 3) return true;
  const length = isLetter(load<u8>(at + 3)) ? 4 : 3;
  const last: i32 = load<u8>(at + length - 1);
  if (
    (last !== Ascii.UpperT && last !== Ascii.UpperK && last !== Ascii.UpperB) ||
    isLetter(load<u8>(at + length))
  )
    return false;
  const word = i32x4.splat(load<u32>(at) & (u32.MAX_VALUE >> (32 - 8 * length)));
  for (let known: i32 = Address.ZoneWords; known < Address.ZoneWordsEnd; known += 16) {
    if (v128.any_true(i32x4.eq(word, v128.load(known)))) return true;
  }
  return false;
}

/** The end of the time at `start`, `UNSUPPORTED` or `MISFIT`. */
export function skipLogTime(start: i32): i32 {
  let end = isDigit(load<u8>(start)) ? skipIsoTime(start) : skipSyslogTime(start);
  if (end === UNSUPPORTED && isSurelyNoTime(start)) return MISFIT;
  if (end === UNSUPPORTED && load<u16>(Address.Times + TimeSettings.Steps) > 0)
    end = followSteps(Address.Times + TimeSettings.Steps, start);
  if (end <= MISFIT) return UNSUPPORTED;
  return offset === Calendar.NoOffset && warnsOfTimeEnd() && isZoneWord(skipBlanks(end)) ? UNSUPPORTED : end;
}

export function warnsOfTimeEnd(): bool {
  return load<i32>(Address.Times + TimeSettings.WarnsOfTimeEnd) !== 0;
}
