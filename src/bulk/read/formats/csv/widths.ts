// What a table's rows have shown of their width, and so which widths are ordinary.

import { Csv } from "../../../kernel/settings/csv.js";
import type { Seen } from "../state.js";
import { type Dialect, WHITESPACE } from "./dialect.js";
import { countsFromEnd, type FieldMap, NO_LIMIT } from "./field-map.js";

export class Widths {
  readonly seen: Seen;
  /** Whether a row has changed `seen` since another thread last got a copy. */
  hasChanged = false;
  /** Whether a row of another width than the first is worth a warning. */
  private readonly isFixed: boolean;

  constructor(
    private readonly dialect: Dialect,
    private readonly fieldMap: FieldMap,
    saved: Seen | undefined,
  ) {
    const { delimiter, fields, minFields, named, reach } = fieldMap;
    this.seen = saved
      ? { ...saved, full: saved.full < reach ? 0 : saved.full }
      : { first: 0, full: 0, narrowest: Math.max(named, minFields), widest: named };
    this.isFixed = !dialect.ragged && !countsFromEnd(fields) && (dialect.header || delimiter !== WHITESPACE);
  }

  /** The width that a row should have, if it has all the fields that it must. */
  expectedFor(count: number): number {
    const { named, reach } = this.fieldMap;
    if (!this.isFixed || count < reach) return count;
    return count < named ? named : this.seen.full || count;
  }

  /** Notes a row that is kept. */
  keep(count: number): void {
    const { seen } = this;
    if (seen.full > 0 || (seen.first > 0 && count < this.fieldMap.reach)) return;
    seen.first ||= count;
    if (count >= this.fieldMap.reach) seen.full = count;
    this.hasChanged = true;
  }

  /** Takes a row into the audit's range, and returns whether it lay outside. */
  stretch(count: number, filled: number): boolean {
    const { seen } = this;
    const isNarrower = count < seen.narrowest;
    if (seen.widest === 0) {
      seen.narrowest = count;
      seen.widest = count;
      this.hasChanged = true;
      return count < this.fieldMap.reach;
    }
    // Empty fields at the end count only where they would raise a warning.
    const width = this.isFixed && seen.full > 0 && count > seen.full ? count : filled;
    if (!isNarrower && width <= seen.widest) return false;
    seen.narrowest = Math.min(seen.narrowest, count);
    seen.widest = Math.max(seen.widest, width);
    this.hasChanged = true;
    return true;
  }

  /**
   * Tells the kernel of the widths that raise nothing and change nothing here.
   * @param warns Whether the warning about a width is still to be raised.
   */
  describe(settings: Int32Array, warns: boolean, maxFilled: number): void {
    const { full, narrowest, widest } = this.seen;
    const { minFields, named, reach } = this.fieldMap;
    const { isAudited } = this.dialect;
    const most = isAudited && this.isFixed ? Math.max(widest, full) : NO_LIMIT;
    settings[Csv.Width] = full >= Math.max(named, 1) ? full : NO_LIMIT;
    settings[Csv.MinFields] = isAudited ? Math.max(minFields, narrowest) : minFields;
    settings[Csv.MaxFields] = full === 0 || (this.isFixed && warns) ? Math.min(reach - 1, most) : most;
    settings[Csv.MaxFilled] = isAudited ? Math.min(maxFilled, widest) : maxFilled;
  }
}
