// Tells the kernel how to read times by steps.

import { Calendar, dateOf } from "../../../time/calendar.js";
import { Style } from "../../../time/compiled-layout.js";
import { Address } from "../../kernel/memory.js";
import { TimeSettings } from "../../kernel/settings/time.js";
import type { Kernel } from "../../simd.js";
import type { ColumnLayout } from "./column-layout.js";
import type { YearRule } from "./years.js";
import type { Abbreviations } from "./zone-words.js";

/** A time that is this close to a layout's `near` is surely the nearest, in any zone. */
const NEAR_ENOUGH = 180 * Calendar.Day;
const NO_STEPS_BYTES = 2;

/** Returns whether there are steps that the kernel can follow. */
export function loadTimeSettings(
  kernel: Kernel,
  steps: Uint8Array,
  layout: ColumnLayout | undefined,
  until: YearRule,
  { names, offsets }: Abbreviations,
): boolean {
  if (steps.length === NO_STEPS_BYTES || steps.length > TimeSettings.MaxStepBytes) return false;
  const { bytes, view } = kernel;
  bytes.set(steps, Address.Times + TimeSettings.Steps);
  // The steps of `HttpTime` do not say that it is in UTC.
  kernel.setWord(
    Address.Times + TimeSettings.Offset,
    layout?.layout.style === Style.Http ? 0 : Calendar.NoOffset,
  );
  const isNear = layout !== undefined && !layout.hasYear && !layout.needsYear;
  const limit = isNear ? layout.layout.near / 1000 + NEAR_ENOUGH : until.limit;
  view.setFloat64(Address.Times + TimeSettings.Limit, limit, true);
  view.setFloat64(Address.Times + TimeSettings.Floor, isNear ? limit - 2 * NEAR_ENOUGH : -Infinity, true);
  kernel.setWord(
    Address.Times + TimeSettings.LastYear,
    isNear ? dateOf((limit / Calendar.Day) | 0) >> 9 : until.lastYear,
  );
  const count = Math.min(names.length, TimeSettings.MaxNames);
  kernel.setWord(Address.Times + TimeSettings.NameCount, count);
  for (let n = 0; n < count; n++) {
    const at = Address.Times + TimeSettings.Names + n * TimeSettings.NameSize;
    bytes.fill(0, at, at + TimeSettings.MaxNameLength);
    bytes.set(names[n], at);
    kernel.setWord(at + TimeSettings.MaxNameLength, offsets[n]);
  }
  return true;
}
