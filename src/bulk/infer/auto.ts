// The structure of a known log, or of the records in a document.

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
import type { Mode } from "./modes.js";
import { withProse } from "./prose.js";
import { findNamed, variantFor, withErrors, withExtras } from "./recognise.js";
import { HEAD_LINES, type Sample } from "./sample.js";
import { findStructure } from "./structure.js";
import { withStatus } from "./tables.js";
import type { Source, Structure } from "./types.js";

/** A known log's test looks at this many bytes of a document. */
const MAX_TESTED = 4000;
const FLOWS = "vpc-flow";
/** A header with one of these is a flow log's. */
const FLOW_NAME = /^(interface-id|(pkt-)?(src|dst)addr)$/;
const MAX_FLOW_FIELDS = 200;
/** An error log with no greater share of access lines keeps its own columns. */
const MIN_ACCESS = 0.1;
const LOGS: Readonly<Record<string, NamedLog>> = NAMED_LOGS;

/** The fields of some options, each with the type that it starts from. */
function sourcesOf({ options: { columns, format }, added = [] }: NamedLog): Source[] {
  const times = new Set(fieldsOf(format)?.flatMap(({ name, holds }) => (holds === "time" ? [name] : [])));
  return entriesInOrder(columns).map(([name, given]) => {
    const { from = name, missing, optional, ...known } = specOf(name, given);
    const { type, ...own } = known;
    const isTime = times.has(from as string) && COLUMN_TYPES[type].kind === "time";
    const more = { ...(isTime && own), ...(missing && { missing }), ...(optional && { optional }) };
    return {
      name,
      from: from as ColumnPlace,
      holds: isTime ? "time" : undefined,
      more,
      known,
      isAdded: added.includes(name),
    };
  });
}

function structureOf(name: string, lines: readonly string[], keepsBanner = false): Structure {
  const log = variantFor(LOGS[name], lines);
  const { columns, ...rest } = log.options;
  // The column `message` has whatever the inner columns lack.
  return {
    name,
    options: {
      ...rest,
      ...(rest.message && { warnUnread: false }),
      ...(keepsBanner && rest.multiline && { keepBanner: true }),
    },
    fields: sourcesOf(log),
  };
}

/** The structure that `auto` or a log's name gives, or undefined if that adds nothing to `plain`, which was found without them. */
export async function findKnown(
  sample: Sample,
  lines: readonly string[],
  plain: Structure | undefined,
  given: Partial<ColumnOptions>,
  choice: string,
  mode: Mode,
): Promise<Structure | undefined> {
  const head = lines.slice(0, HEAD_LINES);
  const isOpen = !["format", "message", "records", ...CSV_OPTIONS].some((name) => name in given);
  const flows =
    isOpen &&
    (choice === FLOWS || !Object.hasOwn(LOGS, choice)) &&
    (await findFlows(sample, lines, given, mode, choice === FLOWS));
  if (flows) return flows;
  if (Object.hasOwn(LOGS, choice)) {
    const { test } = variantFor(LOGS[choice], head);
    const isBare = head.some((line) => test.test(line.slice(0, MAX_TESTED)));
    const inner = isBare ? undefined : await findInside(sample, head, plain, given);
    return inner?.name === choice ? inner : structureOf(choice, head);
  }
  if (!isOpen) return undefined;
  const format = plain?.options.format;
  if (format === "jsonl" && head.every(isEvent)) return structureOf("cloudtrail", head);
  if (format === "json" || format === "jsonl" || lines.length === 0)
    return findInDocument(sample, format === "jsonl" && choice !== "auto" ? undefined : given);

  const name = await findNamed(head, LOGS, false);
  const structure = name ? structureOf(name, head, true) : await findInside(sample, head, plain, given);
  const mixed = (!structure || name === "nginx-error") && withErrors(head, structure ? MIN_ACCESS : 0);
  const pattern =
    mixed || (!structure && plain?.fields.some((field) => field.name === "rest") && withExtras(head));
  if (pattern) {
    const isAdded = (name: string) => Boolean(mixed) && ["rest", "level", "message", "script"].includes(name);
    return {
      name: mixed ? "combined, with nginx's errors" : "combined, with more fields",
      options: { format: { pattern } },
      fields: (fieldsOf({ pattern }) ?? []).map((field) => ({
        ...withStatus(field),
        ...(mixed && /^(remote_user|http_)/.test(field.name) && { more: { missing: ["-"] } }),
        isAdded: isAdded(field.name),
      })),
    };
  }
  if (!structure && plain && choice === "auto") return withProse(sample, plain, given);
  const old = new Set(plain?.fields.map((field) => field.name));
  return structure?.fields.some((field) => !old.has(field.name)) || choice === "auto" ? structure : undefined;
}

/** Whether a line is one of CloudTrail's events, and not another record with such an event inside. */
function isEvent(line: string): boolean {
  try {
    return (
      line.includes('"eventVersion"') && ["eventVersion", "eventTime"].every((key) => key in JSON.parse(line))
    );
  } catch {
    return false;
  }
}

/** A VPC flow log in a custom format, whose header names its fields. Each file may have its own. */
async function findFlows(
  sample: Sample,
  lines: readonly string[],
  given: Partial<ColumnOptions>,
  mode: Mode,
  isNamed: boolean,
): Promise<Structure | undefined> {
  const known = new Map(sourcesOf(LOGS[FLOWS]).map((source) => [`${source.from}`, source]));
  const knownAs = (name: string) => known.get(name.replaceAll("-", "_"));
  const names = lines[0]?.split(" ", MAX_FLOW_FIELDS) ?? [];
  const isHeader = names.every((name) => /^[a-z][a-z\d-]*$/.test(name));
  if (!isHeader || !names.some((name) => (isNamed ? knownAs(name) : FLOW_NAME.test(name)))) return undefined;
  const usual = LOGS[FLOWS].options.comment;
  let isCustom = lines[0] !== usual;
  if (!isCustom)
    for await (const [first] of sample.heads()) isCustom ||= /^[a-z]/.test(first ?? "") && first !== usual;
  const table =
    isCustom && (await findStructure(sample, lines, { ...given, delimiter: " ", header: true }, mode));
  if (!table) return undefined;
  const fields = table.fields.map((field): Source => {
    const own = knownAs(field.name) ?? {
      name: field.name.replaceAll("-", "_"),
      more: { missing: ["-"] },
      isAdded: true,
    };
    return { ...own, from: field.from, more: { ...own.more, ...field.more } };
  });
  const order = [...known.values()].map(({ name }) => name);
  return {
    name: FLOWS,
    options: table.options,
    fields: fields.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name)),
  };
}

/** @param given If these options are given, the search goes on beyond the sample. */
async function findInDocument(
  sample: Sample,
  given?: Partial<ColumnOptions>,
): Promise<Structure | undefined> {
  const head = sample.head();
  const path = findRecords(head) ?? (given && (await findLateRecords(sample, given)));
  if (!path) return undefined;
  const records = path.length > 1 ? path : path[0];
  const start = decodeUtf8(head, 0, Math.min(head.length, MAX_TESTED));
  const [name] =
    Object.entries(LOGS).find(([, { options, test }]) => options.records === records && test.test(start)) ??
    [];
  return name
    ? structureOf(name, [])
    : { name: `the records under "${path.join(".")}"`, options: { format: "json", records }, fields: [] };
}

/** Looks for a known log inside the messages of the plain structure, and then after the prefix of Docker Compose. */
async function findInside(
  sample: Sample,
  lines: readonly string[],
  plain: Structure | undefined,
  given: Partial<ColumnOptions>,
): Promise<Structure | undefined> {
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
  { options, fields: own }: Structure,
  given: Partial<ColumnOptions>,
): Promise<Structure | undefined> {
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
  const inner = structureOf(name, messages);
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
