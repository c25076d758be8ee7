// The local times that a zone has twice, or not at all, as its clocks change.

import type { ZoneRules } from "../../../time/zone-rules.js";

/** Clocks change by at most this many seconds, but for the few zones that have crossed the date line. */
export const MAX_SHIFT = 7200;

/** @param local What the clock showed, in seconds, if that may be a time that it skipped. */
export function isUnclear(zone: ZoneRules, instant: number, local: number | undefined): boolean {
  const offsetAt = (seconds: number) => zone.offsetOfInstant({ seconds });
  const offset = offsetAt(instant);
  const shift = offset - offsetAt(instant + MAX_SHIFT);
  return (shift > 0 && offsetAt(instant + shift) < offset) || Math.abs((local ?? NaN) - offset - instant) > 0;
}
