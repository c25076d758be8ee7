// Chooses between the best table and the best log, by how well each reads the sample.

import { CSV_OPTIONS } from "../read/formats/csv/descriptor.js";
import { MESSAGE } from "../read/formats/message.js";
import { isLog } from "../read/formats/open.js";
import { fieldsOf } from "../read/formats/registry.js";
import type { ColumnOptions } from "../table/api.js";
import { isDocument } from "./documents.js";
import { placeInMessage } from "./keys.js";
import { findInner, findLog, findPrefixed } from "./logs.js";
import type { Mode } from "./modes.js";
import { HEAD_LINES, Sample } from "./sample.js";
import { isSaved } from "./saved.js";
import { CONTEXT } from "./starts.js";
import {
  type Directive,
  findDirective,
  findTable,
  isColumnOfTimes,
  isOneColumn,
  type TableStructure,
  withStatus,
} from "./tables.js";
import { findTimed, type LogOptions } from "./timed.js";
import type { Source, Structure } from "./types.js";
import { withAllColumns } from "./union.js";

/** Syslog in counted frames, which would pass for one long entry. */
export const FRAMED = /^\d+ <\d{1,3}>(1 |[A-Z][a-z]{2} |\d{4}-)/;
const MAX_KEY = 400;
const MAY_HAVE_TIME = /\d:\d|\d{6}/;
/** A log of timed entries reads nearly anything, so it must read this much more than a table with a header. */
const HEADER_EDGE = 0.1;

export async function findStructure(
  sample: Sample,
  lines: readonly string[],
  given: Partial<ColumnOptions>,
  mode: Mode,
): Promise<Structure | undefined> {
  const isOpen = given.format === undefined && !CSV_OPTIONS.some((name) => name in given);
  if (
    given.format === "json" ||
    (isOpen && (given.records !== undefined || (await isDocument(sample, given))))
  )
    return { options: { format: "json" }, fields: [] };
  if (lines.length === 0 || (isOpen && FRAMED.test(lines[0]))) return undefined;
  if (!mode.keepsAllFields) return chooseStructure(sample, lines, given, mode);
  // The first file is judged alone, since files with different columns would not look like one table.
  const heads = sample.heads();
  let first: readonly string[] = [];
  while (!isLog(given) && first.length === 0) first = (await heads.next()).value ?? lines;
  const own =
    first.length > 0 && first !== lines
      ? await chooseStructure(
          Sample.of(first),
          first,
          { ...given, encoding: undefined, skipLines: undefined },
          mode,
        )
      : undefined;
  const hasNames = own && !isLog(own.options) && own.options.header !== false;
  if (!hasNames) await heads.return(undefined);
  const structure = hasNames
    ? await withAllColumns(own, heads, given)
    : await chooseStructure(sample, lines, given, mode);
  if (!structure) return undefined;
  const { lossless, unnamed = [] } = structure as Directive & TableStructure;
  return {
    ...structure,
    options: { ...structure.options, ...lossless },
    fields: [...structure.fields, ...unnamed],
  };
}

async function chooseStructure(
  sample: Sample,
  lines: readonly string[],
  given: Partial<ColumnOptions>,
  mode: Mode,
): Promise<Structure | undefined> {
  if (isLog(given)) return structureOfLog(sample, { format: given.format }, given, mode);
  const head = lines.slice(0, HEAD_LINES);
  // A spreadsheet may name its delimiter in a first line such as `sep=;`.
  const [, delimiter] = (!given.delimiter && /^"?sep=([\t -~])"?[,;\t]*$/i.exec(head[0])) || [];
  if (delimiter && head.length > 1) return findTable(head.slice(1), { ...given, delimiter }, true);
  if (given.format === "csv" || CSV_OPTIONS.some((name) => name in given))
    return findDirective(head) ?? findTable(head, given, true);
  const known = await findLog(head, mode);
  const directive = known ? undefined : findDirective(head);
  if (directive) return directive;
  const found = known ? undefined : await findTable(head, given, false);
  // No timed log could beat such a table, and trying the times on each line is slow.
  const isClear = found?.share === 1 && found.fields.length > 1 && !MAY_HAVE_TIME.test(found.header ?? "0:0");
  const log =
    known ?? (isClear ? undefined : await findTimed(lines, mode)) ?? (await findPrefixed(head, mode));
  if (!log) return found;
  const { time, ...options } = log;
  const shareOf = async (some: readonly string[]) =>
    1 -
    (await Sample.of(some).read({ ...options, nonFinite: true, columns: { line: "line" } })).problems /
      some.length;
  const share = await shareOf(head);
  // A URL's query passes for logfmt.
  const isUrl = log.format === "logfmt" && /^[^\s=]*[/?][^\s=]*=/.test(head[0].slice(0, MAX_KEY));
  const table = !known || (share === 1 && !isUrl) ? found : await findTable(head, given, false);
  if (!table) return structureOfLog(sample, log, given, mode);
  if (!known && isColumnOfTimes(head)) return findTable(head, { ...given, delimiter: "," }, true);

  const { header, isSeries, fields } = table;
  if (fields.length === 1)
    return !known && isOneColumn(head, false) ? table : structureOfLog(sample, log, given, mode);
  const lead = table.share - share;
  // A line that the log reads is no header.
  const hasHeader = header !== undefined && (await shareOf([header])) < 1;
  if (hasHeader && (known ? lead > 0 : lead > -HEADER_EDGE || isSeries)) return table;
  const saysMore = known ? isUrl : isSeries && !JSON.stringify(log).includes("<level");
  return saysMore && lead >= 0
    ? findTable(head, { header: false }, false)
    : structureOfLog(sample, log, given, mode);
}

async function structureOfLog(
  sample: Sample,
  { time, ...log }: LogOptions,
  given: Partial<ColumnOptions>,
  mode: Mode,
): Promise<Structure> {
  const isAccess = "nginx" in Object(log.format) || "apache" in Object(log.format);
  const outer = (fieldsOf(log.format) ?? []).map((field): Source => {
    if (time && /^time(stamp)?$/.test(field.name))
      return { ...field, ...(time.type === "text" ? { holds: "text" } : { more: time }) };
    if (field.name === CONTEXT && !given.format) return { ...field, isAdded: true };
    return isAccess ? withStatus(field) : field;
  });
  if (!outer.some(({ name }) => name === MESSAGE) || (isSaved(given) && !given.message))
    return { options: log, fields: outer };
  const { texts } = await sample.read(
    { ...log, ...given, strict: false, message: undefined, order: undefined, columns: { message: "text" } },
    MESSAGE,
  );
  const message =
    given.message ??
    (await findInner(
      texts.filter((text) => text.trim()),
      mode,
    ));
  if (!message) return { options: log, fields: outer };
  if (message === "prose") return { options: { ...log, message }, fields: outer, messageAt: outer.length };
  const inner = (fieldsOf(message, "message") ?? []).map((field) => ({
    ...field,
    from: placeInMessage([field.from].flat(), outer),
  }));
  return {
    options: { ...log, message },
    messageAt: outer.findIndex(({ name }) => name === MESSAGE),
    fields: [...outer.filter(({ name }) => name !== MESSAGE), ...inner],
  };
}
