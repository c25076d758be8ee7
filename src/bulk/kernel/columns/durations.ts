// Converts durations to nanoseconds, and nanoseconds to milliseconds. See cells.ts.

import { Ascii } from "../../../ascii";
import { Address, Stride } from "../memory";
import { splat } from "../vectors";
import { endOf, leave } from "./cells";
import { NOT_FIXED, readFixed } from "./ints";

/** The decimal places that turn a unit into nanoseconds. */
const enum Places {
  Nanos = 0,
  Micros = 3,
  Millis = 6,
  Seconds = 9,
}

/** The bytes C2 B5 of `µ`, with the first in the lowest byte. */
const MICRO_SIGN = 0xb5c2;
const NANOS_IN_MILLI = 1000000;

/** Converts numbers with a unit from `ns` to `s`. Bare numbers have `bareScale` places, unless that is negative. */
export function convertDurations(cells: i32, count: i32, bareScale: i32, point: i32): i32 {
  let odd = 0;
  for (let i = 0; i < count; i++) {
    const start = load<i32>(cells + i * Stride.Pairs);
    let end = endOf(cells + i * Stride.Pairs);
    let scale = start === Address.Zero ? 0 : bareScale;
    let mark = point;
    if (load<u8>(end - 1) === Ascii.LowerS) {
      const prefix: i32 = load<u8>(end - 2);
      const isMicroSign = load<u16>(end - 3) === MICRO_SIGN;
      scale =
        prefix === Ascii.LowerM
          ? Places.Millis
          : prefix === Ascii.LowerN
            ? Places.Nanos
            : prefix === Ascii.LowerU || isMicroSign
              ? Places.Micros
              : Places.Seconds;
      end -= 1 + i32(scale < Places.Seconds) + i32(isMicroSign);
      mark = Ascii.Point;
    }
    const value = readFixed(start, end, scale, splat(mark), false);
    store<i64>(8 * i, value, Address.Values);
    odd = leave(odd, i, i32(value === NOT_FIXED));
  }
  return odd;
}

/** Turns the converted nanoseconds into milliseconds, as doubles. */
export function toMillis(count: i32, roundsDown: bool): void {
  for (let at = 0; at < 8 * count; at += 8) {
    const value = load<i64>(at, Address.Values);
    // Flipping a negative value's bits before and after the division rounds it down.
    const sign = value >> 63;
    store<f64>(
      at,
      roundsDown ? f64(i64(u64(value ^ sign) / NANOS_IN_MILLI) ^ sign) : f64(value) / NANOS_IN_MILLI,
      Address.Values,
    );
  }
}

const MILLIS_IN_DAY = 86400000;

/** Turns midnights in milliseconds into days, as int32s. */
export function toDays(count: i32): void {
  for (let i = 0; i < count; i++)
    store<i32>(4 * i, i32(load<f64>(8 * i, Address.Values) / MILLIS_IN_DAY), Address.Values);
}
