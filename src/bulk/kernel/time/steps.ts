// Follows the steps of a layout, as the core's pattern-scan.ts does. It is given no end: no step reads past a line
// end, and a cell is converted only if the steps end just where it does.

import { Ascii } from "../../../ascii";
import { Calendar } from "../../../time/constants";
import { Flag, isLiteralStep, isTwoDigitStep, ShortYear, Step } from "../../../time/steps";
import { MISFIT, UNSUPPORTED } from "../formats/tokenizer";
import { Address } from "../memory";
import { TimeSettings } from "../settings/time";
import { isDigit, isLetter, splat } from "../vectors";
import { monthAt, weekdayAt } from "./calendar";
import {
  halfDayAt,
  hasFraction,
  isSign,
  nanos,
  offset,
  pairAt,
  readAnyZone,
  readFraction,
  readZone,
  setTail,
} from "./pieces";

const SHORT_NAME = 3;
const MONTHS = 12;
const FIXED_ZONE_LENGTH = 5;

/** What the steps found. A field is stored by its step, from `Step.Month` to `Step.Year`, and is -1 if it is absent. */
export function fieldOf(step: Step): i32 {
  return load<i32>(4 * (step - Step.Month), Address.Fields);
}

function setField(step: i32, value: i32): void {
  store<i32>(4 * (step - Step.Month), value, Address.Fields);
}

export let afternoon = 0;
/** Whether `%Z` read a word whose offset is not known. */
export let lacksOffset = false;

/** The end of the name at `at`, at either length. The months are numbered from 0, and the weekdays after them. */
function skipName(at: i32, number: i32, isFixed: bool): i32 {
  if (isFixed || !isLetter(load<u8>(at + SHORT_NAME))) return at + SHORT_NAME;
  const name = v128.load(16 * number, Address.DateNames);
  const length = ctz(i8x16.bitmask(i8x16.eq(name, splat(0))));
  const matched = ctz(i8x16.bitmask(i8x16.ne(v128.or(v128.load(at), splat(Ascii.LowerBit)), name)));
  return at + (matched === length ? length : SHORT_NAME);
}

/** `%Z`. With `%z` before it, that offset decides. */
function readZoneName(start: i32): i32 {
  const earlier = offset;
  let end = readZone(start);
  if (!isSign(load<u8>(start))) {
    const known = end;
    for (end = start; isLetter(load<u8>(end)); ) end++;
    if (end - start > TimeSettings.MaxNameLength) return MISFIT;
    lacksOffset = end !== known;
    const word = load<u64>(start) & (u64.MAX_VALUE >> u64(64 - 8 * (end - start)));
    for (let n = 0; lacksOffset && n < load<i32>(Address.Times + TimeSettings.NameCount); n++) {
      const name = Address.Times + TimeSettings.Names + n * TimeSettings.NameSize;
      lacksOffset = load<u64>(name) !== word;
      setTail(nanos, load<i32>(name, TimeSettings.MaxNameLength));
    }
  }
  if (earlier !== Calendar.NoOffset) {
    setTail(nanos, earlier);
    lacksOffset = false;
  }
  return end === start ? MISFIT : end;
}

/** Follows a step that is no literal byte and no number of two digits. */
function followPiece(step: i32, start: i32): i32 {
  const kind = step & Flag.Step;
  const isFixed = (step & Flag.Fixed) !== 0;
  if (kind === Step.Year) {
    setField(Step.Year, 100 * pairAt(start) + pairAt(start + 2));
    return pairAt(start) > 99 || pairAt(start + 2) > 99 ? MISFIT : start + 4;
  }
  if (kind === Step.Fraction) return isDigit(load<u8>(start)) ? readFraction(start) : MISFIT;
  if (kind === Step.AnyFraction) return hasFraction(start) ? readFraction(start + 1) : start;
  if (kind === Step.OptionalFraction)
    return load<u8>(start) === Ascii.Point && hasFraction(start) ? readFraction(start + 1) : start;
  if (kind === Step.MonthName) {
    setField(Step.Month, monthAt(start));
    return monthAt(start) ? skipName(start, monthAt(start) - 1, isFixed) : MISFIT;
  }
  if (kind === Step.Weekday)
    return weekdayAt(start) ? skipName(start, MONTHS + weekdayAt(start) - 1, isFixed) : MISFIT;
  if (kind === Step.HalfDay) {
    afternoon = halfDayAt(start);
    return afternoon < 0 ? MISFIT : start + 2;
  }
  if (kind === Step.AnyZone) return readAnyZone(start);
  if (kind === Step.ZoneName) return readZoneName(start);
  const end = readZone(start);
  if (isFixed && end !== start + FIXED_ZONE_LENGTH) return UNSUPPORTED;
  return end === start ? MISFIT : end;
}

/** The end of the time at `start`, `UNSUPPORTED` or `MISFIT`. */
export function followSteps(steps: i32, start: i32): i32 {
  v128.store(Address.Fields, splat(-1));
  v128.store(Address.Fields + 16, splat(-1));
  v128.store(Address.Fields + 32, splat(-1));
  setTail(0, Calendar.NoOffset);
  lacksOffset = false;
  let at = start;
  for (let next = steps + 2; next <= steps + 2 * i32(load<u16>(steps)); next += 2) {
    const step: i32 = load<u16>(next);
    const kind = step & Flag.Step;
    const byte: i32 = load<u8>(at);
    if (isLiteralStep(kind)) {
      if (byte !== kind && !((byte ^ kind) === Ascii.LowerBit && isLetter(kind))) return MISFIT;
      at++;
    } else if (isTwoDigitStep(kind)) {
      let value: i32 = pairAt(at);
      if (value <= 99) {
        at += 2;
      } else {
        // One digit. A padded day has its space here, or the step before has taken it.
        const isPadded = kind === Step.PaddedDay && byte === Ascii.Space;
        at += i32(isPadded);
        value = i32(load<u8>(at++)) - Ascii.Zero;
        if (u32(value) > 9) return MISFIT;
        if (
          step & Flag.Fixed &&
          !isPadded &&
          !(kind === Step.PaddedDay && at > start + 1 && load<u8>(at - 2) === Ascii.Space)
        )
          return MISFIT;
      }
      if (kind === Step.ShortYear) setField(Step.Year, value + (value < ShortYear.First ? 2000 : 1900));
      else setField(kind === Step.PaddedDay ? Step.Day : kind, value);
    } else if (kind === Step.Spaces) {
      // A run of spaces has taken those of the steps after it too.
      if (next > steps + 2 && i32(load<u16>(next - 2)) === Step.Spaces) continue;
      if (byte !== Ascii.Space) return MISFIT;
      at++;
      while (!(step & Flag.Fixed) && load<u8>(at) === Ascii.Space) at++;
    } else {
      at = followPiece(step, at);
      if (at <= MISFIT) return at;
    }
  }
  return at;
}
