// Chooses the structure that an input's schema starts from.

import { ErrorCode } from "../../errors.js";
import { isLog } from "../read/formats/open.js";
import {
  type Cause,
  ColumnError,
  cutShort,
  generalProblem,
  LENGTH_HINT,
  makeProblem,
  type Problem,
} from "../table/problem.js";
import { findKnown } from "./auto.js";
import type { Sample } from "./sample.js";
import { isOtherHeader, isSaved } from "./saved.js";
import { Schema } from "./schema.js";
import { FRAMED, findStructure } from "./structure.js";
import type { Choices, Structure } from "./types.js";

const UNKNOWN: Cause = [
  "is in no known format.",
  {
    text: 'Give the option format, such as { pattern: "<host> <time> <message>" }, or for a table the option delimiter.',
    fix: { format: { pattern: "<message>" } },
  },
];
const OTHER_HEADER = "has none of the names of the saved columns, so it is not their header.";
const IN_FRAMES =
  "starts syslog in counted frames, as it is sent over TCP. Put each message on a line of its own, without its count.";
const NO_LINE = "The start of the input has no line to read, so its format cannot be detected.";
const AT_START = { code: ErrorCode.ErrSyntax, line: 1, column: undefined, offset: 0, text: "" };

export const problemOf = (sample: Sample, cause: Cause): Problem =>
  generalProblem({ ...AT_START, file: sample.name }, cause);

/** @throws A `ColumnError` if the input is not empty, and of no known format. */
export async function schemaOf(sample: Sample, choices: Choices): Promise<Schema> {
  const { known, mode, reader } = choices;
  const lines = await sample.lines();
  const isEmpty =
    sample.isWhole && lines.length < 3 && /^(\[\s*\])?$/.test(lines.join("").trim()) && !sample.hasLongLine;
  const isNamed = known !== undefined && known !== "auto" && known !== "fallback";
  if (isEmpty && (!isNamed || isSaved(reader))) return new Schema(sample, undefined, choices);
  const sampled = async (structure: Structure | undefined) => {
    const schema = structure && new Schema(sample, structure, choices);
    await schema?.learnSample();
    return schema?.hasColumns ? schema : undefined;
  };

  const refusal = (cause: Cause) =>
    new ColumnError(makeProblem({ ...AT_START, text: cutShort(lines[0]), file: sample.name }, cause));

  const plain = isEmpty ? undefined : await findStructure(sample, lines, reader, mode);
  if (plain && isSaved(reader) && isOtherHeader(plain.fields, reader)) throw refusal(OTHER_HEADER);
  const better =
    known && !isSaved(reader) ? await findKnown(sample, lines, plain, reader, known, mode) : undefined;
  // Without `auto`, a known log wins only over a table, since a table is then the wrong format.
  const isPreferred = known !== "fallback" || (plain !== undefined && !isLog(plain.options));
  const candidates = isNamed && better ? [better] : isPreferred ? [better, plain] : [plain, better];
  for (const structure of candidates) {
    const schema = await sampled(structure);
    if (schema && structure !== better) schema.better = better?.name;
    if (schema) return schema;
  }
  for (const structure of isNamed || !mode.keepsAllFields ? [] : [better, plain]) {
    if (structure?.options.format !== "json") continue;
    // A document's first record may be longer than the sample, or come after it.
    const schema = new Schema(sample, structure, choices);
    await schema.learnAll();
    if (schema.hasColumns) return schema;
  }
  if (lines.length === 0) throw new ColumnError(problemOf(sample, [NO_LINE, LENGTH_HINT]));
  throw refusal(FRAMED.test(lines[0]) ? IN_FRAMES : UNKNOWN);
}
