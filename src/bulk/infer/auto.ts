// The layout of a known log, or of the records in a document.

import { decodeUtf8 } from "../../text.js";
import { specOf } from "../read/columns/kinds.js";
import { CSV_OPTIONS } from "../read/formats/csv/descriptor.js";
import { MESSAGE } from "../read/formats/message.js";
import { isLog } from "../read/formats/open.js";
import { fieldsOf } from "../read/formats/registry.js";
import type { ColumnOptions, ColumnPlace, LineFormat } from "../table/api.js";
import { COLUMN_TYPES } from "../table/column-types.js";
import { entriesInOrder } from "../table/order.js";
import { findLateRecords, findRecords } from "./documents.js";
import { placeInMessage } from "./keys.js";
import { COMPOSE, NAMED_LOGS, type NamedLog } from "./known-logs.js";
import { findNamed, withExtras } from "./recognise.js";
import { HEAD_LINES, type Sample } from "./sample.js";
import type { Layout, Source } from "./types.js";

/** So much of a document shows whose it is. */
const MAX_TESTED = 4000;
const LOGS: Readonly<Record<string, NamedLog>> = NAMED_LOGS;

/** The fields of some options, each with the type that it starts from. */
function sourcesOf({ columns, format }: ColumnOptions): Source[] {
  const times = new Set(fieldsOf(format)?.flatMap(({ name, holds }) => (holds === "time" ? [name] : [])));
  return entriesInOrder(columns).map(([name, given]) => {
    const { from = name, missing, optional, ...known } = specOf(name, given);
    const { type, ...own } = known;
    const isTime = times.has(from as string) && COLUMN_TYPES[type].kind === "time";
    const more = { ...(isTime && own), ...(missing && { missing }), ...(optional && { optional }) };
    return { name, from: from as ColumnPlace, holds: isTime ? "time" : undefined, more, known };
  });
}

function layoutOf(name: string, keepsBanner = false): Layout {
  const { options } = LOGS[name];
  const { columns, ...rest } = options;
  // The column `message` has whatever the inner columns lack.
  return {
    name,
    options: {
      ...rest,
      ...(rest.message && { warnUnread: false }),
      ...(keepsBanner && rest.multiline && { keepBanner: true }),
    },
    fields: sourcesOf(options),
  };
}

/** @param plain The layout without the known logs. It is undefined if this has no more to give. */
export async function findKnown(
  sample: Sample,
  lines: readonly string[],
  plain: Layout | undefined,
  given: Partial<ColumnOptions>,
  choice: string,
): Promise<Layout | undefined> {
  const head = lines.slice(0, HEAD_LINES);
  if (Object.hasOwn(LOGS, choice)) {
    const { test } = LOGS[choice];
    const isBare = head.some((line) => test.test(line.slice(0, MAX_TESTED)));
    const inner = isBare ? undefined : await findInside(sample, head, plain, given);
    return inner?.name === choice ? inner : layoutOf(choice);
  }
  if (["format", "message", "records", ...CSV_OPTIONS].some((name) => name in given)) return undefined;
  const format = plain?.options.format;
  if (format === "json" || format === "jsonl" || lines.length === 0)
    return findInDocument(sample, format === "jsonl" && choice !== "auto" ? undefined : given);

  const name = await findNamed(head, LOGS, false);
  const layout = name ? layoutOf(name, true) : await findInside(sample, head, plain, given);
  const pattern = !layout && plain?.fields.some((field) => field.name === "rest") && withExtras(head);
  if (pattern)
    return {
      name: "combined, with more fields",
      options: { format: { pattern } },
      fields: fieldsOf({ pattern }) ?? [],
    };
  const old = new Set(plain?.fields.map((field) => field.name));
  return layout?.fields.some((field) => !old.has(field.name)) || choice === "auto" ? layout : undefined;
}

/** @param given With these, it looks beyond the sample too. */
async function findInDocument(sample: Sample, given?: Partial<ColumnOptions>): Promise<Layout | undefined> {
  const head = sample.head();
  const path = findRecords(head) ?? (given && (await findLateRecords(sample, given)));
  if (!path) return undefined;
  const records = path.length > 1 ? path : path[0];
  const start = decodeUtf8(head, 0, Math.min(head.length, MAX_TESTED));
  const [name] =
    Object.entries(LOGS).find(([, { options, test }]) => options.records === records && test.test(start)) ??
    [];
  return name
    ? layoutOf(name)
    : { name: `the records under "${path.join(".")}"`, options: { format: "json", records }, fields: [] };
}

/** Looks in the messages of the plain layout, and behind Compose's prefix, which that may have read on from. */
async function findInside(
  sample: Sample,
  lines: readonly string[],
  plain: Layout | undefined,
  given: Partial<ColumnOptions>,
): Promise<Layout | undefined> {
  const isComposed = lines.length > 0 && lines.every((line) => /^[a-z][\w.-]* +\|( |$)/i.test(line));
  return (
    (plain && (await findInMessages(sample, plain, given))) ??
    (isComposed
      ? findInMessages(sample, { options: { format: { pattern: COMPOSE } }, fields: [] }, given)
      : undefined)
  );
}

async function findInMessages(
  sample: Sample,
  { options, fields: own }: Layout,
  given: Partial<ColumnOptions>,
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
      LOGS,
      true,
    ));
  if (!name) return undefined;
  const inner = layoutOf(name);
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
