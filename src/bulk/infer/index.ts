import { ErrorCode } from "../../errors.js";
import { check, checkFlag } from "../read/checks.js";
import { isLog } from "../read/formats/open.js";
import type { ColumnSource } from "../read/input/sources.js";
import type { BatchOptions, ColumnOptions } from "../table/api.js";
import { ColumnError, cutShort, EMPTY_INPUT, inFile, makeProblem } from "../table/problem.js";
import { findKnown, type Known } from "./auto.js";
import { Guess } from "./guess.js";
import { FRAMED, findLayout } from "./layout.js";
import { Sample } from "./sample.js";
import { type Layout, Survey } from "./survey.js";

const UNKNOWN =
  'is in no known format. Give the option format, such as { pattern: "<host> <time> <message>" }, or for a table the option delimiter.';
const IN_FRAMES =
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
  /** @internal */
  known?: Known;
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
    const guess = await guessFrom(sample, kept, isLossless, settings ?? {});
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
async function guessFrom(
  sample: Sample,
  given: Given,
  isLossless: boolean,
  { known }: Settings,
): Promise<Guess | undefined> {
  const lines = await sample.lines();
  const isEmpty =
    sample.isWhole && lines.length < 3 && /^(\[\s*\])?$/.test(lines.join("").trim()) && !sample.hasLongLine;
  if (isEmpty && Object.keys(given.columns ?? {}).length > 0) return undefined;
  const guessBy = async (layout: Layout | undefined) => {
    if (!layout) return undefined;
    const survey = new Survey({ ...layout, options: { ...layout.options, ...given } }, isLossless);
    await survey.readFrom((options, make) => sample.batches(options, make));
    const guess = new Guess(sample, survey, layout, given);
    return guess.hasColumns || Object.keys(given.columns ?? {}).length > 0 ? guess : undefined;
  };
  const isNamed = known !== undefined && Object.hasOwn(known.logs, known.choice);
  const plain = isEmpty ? undefined : await findLayout(sample, lines, given, isLossless);
  const better =
    known && (isNamed || !isEmpty) ? await findKnown(sample, lines, plain, given, known) : undefined;
  // Unless it is asked for, a known log replaces only a table, which is then the wrong format.
  const isPreferred = known?.choice !== "fallback" || (plain !== undefined && !isLog(plain.options));
  const guess = isNamed
    ? await guessBy(better)
    : (isPreferred && (await guessBy(better))) || (await guessBy(plain)) || (await guessBy(better));
  if (guess && better && guess.layout !== better) guess.better = better.name;
  if (guess) return guess;
  // The first record of a document may be longer than the sample.
  if (!isNamed && plain?.options.format === "json" && isLossless && !sample.isWhole && !sample.isLive) {
    const whole = new Guess(
      sample,
      new Survey({ ...plain, options: { ...plain.options, ...given } }, true),
      plain,
      given,
    );
    await whole.readAll();
    if (whole.hasColumns) return whole;
  }

  const cause = FRAMED.test(lines[0] ?? "") ? IN_FRAMES : UNKNOWN;
  const problem = makeProblem(ErrorCode.ErrSyntax, 1, undefined, 0, cutShort(lines[0] ?? ""), cause);
  const message = isEmpty
    ? EMPTY_INPUT
    : "The start of the input has no line to read, so its format cannot be detected. See the option maxLineLength.";
  throw new ColumnError(
    inFile(lines.length > 0 && !isEmpty ? problem : { ...problem, message }, sample.name),
  );
}
