// What `auto` draws out of the messages of a log that has no name. The message stays whole.

import { MESSAGE } from "../read/formats/message.js";
import { isLog } from "../read/formats/open.js";
import { LEVEL_FIELD } from "../read/formats/prose.js";
import type { ColumnOptions } from "../table/api.js";
import { membersIn } from "./logs.js";
import { HEAD_LINES, Sample } from "./sample.js";
import type { Source, Structure } from "./types.js";

const LEVEL: Source = {
  name: "level",
  from: LEVEL_FIELD,
  holds: "text",
  more: { optional: true },
  isAdded: true,
};

/** It is undefined unless most entries have a level, or most have pairs. */
export async function withProse(
  sample: Sample,
  plain: Structure,
  given: Partial<ColumnOptions>,
): Promise<Structure | undefined> {
  const { options, fields } = plain;
  const has = (name: string) => fields.some((field) => field.name === name);
  if (!isLog(options) || options.message || !has(MESSAGE)) return undefined;
  const { texts } = await sample.read(
    { ...options, ...given, strict: false, order: undefined, columns: { message: "text" } },
    MESSAGE,
  );
  const messages = texts.flatMap((text) => text.trim().split("\n", 1)[0] || []).slice(0, HEAD_LINES);
  const areMost = (some: readonly string[]) => 2 * some.length > messages.length;
  const levels = await Sample.of(messages).read(
    { format: "prose", columns: { level: { type: "text", from: LEVEL_FIELD, optional: true } } },
    "level",
  );
  const hasLevels = !has("level") && areMost(levels.texts.filter(Boolean));
  const hasPairs = areMost(messages.filter((message) => membersIn("prose", message).length > 0));
  if (!hasLevels && !hasPairs) return undefined;
  return {
    options: { ...options, message: "prose", ...(!hasPairs && { warnUnread: false }) },
    fields: hasLevels ? [...fields, LEVEL] : fields,
    messageAt: hasPairs ? fields.length : undefined,
  };
}
