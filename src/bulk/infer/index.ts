import { ErrorCode } from "../../errors.js";
import { check, checkFlag } from "../read/checks.js";
import type { ColumnSource } from "../read/input/sources.js";
import type { BatchOptions, ColumnOptions } from "../table/api.js";
import { ColumnError, cutShort, EMPTY_INPUT, inFile, makeProblem } from "../table/problem.js";
import { Guess } from "./guess.js";
import { findLayout } from "./layout.js";
import { Sample } from "./sample.js";
import { Survey } from "./survey.js";

const UNKNOWN =
  'is in no known format. Give the option format, such as { pattern: "<host> <time> <message>" }, or for a table the option delimiter.';
const NOT_LINES =
  "starts one JSON document, and not JSON Lines. Give a record on each line, as jq -c '.[]' writes them from an array.";
const FRAMED =
  "starts syslog in counted frames, as it is sent over TCP. Put each message on a line of its own, without its count.";

type Given = Partial<ColumnOptions>;

/** How `inferOptions` infers. */
interface Settings {
  /** Whether to read the whole source, and return options that lose and change nothing. Default: false. */
  lossless?: boolean;
  /** @internal The command reads only the sample at first, and gets what it needs to go on. */
  onGuess?(guess: Guess): void;
  /** @internal As in `Survey.endSample`. */
  keepsTypes?: boolean;
}

/**
 * Reads about the first megabyte of a source, or with `lossless` all of it, releases it, and returns options that read it.
 * @param given Options to keep. Its `columns` replace the inferred ones of the same key. With `maxDelay`, a live source
 * has only so long to add to the sample.
 * @throws A `ColumnError` if the source is empty or of no known format, and a `TypeError` for a bad option.
 */
export async function inferOptions(
  source: ColumnSource,
  given: Partial<BatchOptions> = {},
  settings: Settings = {},
): Promise<ColumnOptions> {
  const isLossless = checkFlag(settings?.lossless, "lossless");
  check(typeof given === "object" && given !== null, "given", "an object of options");
  const kept: Given = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  const isSpec = (spec: unknown) => typeof spec === "string" || (typeof spec === "object" && spec !== null);
  check(
    typeof (kept.columns ?? {}) === "object" && Object.values(kept.columns ?? {}).every(isSpec),
    "columns",
    'an object such as { id: "int64", at: { type: "time" } }',
  );
  const readsAll = isLossless && !settings.onGuess && given.maxDelay === undefined;
  const sample = await Sample.take(source, kept, given.maxDelay, readsAll);
  try {
    const guess = await guessFrom(sample, kept, isLossless);
    if (!guess) return { exact: true, ...kept } as ColumnOptions;
    guess.survey.endSample(settings?.keepsTypes === true);
    if (readsAll) await guess.readAll();
    settings?.onGuess?.(guess);
    return guess.options(false);
  } finally {
    await sample.release();
  }
}

/** It is undefined for an empty input whose columns are given. */
async function guessFrom(sample: Sample, given: Given, isLossless: boolean): Promise<Guess | undefined> {
  const lines = await sample.lines();
  if (lines.length === 0 && Object.keys(given.columns ?? {}).length > 0) return undefined;
  const refusal = given.format || lines.length === 0 ? undefined : refusalOf(lines);
  const layout =
    lines.length > 0 && !refusal ? await findLayout(sample, lines, given, isLossless) : undefined;
  if (layout) {
    const survey = new Survey({ ...layout, options: { ...layout.options, ...given } }, isLossless);
    await survey.readFrom((options, make) => sample.batches(options, make));
    const guess = new Guess(sample, survey, layout.options, given);
    if (Object.keys(guess.options(false).columns).length > 0) return guess;
  }

  const problem = makeProblem(
    ErrorCode.ErrSyntax,
    1,
    undefined,
    0,
    cutShort(lines[0] ?? ""),
    refusal ?? UNKNOWN,
  );
  const message = sample.isWhole
    ? EMPTY_INPUT
    : "The start of the input has no line to read, so its format cannot be detected. See the option maxLineLength.";
  throw new ColumnError(inFile(lines.length > 0 ? problem : { ...problem, message }, sample.name));
}

/** Why an input that some format would seem to read is not in it. */
function refusalOf(lines: readonly string[]): string | undefined {
  const first = lines[0].trim();
  if (/^\d+ <\d{1,3}>(1 |[A-Z][a-z]{2} |\d{4}-)/.test(first)) return FRAMED;
  const isArray = /^\[\s*\{/.test(first) && (lines.length === 1 || !first.endsWith("]"));
  return isArray || /^[[{]$/.test(first) ? NOT_LINES : undefined;
}
