// The layout of a known log, or of the records in a document. Its caller brings the table, so no other bundle holds that.

import { decodeUtf8 } from "../../text.js";
import { specOf } from "../read/columns/kinds.js";
import { CSV_OPTIONS } from "../read/formats/csv/descriptor.js";
import { MESSAGE } from "../read/formats/message.js";
import { isLog } from "../read/formats/open.js";
import { fieldsOf } from "../read/formats/registry.js";
import type { ColumnOptions, ColumnPlace, LineFormat } from "../table/api.js";
import { entriesInOrder } from "../table/order.js";
import { findRecords } from "./documents.js";
import { placeInMessage } from "./keys.js";
import type { NAMED_LOGS } from "./known-logs.js";
import { COMPOSE } from "./known-logs.js";
import type { Source } from "./profile.js";
import { findNamed, withExtras } from "./recognise.js";
import { HEAD_LINES, type Sample } from "./sample.js";
import type { Layout } from "./survey.js";

/** So much of a document shows whose it is. */
const MAX_TESTED = 4000;

export interface Known {
  readonly logs: typeof NAMED_LOGS;
  /** A log's name, `auto`, or `fallback` for `auto` only where there is no better way. */
  readonly choice: string;
}

/** The fields of some options, each with the type that it starts from. */
function sourcesOf({ columns, format }: ColumnOptions): Source[] {
  const times = new Set(fieldsOf(format)?.flatMap(({ name, holds }) => (holds === "time" ? [name] : [])));
  return entriesInOrder(columns).map(([name, given]) => {
    const { from = name, missing, optional, ...known } = specOf(name, given);
    const { type, ...own } = known;
    const isTime = times.has(from as string) && /^time/.test(type);
    const more = { ...(isTime && own), ...(missing && { missing }), ...(optional && { optional }) };
    return { name, from: from as ColumnPlace, holds: isTime ? "time" : undefined, more, known };
  });
}

function layoutOf(name: string, { logs }: Known): Layout {
  const options = logs[name as keyof typeof logs].options as ColumnOptions;
  const { columns, ...rest } = options;
  // The column `message` has whatever the inner columns lack.
  return {
    name,
    options: { ...rest, ...(rest.message && { warnUnread: false }) },
    fields: sourcesOf(options),
  };
}

/** @param plain The layout without the known logs. It is undefined if this has no more to give. */
export async function findKnown(
  sample: Sample,
  lines: readonly string[],
  plain: Layout | undefined,
  given: Partial<ColumnOptions>,
  known: Known,
): Promise<Layout | undefined> {
  const head = lines.slice(0, HEAD_LINES);
  if (Object.hasOwn(known.logs, known.choice)) {
    const { test } = known.logs[known.choice as keyof typeof known.logs];
    const isBare = head.some((line) => test.test(line.slice(0, MAX_TESTED)));
    const inner = isBare ? undefined : await findInside(sample, head, plain, given, known);
    return inner?.name === known.choice ? inner : layoutOf(known.choice, known);
  }
  if (["format", "message", "records", ...CSV_OPTIONS].some((name) => name in given)) return undefined;
  const format = plain?.options.format;
  if (format === "json" || format === "jsonl" || lines.length === 0) return findInDocument(sample, known);

  const name = await findNamed(head, known.logs, false);
  const layout = name
    ? { ...layoutOf(name, known), keepsBanner: true }
    : await findInside(sample, head, plain, given, known);
  const pattern = !layout && plain?.fields.some((field) => field.name === "rest") && withExtras(head);
  if (pattern)
    return {
      name: "combined, with more fields",
      options: { format: { pattern } },
      fields: fieldsOf({ pattern }) ?? [],
    };
  const old = new Set(plain?.fields.map((field) => field.name));
  return layout?.fields.some((field) => !old.has(field.name)) || known.choice === "auto" ? layout : undefined;
}

function findInDocument(sample: Sample, known: Known): Layout | undefined {
  const head = sample.head();
  const path = findRecords(head);
  if (!path) return undefined;
  const records = path.length > 1 ? path : path[0];
  const start = decodeUtf8(head, 0, Math.min(head.length, MAX_TESTED));
  const [name] =
    Object.entries(known.logs).find(
      ([, { options, test }]) => (options as ColumnOptions).records === records && test.test(start),
    ) ?? [];
  return name
    ? layoutOf(name, known)
    : { name: `the records under "${path.join(".")}"`, options: { format: "json", records }, fields: [] };
}

/** Looks in the messages of the plain layout, and behind Compose's prefix, which that may have read on from. */
async function findInside(
  sample: Sample,
  lines: readonly string[],
  plain: Layout | undefined,
  given: Partial<ColumnOptions>,
  known: Known,
): Promise<Layout | undefined> {
  const isComposed = lines.length > 0 && lines.every((line) => /^[a-z][\w.-]* +\|( |$)/i.test(line));
  return (
    (plain && (await findInMessages(sample, plain, given, known))) ??
    (isComposed
      ? findInMessages(sample, { options: { format: { pattern: COMPOSE } }, fields: [] }, given, known)
      : undefined)
  );
}

async function findInMessages(
  sample: Sample,
  { options, fields: own }: Layout,
  given: Partial<ColumnOptions>,
  known: Known,
): Promise<Layout | undefined> {
  const outer = (isLog(options) && !options.message && fieldsOf(options.format)) || [];
  const messageAt = outer.findIndex(({ name }) => name === MESSAGE);
  if (messageAt < 0) return undefined;
  const { texts } = await sample.read(
    { ...options, ...given, strict: false, columns: { message: "text" } },
    MESSAGE,
  );
  const messages = texts.filter((text) => text.trim()).slice(0, HEAD_LINES);
  const name =
    messages.length > 0 &&
    (await findNamed(
      messages.map((text) => text.split("\n", 1)[0]),
      known.logs,
      true,
    ));
  if (!name) return undefined;
  const inner = layoutOf(name, known);
  const fields = inner.fields.map((field) => ({
    ...field,
    from: placeInMessage([field.from].flat(), outer),
  }));
  return {
    name,
    options: { ...options, message: inner.options.format as LineFormat },
    fields: [...(own.length > 0 ? own : outer).filter((field) => field.name !== MESSAGE), ...fields],
    messageAt,
    isMisfitLast: true,
  };
}
