// One batch of the soak: valid inputs and their mutations, for every parser, scanner, list and column path.

import { checkDistinct, checkTracer } from "../support/accounting.js";
import { parse, same } from "../support/calls.js";
import { checkTimeZone, DECODER_CHECKS } from "../support/decoders.js";
import { checkDocuments } from "../support/documents.js";
import { checkDrift, FORMATS, KINDS } from "../support/drift.js";
import { formatterCall, GO_PARSERS, mutate, OWN_PARSERS, parserCall } from "../support/generate.js";
import { askGoLines, compareWithGo, go } from "../support/go.js";
import { checkGrowth, checkInference, HARD_SHAPES } from "../support/inference.js";
import { checkList, checkWriting, randomList } from "../support/lists.js";
import { checkAccessLog, checkJsonLines, checkLogfmt } from "../support/logs.js";
import * as oracle from "../support/oracle.js";
import { PATHS } from "../support/paths.js";
import { Random } from "../support/random.js";
import { checkClocks, checkSqlTimes } from "../support/sql-times.js";
import { checkTable } from "../support/tables.js";
import { checkContainers, checkPatterns, checkSyslog } from "../support/text-logs.js";
import { checkJsonStrings, checkTimeColumns, compareTextsWithGo } from "../support/texts.js";

const ORIGINALS = 25000;
const MUTATIONS = 4;
const FORMATTER_CALLS = 5000;
const LISTS = 100;
const WRITTEN = 10;
const TEXTS = 1000;
const TABLES = 25;
const INFERRED = 25;
const TRACED = 3;
const GROWTH_EVERY = 10;
const DECODER_CASES = 50;
export const MUTATED_PER_BATCH = ORIGINALS * MUTATIONS;

export async function mutationBatch(seed) {
  const random = new Random(seed);
  // Only Go can judge complex numbers.
  const names = [...GO_PARSERS, ...OWN_PARSERS].filter((name) => go || name in oracle);
  const forGo = [];
  for (let n = 0; n < ORIGINALS; n++) {
    const [name, original, ...args] = parserCall(random, random.pick(names), { mutation: 0 });
    for (let m = 0; m <= MUTATIONS; m++) {
      const call = [name, m === 0 ? original : mutate(random, original), ...args];
      if (name in oracle) same(parse(...call), oracle[name](...call.slice(1)), call);
      if (GO_PARSERS.includes(name) && typeof args[0] !== "string") forGo.push(call);
    }
  }
  if (go) compareWithGo([...forGo, ...Array.from({ length: FORMATTER_CALLS }, () => formatterCall(random))]);

  for (let n = 0; n < LISTS; n++) {
    const list = randomList(random);
    checkList(PATHS, list);
    checkList(PATHS, { ...list, text: mutate(random, list.text) });
  }
  for (let n = 0; n < WRITTEN; n++) checkWriting(PATHS, random);
  if (go) compareTextsWithGo(random, TEXTS, askGoLines);
  checkJsonStrings(random, TEXTS);
  checkClocks(random, TEXTS);
  checkSqlTimes(random, TEXTS);
  checkTimeColumns(PATHS, random);
  for (const check of [
    checkJsonLines,
    checkLogfmt,
    checkAccessLog,
    checkPatterns,
    checkSyslog,
    checkContainers,
    checkDocuments,
  ])
    check(PATHS, random);
  for (let n = 0; n < TABLES; n++) checkTable(PATHS, random);
  for (let n = 0; n < DECODER_CASES; n++) for (const check of DECODER_CHECKS) check(random);
  for (let n = 0; n < INFERRED; n++) await checkInference(random);
  for (let n = 0; n < TRACED; n++) await checkTracer(random);
  for (let n = 0; n < TABLES; n++) await checkDistinct(random);
  const shapes = Object.keys(HARD_SHAPES);
  if (seed % GROWTH_EVERY === 1) await checkGrowth(shapes[Math.floor(seed / GROWTH_EVERY) % shapes.length]);
  await checkDrift(random, random.pick(FORMATS), random.pick(KINDS));
  if (globalThis.Temporal) checkTimeZone(random);
  return {
    "mutated inputs": MUTATED_PER_BATCH,
    originals: ORIGINALS,
    "of both also through Go": go ? forGo.length : 0,
    "formatter calls": go ? FORMATTER_CALLS : 0,
    lists: 2 * LISTS,
    "written lists": WRITTEN,
    "times, durations and literals of each kind": TEXTS,
    "logs of each format": 1,
    tables: 2 * TABLES,
    "inferred inputs": INFERRED,
    "traced inputs": TRACED,
    "tables of look-alike cells": TABLES,
    "conversions that drift": 1,
    "checks on growth": +(seed % GROWTH_EVERY === 1),
    "cases of each piece for decoders": DECODER_CASES,
    "zones against Temporal": globalThis.Temporal ? 1 : 0,
  };
}
