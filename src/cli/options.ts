// The reader's options for a request: the inferred ones, with the columns that were asked for.

import {
  ColumnError,
  type ColumnOptions,
  type ColumnSource,
  type ColumnSpec,
  inferOptions,
} from "../bulk/index.js";
import { entriesInOrder, withOrder } from "../bulk/table/order.js";
import { EMPTY_INPUT } from "../bulk/table/problem.js";
import { type Request, UsageError } from "./arguments.js";

/** How long a live pipe may add to the sample, and then how long its rows may wait. */
export const LIVE_MILLIS = 400;
const MAX_NAMES_SHOWN = 40;

type Spec = Exclude<ColumnSpec, string>;
export const specOf = (spec: ColumnSpec): Spec =>
  typeof spec === "string" ? ({ type: spec } as Spec) : spec;

/** One item of `--columns`. A name may hold a colon itself. */
function choose(item: string, known: ReadonlyMap<string, ColumnSpec>): [string, ColumnSpec] {
  const [, name = item, type] = (!known.has(item) && /^(.+):(\w+)$/s.exec(item)) || [];
  const spec = known.get(name);
  if (!type && spec) return [name, spec];
  if (!type) {
    const names = [...known.keys()].slice(0, MAX_NAMES_SHOWN).join(", ");
    throw new UsageError(
      `The start of the input has no column "${name}". It has ${names}. If it appears later, give its type, as in --columns ${name}:text.`,
    );
  }
  const old = specOf(spec ?? "text");
  const isAlike = old.type.replace("64", "") === type.replace("64", "");
  return [name, { ...(isAlike ? old : { from: old.from }), type } as ColumnSpec];
}

/** It is undefined for an empty input. */
export async function optionsFor(
  source: ColumnSource,
  request: Request,
  isLive: boolean,
): Promise<ColumnOptions | undefined> {
  let options: ColumnOptions;
  try {
    options = await inferOptions(source, { maxDelay: isLive ? LIVE_MILLIS : undefined, ...request.given });
  } catch (error) {
    if (error instanceof ColumnError && error.message.endsWith(EMPTY_INPUT)) return undefined;
    throw error;
  }
  if (!request.columns) return options;
  const known = new Map(entriesInOrder(options.columns));
  return { ...options, columns: withOrder(request.columns.map((item) => choose(item, known))) };
}
