// `files`: several files, compression, pipes, and what is left when a reading ends.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  existsSync,
  readdirSync,
  renameSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import * as zlib from "node:zlib";
import { readBatches, readColumns } from "byteconv/bulk";
import { files } from "byteconv/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { findProgram, root, slowTest, testIf } from "../support/environment.js";
import { fileOf, folder, readFiles, tinyChunks } from "../support/files.js";
import { PATHS } from "../support/paths.js";
import { readChunks, rowsOf, utf8 } from "../support/tables.js";

const columns = { n: "int32", kind: "category" };
const numbered = (count, first = 0) =>
  Array.from({ length: count }, (_, i) => [first + i, `k${(first + i) % 7}`]);
const body = (rows) => `${rows.join("\n")}\n`;
const tableOf = (rows) => `n,kind\n${body(rows)}`;
const MANY = numbered(300000);

test("each file has its own header, BOM, line numbers and last line, and the codes hold across them", async () => {
  const paths = [
    fileOf("a.csv", "n,kind\n1,x\n2,y"),
    fileOf("empty.csv", ""),
    pathToFileURL(fileOf("b.csv", Buffer.from("\ufeffkind;n\r\ny;3\r\nx;bad\r\nz;4\r", "utf16le"))),
    fileOf("c.csv.gz", zlib.gzipSync("\ufeffTitle\nkind,more,n\nx,,5")),
  ];
  const source = files(paths);
  for (let pass = 0; pass < 2; pass++) {
    const { rows, codes, said, error } = await readFiles(source, { columns, answer: "skip" });
    same([rows.map(([n]) => n), codes, error], [[1, 2, 3, 4, 5], [0, 1, 1, 2, 0], undefined]);
    same(
      said.map(({ file, line, message }) => [file, line, message.startsWith(`${file}: Line 3`)]),
      [[join(folder, "b.csv"), 3, true]],
    );
  }
  same((await readFiles(paths, { columns })).error.file, join(folder, "b.csv"));
  same((await readColumns(files([]), { columns })).rows, 0);
});

test("a file ends its entries and its parts, a key may be in any file, and a year comes from the file's age", async () => {
  const [old, recent] = [
    fileOf("old", "Dec 31 23:00:00 h a: x=1\n more"),
    fileOf("recent", " lost\nJan  1 00:00:00 h a: y=2"),
  ];
  utimesSync(old, 0, new Date("2020-01-01"));
  utimesSync(recent, 0, new Date("2022-06-01"));
  const options = {
    format: "syslog",
    multiline: true,
    message: "logfmt",
    answer: "skip",
    columns: { time: "time", x: "int8", y: "int8" },
  };
  const { rows, said } = await readFiles([old, recent], options);
  same(
    [rows, said.map(({ file, line }) => [file, line])],
    [
      [
        [Date.UTC(2019, 11, 31, 23), 1, null],
        [Date.UTC(2022, 0), null, 2],
      ],
      [[recent, 1]],
    ],
  );
  const part = fileOf("part", "2026-03-01T09:00:00Z stdout P a\n");
  same((await readFiles([part, part], { format: "cri", columns: { message: "text" } })).rows, [["a"], ["a"]]);
});

test("a file that is not there fails before any row, and a bad argument at once", async () => {
  const good = fileOf("good.csv", tableOf(numbered(999)));
  for (const [path, code] of [
    [join(folder, "absent"), "ENOENT"],
    [folder, "EISDIR"],
  ]) {
    const { rows, error } = await readFiles([good, path], { columns });
    same([rows, error.code, error.message.includes(path)], [[], code, true]);
  }
  for (const args of [[7], [[undefined]], [good, { threads: 0 }], [good, { onProgress: 1 }]])
    assert.throws(
      () => files(...args),
      (error) => error instanceof TypeError,
    );
});

slowTest(
  test,
  "a file that is replaced or truncated during a reading is an error, and gives no part of a row",
  async () => {
    const [older, newer] = ["app.1", "app"].map((name) => fileOf(name, tableOf(MANY)));
    const replaced = await readFiles([older, newer], { columns, batchRows: 5e4 }, {}, () => {
      if (!existsSync(`${newer}.0`)) renameSync(newer, `${newer}.0`);
      fileOf("app", "");
    });
    same(
      [replaced.rows.length, replaced.error.message.includes(`${newer} was replaced`)],
      [MANY.length, true],
    );
    for (const options of [{}, tinyChunks(9999)]) {
      const path = fileOf("app", `n\n${"123456\n".repeat(1e6)}`);
      const { rows, error } = await readFiles(path, { columns: { n: "int32" } }, options, () =>
        truncateSync(path),
      );
      same([rows.at(-1), error.message.includes(`${path} was truncated`)], [[123456], true]);
    }
  },
);

/** Files of several chunks: how each is written, and the options of `files`. */
const WAYS = [
  [(text) => text, { threads: 1 }],
  [(text) => text, tinyChunks(99999)],
  [(text) => zlib.gzipSync(text, { level: 0 }), {}],
];
const OLD_ROWS = 5e5;
const OLD = `n\n${"123456\n".repeat(OLD_ROWS)}`;

/** Reads the column `n`, and makes a change at the first batch. It gives the distinct values too. */
async function readChanging(paths, options, change) {
  let batches = 0;
  const read = await readFiles(paths, { columns: { n: "int32" }, batchRows: 2e4 }, options, () => {
    if (batches++ === 0) change();
  });
  return { ...read, values: [...new Set(read.rows.flat())] };
}

test("a file that is truncated and written again is an error, and gives no new row", async () => {
  // The first has the same start, and the second the same size and end.
  const texts = [
    OLD.slice(0, 7002) + "654321\n".repeat(2 * OLD_ROWS),
    `n\n${"654321\n".repeat(OLD_ROWS - 1000)}${OLD.slice(-7000)}`,
  ];
  for (const [encode, options] of WAYS) {
    for (const text of texts) {
      for (const before of [[], [fileOf("app.1", OLD.slice(0, 350002))]]) {
        const path = fileOf("app", encode(OLD));
        const { values, error } = await readChanging([...before, path], options, () =>
          writeFileSync(path, encode(text)),
        );
        same([values, error?.message.includes(`${path} was truncated`)], [[123456], true], error);
      }
    }
  }
});

slowTest(test, "a file may grow and be renamed during a reading", async () => {
  for (const [encode, options] of WAYS) {
    const path = fileOf("app", encode(OLD));
    const { rows, values, error } = await readChanging(path, options, () => {
      appendFileSync(path, encode("7\n"));
      renameSync(path, `${path}.1`);
      fileOf("app", "n\n8\n");
    });
    same([rows.length, values, error], [OLD_ROWS + 1, [123456, 7], undefined]);
  }
});

test("maxDelay ends no entry of a regular file", async () => {
  const path = fileOf("traces.gz", zlib.gzipSync(`[1] failed\n${"\tat a.B\n".repeat(9999)}`.repeat(40)));
  const options = {
    format: { pattern: "[<n>] <message>" },
    multiline: true,
    columns: { n: "int8" },
    maxDelay: 0,
  };
  same((await readFiles(path, options)).rows, Array(40).fill([1]));
});

testIf(test, findProgram("mkfifo"), "mkfifo", "an inherited FIFO ends, even if its writer went first", () => {
  const script = `import { readColumns } from "byteconv/bulk"; import { files } from "byteconv/node";
    console.log(String((await readColumns(files("/dev/fd/3"), { columns: { n: "int8" } })).rows));`;
  for (const [more, rows] of [
    ["", 1],
    ["sleep 0.5; echo 2", 2],
  ]) {
    const shell = `mkfifo "$1"; (echo n; echo 1; ${more}) > "$1" & "$0" --input-type=module -e "$2" 3< "$1"`;
    const args = ["-c", shell, process.execPath, join(folder, `inherited${rows}`), script];
    same(execFileSync("sh", args, { cwd: root, encoding: "utf8", timeout: 20000 }), `${rows}\n`);
  }
});

async function checkCompressed(compress, between) {
  const [first, second] = [compress(tableOf(MANY)), compress(body(numbered(10, MANY.length)))];
  const whole = Buffer.concat([first, between, second, compress("")]);
  const progress = [];
  const read = await readFiles(
    fileOf("whole", whole),
    { columns, batchRows: 50000 },
    { onProgress: (...sizes) => progress.push(sizes) },
  );
  same(
    [read.error, read.rows.length, read.rows.at(-1), progress.at(-1)],
    [undefined, MANY.length + 10, numbered(1, MANY.length + 9)[0], [whole.length, whole.length]],
  );

  const cut = await readFiles(
    fileOf("cut", Buffer.concat([first, second.subarray(0, 7)])),
    { columns, batchRows: 20000 },
    {},
    () => sleep(5),
  );
  same(
    [cut.rows.length, cut.error.message.includes(`${join(folder, "cut")} is cut off`)],
    [MANY.length, true],
    cut.error,
  );
  for (let length = 1; length < 12; length++) {
    const { rows, error } = await readFiles(
      fileOf("cut", Buffer.concat([compress(tableOf([[1, "k"]])), second.subarray(0, length)])),
      { columns },
    );
    same([rows, error.message.includes("is cut off")], [[[1, "k"]], true], length);
  }
  const half = await readFiles(fileOf("half", first.subarray(0, first.length >> 1)), {
    columns,
    batchRows: 20000,
  });
  same(
    [half.rows.length > 5e4, half.rows.at(-1), half.error.message.includes("cut off")],
    [true, MANY[half.rows.length - 1], true],
  );
  assert.match(
    (await readFiles(fileOf("junk", Buffer.concat([compress(tableOf([])), utf8("1,k\n2,k\n")])), { columns }))
      .error.message,
    "damaged",
  );
}

test("gzip, with several members and zeros between them, whole and cut off", () =>
  checkCompressed(zlib.gzipSync, Buffer.alloc(9)));

test("zstd is read in the same way, or else refused with the reason", async () => {
  const skippable = Buffer.from("502a4d1803000000616263", "hex");
  if (Number.parseInt(process.versions.node, 10) < 26) {
    const { rows, error } = await readFiles(fileOf("a.zst", Buffer.from("28b52ffd200109000061", "hex")), {
      columns: { a: { type: "text", from: 0 } },
    });
    return same(error ? error.message.includes("zstd, and this version") : rows, error ? true : [["a"]]);
  }
  await checkCompressed(zlib.zstdCompressSync, skippable);
  const { ZSTD_c_checksumFlag, ZSTD_c_contentSizeFlag } = zlib.constants;
  for (const flags of [0, 1, 2, 3]) {
    const params = { [ZSTD_c_checksumFlag]: flags & 1, [ZSTD_c_contentSizeFlag]: flags >> 1 };
    const frames = ["n\n1\n", "\n".repeat(999), "\n".repeat(3e5), "2\n"].map((text) =>
      zlib.zstdCompressSync(text, { params }),
    );
    const { rows, error } = await readFiles(fileOf("flags", Buffer.concat(frames)), {
      columns: { n: "int8" },
    });
    same([rows, error], [[[1], [2]], undefined]);
  }
  same(
    (
      await readFiles(
        fileOf("skips", Buffer.concat([skippable, zlib.zstdCompressSync(tableOf([[1, "k"]]))])),
        { columns },
      )
    ).rows,
    [[1, "k"]],
  );
});

test("compressed or binary bytes stop any reading, and text that starts like them is read", () => {
  const KINDS = {
    gzip: "1f8b0800",
    zstd: "28b52ffd",
    bzip2: "425a6839314159265359",
    xz: "fd377a585a00",
    zip: "504b0304",
    Parquet: "5041523115",
  };
  const options = { columns: { a: { type: "text", from: 0 } }, answer: "skip" };
  for (const bulk of PATHS) {
    for (const size of [() => 1, undefined]) {
      for (const [kind, hex] of Object.entries(KINDS)) {
        const { rows, problem } = readChunks(
          bulk,
          Buffer.from(`${hex}0a610a610a`, "hex"),
          { ...options, skipLines: 1, encoding: "latin1" },
          size,
        );
        same([rows, problem.message.includes(kind)], [[], true], kind);
      }
      for (const text of ["PAR1", "BZh9", "PK", "P", "(", "BZh91AY"]) {
        for (const rest of ["", ",PAR2\n"]) same(readChunks(bulk, text + rest, options, size).rows, [[text]]);
      }
    }
  }
});

testIf(
  test,
  existsSync("/proc/self/fd"),
  "/proc",
  "a reading that ends early leaves no file open",
  async () => {
    const text = tableOf(MANY);
    const count = () => readdirSync("/proc/self/fd").length;
    for (const [contents, options] of [[text], [zlib.gzipSync(text)], [text, tinyChunks(9999)]]) {
      const source = files(fileOf("early", contents), options);
      await readColumns(source, { columns });
      const before = count();
      for await (const _ of readBatches(source, { columns })) break;
      await readColumns(source, { columns: { kind: "int8" } }).catch(() => {});
      same(count(), before);
    }
  },
);

/** Starts a script, and gives its process and a promise of what it printed by the time that it ended by itself. */
function start(script) {
  const imports =
    'import { readBatches, readColumns } from "byteconv/bulk"; import { files } from "byteconv/node";';
  const child = spawn(
    process.execPath,
    ["--input-type=module", "-e", `${imports} const columns = ${JSON.stringify(columns)}; ${script}`],
    { cwd: root, stdio: ["pipe", "pipe", "inherit"], timeout: 20000 },
  );
  const printed = Promise.all([child.stdout.toArray(), once(child, "exit")]).then(([chunks, [code]]) => [
    code,
    `${Buffer.concat(chunks)}`.trim(),
  ]);
  return { child, printed };
}

test("standard input is read, gzipped too, and only once", async () => {
  const { child, printed } =
    start(`const source = files("/dev/stdin"); const read = () => readColumns(source, { columns });
    console.log(\`\${(await read()).rows} \${await read().catch(({ message }) => message)}\`);`);
  child.stdin.end(zlib.gzipSync(tableOf(MANY)));
  same(await printed, [0, "300000 /dev/stdin is a pipe, and has been read already"]);
});

testIf(
  test,
  findProgram("mkfifo"),
  "mkfifo",
  "nothing keeps the process alive: no idle pipe, and no worker",
  async () => {
    const fifo = join(folder, "fifo");
    execFileSync("mkfifo", [fifo]);
    const writer = spawn("sh", ["-c", 'exec >"$0"; printf "n,kind\\n7,k\\n"; exec sleep 30', fifo], {
      stdio: "ignore",
    });
    const first = (path) =>
      `for await (const batch of readBatches(files(${JSON.stringify(path)}), { columns, maxDelay: 10 })) { console.log(\`\${batch.columns.n[0]}\`); break; }`;
    const [named, standard] = [start(first(fifo)), start(first("/dev/stdin"))];
    standard.child.stdin.write("n,kind\n7,k\n");
    same(await Promise.all([named.printed, standard.printed]), Array(2).fill([0, "7"]));
    writer.kill();
    const dropped = start(`const tuning = { chunkBytes: 9999, bytesPerWorker: 1, waits: true };
    const source = files(${JSON.stringify(fileOf("dropped", tableOf(MANY)))}, { threads: 2, [Symbol.for("byteconv.tuning")]: tuning });
    console.log(\`\${(await readBatches(source, { columns }).next()).value.rows}\`);`);
    same(await dropped.printed, [0, "8192"]);
  },
);

test("maxDelay delivers the rows of a live source, and an entry only once the source is idle", async () => {
  const at = "2026-03-01 09:00:00";
  const stream = new PassThrough();
  const batches = readBatches(stream, {
    format: { pattern: "<time> <message>" },
    multiline: true,
    columns: { message: "text" },
    maxDelay: 150,
  });
  const next = async () => rowsOf((await batches.next()).value).flat();
  stream.write(`${at} a\n${at} b\n`);
  const trickle = setInterval(() => stream.write(" more\n"), 2);
  same(await next(), ["a"]);
  clearInterval(trickle);
  assert.match((await next())[0], /^b(\n more)+$/);
  await batches.return();
  same(stream.destroyed, true);
  await readBatches([], { columns, maxDelay: -1 })
    .next()
    .then(assert.unreachable, ({ message }) => assert.match(message, "maxDelay"));
});

testIf(test, findProgram("tail"), "tail", "tail -F follows a log through its rotation", async () => {
  const path = fileOf("growing.log", "n=1\n");
  const tail = spawn("tail", ["-F", "-n", "+1", path]);
  const seen = [];
  for await (const { columns } of readBatches(tail.stdout, {
    format: "logfmt",
    columns: { n: "int8" },
    maxDelay: 20,
  })) {
    if (seen.push(...columns.n) === 3) break;
    if (seen.length === 2) renameSync(path, `${path}.1`);
    appendFileSync(path, `n=${seen.length + 1}\n`);
  }
  tail.kill();
  same(seen, [1, 2, 3]);
});

test.run();
