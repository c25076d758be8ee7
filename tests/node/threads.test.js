// The number of threads never changes a result. The chunks are so small that their edges fall everywhere.

import { once } from "node:events";
import { readFileSync, renameSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { SqlTime, TimeLayout } from "byteconv";
import { readBatches, readColumns } from "byteconv/bulk";
import { files } from "byteconv/node";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { kernelWork } from "../support/counted.js";
import { rounds, slowTest } from "../support/environment.js";
import { fileOf, ownWorkers, readFiles, tinyChunks, WORKER } from "../support/files.js";
import { checkAccessLog, checkJsonLines, checkLogfmt } from "../support/logs.js";
import { simd } from "../support/paths.js";
import { Random } from "../support/random.js";
import { checkTable, randomTable, rowsOf } from "../support/tables.js";
import { checkContainers, checkPatterns, checkSyslog } from "../support/text-logs.js";

/** The inputs and options that a random check reads, the damaged ones too. */
function inputsOf(check) {
  const inputs = new Map();
  class ColumnReader extends simd.ColumnReader {
    constructor(options) {
      super(options);
      const { onBatch, onWarning, onProblem, batchRows, ...rest } = options;
      this.given = { ...rest, answer: onProblem && "skip" };
    }
    write(chunk) {
      if (chunk.length > 2000) inputs.set(Buffer.from(chunk).toString("latin1"), this.given);
      return super.write(chunk);
    }
  }
  check([{ ColumnReader }]);
  return [...inputs].map(([text, options]) => [Buffer.from(text, "latin1"), options]);
}

/** Counts the rows that are in the runs of the workers' replies. Parquet's thread, in another test, has none. */
let rowsInRuns = 0;
const RUN_WORDS = 6;
process.on("worker", (worker) =>
  worker.on("message", (reply) => {
    for (let at = 0; at < reply?.runs?.length; at += RUN_WORDS)
      rowsInRuns += reply.runs[at + 3] - reply.runs[at + 2];
  }),
);

async function compare(paths, options, tuning) {
  const one = await readFiles(paths, options, { threads: 1 });
  const many = await readFiles(paths, options, tuning);
  for (const key of ["said", "rows", "codes"])
    for (const [n, item] of [...one[key], undefined].entries()) same(many[key][n], item, [key, n, options]);
  same(many.error, one.error);
  return one;
}

const CHECKS = { checkJsonLines, checkLogfmt, checkAccessLog, checkPatterns, checkSyslog, checkContainers };
CHECKS.checkTable = (paths, random) => checkTable(paths, random, randomTable(random, 300));
for (const [name, check] of Object.entries(CHECKS)) {
  test(`threads agree with one thread on the inputs of ${name}`, async () => {
    const random = new Random(Number(process.env.SEED ?? 80));
    let rows = 0;
    rowsInRuns = 0;
    for (let n = 0; n < Number(process.env.ROUNDS ?? rounds(1, 2)); n++) {
      for (const [bytes, options] of inputsOf((paths) => check(paths, random))) {
        const paths = [fileOf("a", bytes), fileOf("b", bytes)];
        const answer = options.answer && random.pick(["skip", "missing"]);
        rows += (
          await compare(
            paths,
            { ...options, answer },
            { ...tinyChunks(random.pick([300, 700, 3000])), threads: 2 },
          )
        ).rows.length;
      }
    }
    same(rowsInRuns > rows / 50, true, [rowsInRuns, rows]);
  });
}

const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join("");
const TABLE = `n,kind,at\r\n${lines(3000, (i) => `${i},"k${i >> 5}${i % 3 ? "" : '\r\n7,""x"",1 Jan\r\n'}",${1 + (i % 28)} Feb\r`)}`;
const OPTIONS = {
  columns: {
    n: "int32",
    kind: "category",
    at: { type: "time", layout: new TimeLayout("%e %b", { near: 0 }) },
  },
};

const TYPES = ["int32", "int64", "float64", "text", "category"];
const LINE_OF = {
  csv: (i) => `${i},k${i >> 5}`,
  jsonl: (i) => `{"n":${i},"kind":"k${i >> 5}"}`,
  logfmt: (i) => `n=${i} kind=k${i >> 5}`,
};
// A caller that ignored the workers would give the same results, so only a count of its own work shows the merging.
for (const [format, line] of Object.entries(LINE_OF)) {
  test(`the caller takes the workers' rows of ${format}, and does not split them again`, async () => {
    const count = 20000;
    const path = fileOf(format, (format === "csv" ? "n,kind\n" : "") + lines(count, line));
    const columns = {
      kind: "category",
      ...Object.fromEntries(TYPES.map((type) => [type, { type, from: "n" }])),
    };
    const one = await kernelWork(files(path, { threads: 1 }), { format, columns });
    // With no lead, the workers get every chunk but the first.
    const many = await kernelWork(files(path, tinyChunks(8000, { maxLead: 0 })), { format, columns });
    same(rowsOf(many.table), rowsOf(one.table));
    same([one.split > 0.9 * count, many.split < 0.2 * count], [true, true], [one.split, many.split]);
  });
}

test("quoted line ends that look like rows, new categories and a TimeLayout", async () => {
  const path = fileOf("table.csv", TABLE);
  for (const size of [64, 1000]) same((await compare(path, OPTIONS, tinyChunks(size))).rows.length, 3000);
  same(
    rowsOf(await readColumns(files(path, tinyChunks(500)), OPTIONS)),
    (await readFiles(path, OPTIONS)).rows,
  );
});

test("the workers read SqlTime and clocks", async () => {
  const path = fileOf(
    "sql.csv",
    `at,took\n${lines(3000, (i) => `${1000 + i}-01-31 10:00:00+05:21:10 BC,${i}:00:00`)}`,
  );
  const columns = { at: { type: "time", layout: SqlTime }, took: "duration" };
  const before = rowsInRuns;
  const { rows } = await compare(path, { columns }, tinyChunks(4000, { maxLead: 0 }));
  same([rows[1], rowsInRuns > before], [[Date.parse("-001000-01-31T04:38:50Z"), 3600000], true]);
});

test("a warning, a key and a problem that come late", async () => {
  const log = lines(3000, (i) =>
    i === 2000 ? "a=1 late=2" : i > 1500 && i % 100 === 0 ? "a=1 b='c d'" : i === 2900 ? "a=x" : "a=1",
  );
  const options = { format: "logfmt", columns: { a: "int8", late: "int8", never: "int8" } };
  for (const more of [{}, { answer: "skip" }, { answer: "skip", strict: true }])
    await compare(
      fileOf("late", log.replace("a=1 b='c d'\n", "a=x\n")),
      { ...options, ...more },
      tinyChunks(400),
    );
  const { said } = await compare(fileOf("late", log), options, tinyChunks(400));
  same(
    said.map(({ warning }) => warning.line),
    [1601, 3001],
  );
});

test("a bad line has its number after a chunk of several runs", async () => {
  const log = lines(24000, (i) => (i % 9000 === 8999 ? "bad" : `{"n":${i},"pad":"${"x".repeat(30)}"}`));
  const options = { format: "jsonl", columns: { n: "int32" }, answer: "skip" };
  const { said } = await compare(fileOf("runs", log), options, tinyChunks(400000, { maxLead: 0 }));
  same(
    said.map(({ line }) => line),
    [9000, 18000],
  );
});

test("workers get options that are inherited, or changed after the call", async () => {
  const path = fileOf("notation.csv", `at;n\n${"1970-01-01 09:00:00;1.250\n".repeat(5000)}`);
  const at = Object.create({ type: "time", zone: "+09:00" });
  const options = Object.assign(Object.create({ decimal: ",", thousands: "." }), {
    columns: { at, n: "float64" },
  });
  const table = readColumns(files(path, tinyChunks(4000)), options);
  at.zone = "UTC";
  same([...new Set(rowsOf(await table).map(String))], ["0,1250"]);
});

test("a worker that dies or cannot start costs nothing", async () => {
  const path = fileOf("table.csv", TABLE);
  const dying = (how) =>
    `import { parentPort } from "node:worker_threads"; let n = 0; parentPort.on("message", () => { if (++n === 5) ${how}; }); await import("${WORKER}");`;
  for (const [n, code] of [
    dying("process.exit(1)"),
    dying('throw new Error("lost")'),
    "syntax error",
  ].entries()) {
    same(
      (
        await compare(
          path,
          OPTIONS,
          tinyChunks(500, { module: pathToFileURL(fileOf(`worker${n}.mjs`, code)) }),
        )
      ).rows.length,
      3000,
    );
  }
});

slowTest(
  test,
  "later readings reuse a worker, with their own options, and it ends when none comes",
  async () => {
    const started = [];
    const note = (worker) => started.push(worker);
    process.on("worker", note);
    const own = { ...ownWorkers(), maxLead: 0, restMilliseconds: 1500 };
    const tuning = (size) => ({ ...tinyChunks(size, own), threads: 2 });
    const table = fileOf("table.csv", TABLE);
    const log = fileOf("log", lines(3000, LINE_OF.jsonl));
    // Each that is left early must give back all of its buffers.
    for (let n = 0; n < 10; n++) {
      for await (const batch of readBatches(files(table, tuning(500)), { ...OPTIONS, batchRows: 50 }))
        if (batch.columns.n[0] > 100) break;
    }
    for (const [path, options, size] of [
      [log, { format: "jsonl", columns: { kind: "text" } }, 9000],
      [table, OPTIONS, 2000],
      [log, { format: "jsonl", columns: { n: "float64" } }, 700],
    ]) {
      rowsInRuns = 0;
      await compare(path, options, tuning(size));
      same(rowsInRuns > 1000, true, rowsInRuns);
    }
    process.off("worker", note);
    same(started.length, 1);
    started[0].ref();
    await once(started[0], "exit");
  },
);

test("two readings at once do not share a worker", async () => {
  const path = fileOf("log", lines(3000, LINE_OF.jsonl));
  const read = (columns) => compare(path, { format: "jsonl", columns }, tinyChunks(900, { maxLead: 0 }));
  await Promise.all([read({ n: "int32" }), read({ kind: "category" })]);
});

test("a worker runs the kernel that it is handed, unless that is of another version", async () => {
  const path = fileOf("log", lines(3000, LINE_OF.jsonl));
  for (const [change, expected] of [
    ["", "1"],
    [
      'parentPort.on("message", ({ settings }) => { if (settings.setup) settings.setup.kernel.id = "other"; });',
      "",
    ],
  ]) {
    const instances = fileOf("instances", "");
    const code = `import { appendFileSync } from "node:fs"; import { parentPort } from "node:worker_threads"; ${change}
      WebAssembly.Module = undefined;
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
        construct: (Instance, words) => (appendFileSync(${JSON.stringify(instances)}, "1"), new Instance(...words)),
      });
      await import("${WORKER}");`;
    const module = pathToFileURL(fileOf(`handed${expected}.mjs`, code));
    rowsInRuns = 0;
    await compare(
      path,
      { format: "jsonl", columns: { n: "int32" } },
      { ...tinyChunks(9000, { module, maxLead: 0 }), threads: 2 },
    );
    same([readFileSync(instances, "utf8"), rowsInRuns > 1000], [expected, true]);
  }
});

test("a file that is rotated while it is read is read to its end", async () => {
  const path = fileOf("rotated.csv", TABLE);
  const { rows } = await readFiles(path, OPTIONS, { threads: 1 });
  let isRotated = false;
  const rotate = () => {
    if (!isRotated) renameSync(fileOf("other", TABLE.replaceAll("k", "z")), path);
    isRotated = true;
  };
  same((await readFiles(path, OPTIONS, tinyChunks(500), rotate)).rows, rows);
});

test.run();
