// Turns options into plain data for another thread, and back.

import { CommonLogTime, HttpTime, IsoTime, Rfc3339, SqlTime, TimeLayout } from "../../../index.js";
import { Style } from "../../../time/compiled-layout.js";
import type { ColumnOptions } from "../../table/api.js";
import { entriesInOrder, withOrder } from "../../table/order.js";
import type { Spec } from "../columns/column.js";
import { optionsOfType, specOf } from "../columns/kinds.js";
import { FORMATS } from "../formats/registry.js";

const LAYOUT_KEYS = ["pattern", "near", "style"];

/** A copy that shares nothing with the value. Keys that are named may be inherited, or getters. */
function copyOf(value: unknown, keys?: readonly string[]): unknown {
  if (Array.isArray(value)) return value.map((item) => copyOf(item));
  if (typeof value !== "object" || value === null) return value;
  const entries = (keys ?? Object.keys(value)).map(
    (key) => [key, (value as Record<string, unknown>)[key]] as const,
  );
  return Object.fromEntries(
    entries
      .filter(([, item]) => item !== undefined && typeof item !== "function")
      .map(([key, item]) => [key, copyOf(item, key === "layout" ? LAYOUT_KEYS : undefined)]),
  );
}

/** The options as they are now, which the reader has checked. */
export function packOptions(options: ColumnOptions, keys: readonly string[]): unknown {
  const columns = entriesInOrder(options.columns).map(([key, spec]) => [
    key,
    copyOf(spec, optionsOfType(specOf(key, spec).type)),
  ]);
  return {
    ...(copyOf(
      options,
      keys.filter((key) => key !== "columns"),
    ) as object),
    format: copyOf(options.format, Object.keys(FORMATS)),
    message: copyOf(options.message, Object.keys(FORMATS)),
    columns,
  };
}

function layoutOf({ pattern, near, style }: TimeLayout): TimeLayout | undefined {
  if (style === Style.Pattern) return new TimeLayout(pattern, { near });
  return [Rfc3339, IsoTime, CommonLogTime, HttpTime, SqlTime].find((layout) => layout.style === style);
}

export function unpackOptions(packed: unknown): ColumnOptions {
  const columns = (packed as { columns: [string, Spec][] }).columns.map(
    ([key, spec]) =>
      [
        key,
        typeof spec.layout === "object" ? { ...spec, layout: layoutOf(spec.layout as TimeLayout) } : spec,
      ] as const,
  );
  return { ...(packed as ColumnOptions), columns: withOrder(columns) as ColumnOptions["columns"] };
}
