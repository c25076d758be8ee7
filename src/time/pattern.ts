// Compiles a strftime pattern to steps. A step is a literal byte, or a `Step` with its flags.

import { Ascii, isDigit } from "../ascii.js";
import { encodeUtf8 } from "../utf8.js";
import { Flag, isLiteralStep, isNumberStep, Step } from "./steps.js";

function directives(): Record<string, number[]> {
  return {
    Y: [Step.Year],
    y: [Step.ShortYear],
    m: [Step.Month],
    b: [Step.MonthName],
    B: [Step.MonthName | Flag.Long],
    d: [Step.Day],
    e: [Step.PaddedDay],
    a: [Step.Weekday],
    A: [Step.Weekday | Flag.Long],
    H: [Step.Hour],
    I: [Step.ClockHour],
    p: [Step.HalfDay],
    M: [Step.Minute],
    S: [Step.Second],
    F: [Step.Year, Ascii.Minus, Step.Month, Ascii.Minus, Step.Day],
    T: [Step.Hour, Ascii.Colon, Step.Minute, Ascii.Colon, Step.Second],
    f: [Step.Fraction | (9 << Flag.DigitsShift)],
    "3f": [Step.Fraction | (3 << Flag.DigitsShift)],
    "6f": [Step.Fraction | (6 << Flag.DigitsShift)],
    ".f": [Step.OptionalFraction],
    z: [Step.Zone],
    ":z": [Step.Zone | Flag.Long],
    "%": [Ascii.Percent],
  };
}

function isNumber(step: number | undefined): boolean {
  const kind = (step ?? 0) & Flag.Step;
  return isLiteralStep(kind) ? isDigit(kind) : isNumberStep(kind);
}

export function hasStep(steps: Uint16Array, kind: Step): boolean {
  return steps.some((step) => (step & Flag.Step) === kind);
}

/** @param isFixed Whether every field has one width, as in the named layouts. */
export function compile(pattern: string, isFixed: boolean): Uint16Array {
  const known = directives();
  const steps = [...pattern.matchAll(/%([-_0^#:.\d]*.?)|./gsu)].flatMap(([text, name]) => {
    if (name === undefined) return text === " " ? [Step.Spaces] : [...encodeUtf8(text)];
    if (!Object.hasOwn(known, name)) throw new TypeError(`A time layout has no directive ${text}`);
    return known[name];
  });
  const compiled = Uint16Array.from(steps, (step, i) => {
    const touches = isNumber(step) && (isNumber(steps[i - 1]) || isNumber(steps[i + 1]));
    return !isLiteralStep(step) && (isFixed || touches) ? step | Flag.Fixed : step;
  });
  const hasClock = hasStep(compiled, Step.ClockHour);
  if (hasClock !== hasStep(compiled, Step.HalfDay)) {
    throw new TypeError(hasClock ? "A time layout with %I needs %p" : "A time layout with %p needs %I");
  }
  return compiled;
}
