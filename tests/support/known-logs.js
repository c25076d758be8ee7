// The catalogue of logs, with sample lines for each. The samples are our own, and each has one entry or more.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./environment.js";
import { importSource } from "./source.js";

const { named, stock } = JSON.parse(readFileSync(join(root, "tests/cases/log-samples.json"), "utf8"));
const catalogue = await importSource("bulk/infer/known-logs.ts");
const { formats, prefixed, starts } = catalogue.STOCK_LOGS;

export const NAMED_LOGS = Object.fromEntries(
  Object.entries(catalogue.NAMED_LOGS).map(([name, log]) => [name, { ...log, samples: named[name] }]),
);

export const STOCK_LOGS = [...formats, prefixed, ...starts].map(({ format }) =>
  stock.find((one) => JSON.stringify(one.format) === JSON.stringify(format)),
);
