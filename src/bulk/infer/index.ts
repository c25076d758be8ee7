import { checkFlag } from "../read/checks.js";
import { FORMATS } from "../read/formats/registry.js";
import { type ColumnSource, chunksOf, useUp } from "../read/input/sources.js";
import type { BatchOptions, ColumnOptions } from "../table/api.js";
import { ColumnError } from "../table/problem.js";
import { checkGiven } from "./choices.js";
import { problemOf, schemaOf } from "./detect.js";
import { INSIDE, type Inside } from "./inside.js";
import { LOSSLESS, SAMPLED } from "./modes.js";
import { Sample } from "./sample.js";

/** How `inferOptions` infers. */
interface Settings {
  /** Whether to read the whole source, and return options that lose and change nothing. Default: false. */
  lossless?: boolean;
  /** Whether to recognise the known logs, and the records inside a document. Default: false. */
  auto?: boolean;
}

async function infer(
  source: ColumnSource,
  given: Partial<BatchOptions> = {},
  settings: Settings = {},
): Promise<ColumnOptions> {
  const mode = checkFlag(settings?.lossless, "lossless") ? LOSSLESS : SAMPLED;
  const known = checkFlag(settings?.auto, "auto") ? "auto" : undefined;
  const reader = checkGiven(given, "given");
  const readsAll = mode === LOSSLESS && reader.maxDelay === undefined;
  const sample = await Sample.take(source, reader, reader.maxDelay, readsAll);
  try {
    const schema = await schemaOf(sample, { mode, known, reader });
    if (schema.isEmpty && !schema.hasColumns)
      throw new ColumnError(problemOf(sample, "The input is empty, so its format cannot be detected."));
    if (readsAll) await schema.learnAll();
    return schema.options();
  } finally {
    await sample.release();
  }
}

const inside: Inside = {
  async schemaFromSample(source, choices) {
    const reader = checkGiven(choices.reader, "reader");
    return schemaOf(await Sample.take(source, reader, reader.maxDelay), {
      ...choices,
      reader,
      mode: LOSSLESS,
    });
  },
  chunksOf,
  useUp,
  formats: FORMATS,
};

/**
 * Reads about the first megabyte of a source, or with `lossless` all of it, releases it, and returns options that read it.
 * @param given Options to keep. Its `columns` replace the inferred ones of the same key. With `maxDelay`, a live source
 * has only so long to add to the sample.
 * @throws A `ColumnError` if the source is empty or of no known format, and a `TypeError` for a bad option.
 */
export const inferOptions: (
  source: ColumnSource,
  given?: Partial<BatchOptions>,
  settings?: Settings,
) => Promise<ColumnOptions> = /* @__PURE__ */ (() => Object.assign(infer, { [INSIDE]: inside }))();
