// The pieces of a time that every spelling reads alike.

import { Ascii } from "../../../ascii";
import { Calendar } from "../../../time/constants";
import { joinEights, joinFours, junkLanes } from "../columns/digits";
import { UNSUPPORTED } from "../formats/tokenizer";
import { isDigit, isLetter, lastLanes, splat } from "../vectors";

/** `(x * THOUSANDTH) >> 23` is `x / 1000` for up to four digits. It is 2^23 / 1000, rounded up. */
const THOUSANDTH = 8389;
/** For two bytes at once: the digit 0, what carries a value above 9 into its top bit, and that bit. */
const PAIR_ZEROS: u32 = Ascii.Zero * 0x101;
const PAIR_ABOVE_NINE: u32 = (0x80 - 10) * 0x101;
const PAIR_TOP_BITS: u32 = 0x80 * 0x101;

export const NANO_DIGITS = 9;
/** Words with the first letter in the lowest byte, and the bits that make three letters lower case. */
const UTC = 0x637475;
const GMT = 0x746d67;
const AM = 0x6d61;
const PM = 0x6d70;
const LOWER_BITS = Ascii.LowerBit * 0x10101;

/** What the readers leave: the fraction, and the seconds east of UTC or `Calendar.NoOffset`. */
export let nanos = 0;
export let offset = 0;

export function setTail(newNanos: i32, newOffset: i32): void {
  nanos = newNanos;
  offset = newOffset;
}

/** The number that the two bytes at `at` spell, or one above 99. */
export function pairAt(at: i32): u32 {
  const pair = u32(load<u16>(at)) ^ PAIR_ZEROS;
  return (pair | (pair + PAIR_ABOVE_NINE)) & PAIR_TOP_BITS ? 100 : ((pair * ((10 << 8) + 1)) >> 8) & 0xff;
}

/** The nanoseconds that the first one to nine digit values spell. */
export function nanosOf(digits: v128, count: i32): i32 {
  const fours = joinFours(v128.andnot(digits, lastLanes(16 - count)));
  return (
    i32x4.extract_lane(joinEights(fours, fours), 0) * 10 + ((i32x4.extract_lane(fours, 2) * THOUSANDTH) >> 23)
  );
}

/** Sets `offset` from its parts, and returns whether they are possible. A comma lies between the two signs. */
export function readOffset(sign: i32, hours: u32, minutes: u32): bool {
  offset = (Ascii.Comma - sign) * Calendar.Minute * i32(60 * hours + minutes);
  return ((sign - Ascii.Plus) & ~(Ascii.Minus - Ascii.Plus)) === 0 && hours < 24 && minutes < 60;
}

/** Reads one or more digits as a fraction, and returns their end. Sixteen or more are `UNSUPPORTED`. */
export function readFraction(start: i32): i32 {
  const digits = v128.xor(v128.load(start), splat(Ascii.Zero));
  const count = ctz(junkLanes(digits));
  nanos = nanosOf(digits, min(count, NANO_DIGITS));
  return count < 16 ? start + count : UNSUPPORTED;
}

export function hasFraction(at: i32): bool {
  return (load<u8>(at) === Ascii.Point || load<u8>(at) === Ascii.Comma) && isDigit(load<u8>(at + 1));
}

export function isSign(byte: i32): bool {
  return byte === Ascii.Plus || byte === Ascii.Minus;
}

/** The three bytes at `at`, with letters in lower case. */
export function lowerThree(at: i32): i32 {
  return (load<i32>(at) & 0xffffff) | LOWER_BITS;
}

/** 0 for AM, 1 for PM, and otherwise -1. */
export function halfDayAt(at: i32): i32 {
  const pair = lowerThree(at) & 0xffff;
  return pair === AM ? 0 : pair === PM ? 1 : -1;
}

/** Reads the longest of `Z`, `UTC`, `GMT`, `±hh`, `±hhmm` and `±hh:mm`. It returns `start` for none, and `UNSUPPORTED` for an impossible one. */
export function readZone(start: i32): i32 {
  const lead: i32 = load<u8>(start);
  if (!isSign(lead)) {
    const word = lowerThree(start);
    const length = (word & 0xff) === Ascii.LowerZ ? 1 : word === UTC || word === GMT ? 3 : 0;
    if (length > 0) offset = 0;
    return start + length;
  }
  const hours = pairAt(start + 1);
  if (hours > 99) return start;
  const at = start + 3 + i32(load<u8>(start + 3) === Ascii.Colon);
  const minutes = pairAt(at);
  if (!readOffset(lead, hours, minutes > 99 ? 0 : minutes)) return UNSUPPORTED;
  return minutes > 99 ? start + 3 : at + 2;
}

/** Reads the zone that may follow a time of day in a line, as the plain path's `scanTimeOfDay` does. AM or PM is `UNSUPPORTED`. */
export function readAnyZone(start: i32): i32 {
  const first = start + i32(load<u8>(start) === Ascii.Space);
  const end = readZone(first);
  if (end === first) return halfDayAt(first) >= 0 && !isLetter(load<u8>(first + 2)) ? UNSUPPORTED : start;
  if (end === UNSUPPORTED) return UNSUPPORTED;
  const next: i32 = load<u8>(end);
  const isCount = first > start && end === first + 3 && isSign(load<u8>(first));
  if (!isCount && !isLetter(next) && !isDigit(next) && !isSign(next)) return end;
  offset = Calendar.NoOffset;
  return start;
}
