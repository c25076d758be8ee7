// Turns options into plain data for another thread, and back.

import { CommonLogTime, HttpTime, IsoTime, Rfc3339, TimeLayout } from "../../../index.js";
import { Style } from "../../../time/compiled-layout.js";
import type { ColumnOptions } from "../api.js";
import type { Spec } from "../columns/column.js";

function mapLayouts(
  { columns }: ColumnOptions,
  map: (layout: TimeLayout) => unknown,
): ColumnOptions["columns"] {
  const mapped = Object.entries(columns).map(([key, spec]) => {
    const { layout } = spec as Spec;
    return [
      key,
      typeof layout === "object" ? { ...(spec as Spec), layout: map(layout as TimeLayout) } : spec,
    ];
  });
  return Object.fromEntries(mapped);
}

export function packOptions(options: ColumnOptions): unknown {
  const data = Object.entries(options).filter(([, value]) => typeof value !== "function");
  return {
    ...Object.fromEntries(data),
    columns: mapLayouts(options, ({ pattern, near, style }) => ({ pattern, near, style })),
  };
}

export function unpackOptions(packed: unknown): ColumnOptions {
  const named = [Rfc3339, IsoTime, CommonLogTime, HttpTime];
  const columns = mapLayouts(packed as ColumnOptions, ({ pattern, near, style }) =>
    style === Style.Pattern
      ? new TimeLayout(pattern, { near })
      : named.find((layout) => layout.style === style),
  );
  return { ...(packed as ColumnOptions), columns };
}
