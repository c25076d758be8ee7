// `convert` as a service uses it: its inputs, its outputs, its errors and its report.

import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough, Readable, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { ColumnError, inferOptions, readColumns } from "byteconv/bulk";
import { convert, files } from "byteconv/node";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../support/calls.js";
import { converted, piped, Sink } from "../../support/convert.js";
import { fileOf, folder } from "../../support/files.js";
import { NAMED_LOGS } from "../../support/known-logs.js";

const newFolder = () => mkdtempSync(join(folder, "convert-"));
const failure = (promise) =>
  promise.then(
    () => assert.unreachable("it did not reject"),
    (error) => error,
  );
const TABLE = Buffer.from("a,b\n1,x\n2,y\n");
const ROWS = '{"a":1,"b":"x"}\n{"a":2,"b":"y"}\n';
/** More than the sample, in few rows. */
const START = `{"n":1,"pad":"${"p".repeat(2000)}"}\n`.repeat(600);
const lastRows = ({ text }, count) =>
  text
    .trimEnd()
    .split("\n")
    .slice(-count)
    .map((line) => JSON.parse(line));

test("it takes paths, URLs and every kind of source, compressed or not", async () => {
  for (const bytes of [TABLE, gzipSync(TABLE)]) {
    const path = fileOf("table", bytes);
    async function* reusing() {
      const chunk = new Uint8Array(1);
      for (const byte of bytes) yield chunk.fill(byte);
    }
    const inputs = [
      path,
      pathToFileURL(path),
      [path],
      files(path),
      bytes,
      new Uint8Array(bytes).buffer,
      new Blob([bytes]),
    ];
    inputs.push(
      [bytes.subarray(0, 1), bytes.subarray(1)],
      piped(bytes, 3),
      new Blob([bytes]).stream(),
      reusing(),
    );
    for (const [n, input] of inputs.entries()) same((await converted(input)).text, ROWS, n);
  }
});

test("it writes a path or a URL by its extension, and does not end a stream", async () => {
  const [path, sink] = [join(newFolder(), "out.CSV"), new Sink()];
  const report = await convert(TABLE, pathToFileURL(path));
  same([readFileSync(path), report.rows, report.skipped, report.kept, report.notes], [TABLE, 2, 0, 0, []]);
  await convert(TABLE, sink, { to: "csv" });
  same([sink.bytes, sink.writableEnded, sink.listenerCount("error")], [TABLE, false, 0]);
});

test("bad data, a bad option and a file each have their own error, and leave the old output", async () => {
  const within = newFolder();
  const path = join(within, "out.jsonl");
  writeFileSync(path, "old");
  const data = await failure(convert(Buffer.from('{"a":1}\n{"a":2}\nbad\n'), path));
  same([data instanceof ColumnError, data.line], [true, 3]);
  assert.match(data.message, /the option badLines: "skip"/);
  for (const options of [
    { to: "xls" },
    { badLines: true },
    { zone: "Mars" },
    { columns: "a" },
    { columns: ["z"] },
    { threads: 0 },
    { format: "albb" },
    { delimiter: "," },
    { reader: { columns: { a: "int3" } } },
    { reader: { order: "a" } },
  ]) {
    const error = await failure(convert(TABLE, path, options));
    same([error instanceof TypeError, error.message.includes("--")], [true, false], error.message);
  }
  for (const [input, output] of [
    [7, path],
    [TABLE, 7],
    [TABLE, new Sink()],
    [Readable.from(["text"]), path],
    [path, path],
  ])
    assert.instance(await failure(convert(input, output)), TypeError);
  for (const [input, output] of [
    [join(within, "absent"), path],
    [TABLE, join(within, "no/out.csv")],
  ])
    same((await failure(convert(input, output))).code, "ENOENT");
  same([readFileSync(path, "utf8"), readdirSync(within)], ["old", ["out.jsonl"]]);
});

test("a source or an output that fails rejects with its error", async () => {
  const within = newFolder();
  for (const start of ["", '{"n":1}\n', START]) {
    async function* breaking() {
      yield Buffer.from(start);
      throw new Error("broke off");
    }
    same((await failure(convert(breaking(), join(within, "out.csv")))).message, "broke off");
  }
  const full = new Writable({ write: (_, __, done) => done(new Error("full")) });
  const stuck = new Writable({ write: () => stuck.destroy() });
  same((await failure(convert(TABLE, full, { to: "csv" }))).message, "full");
  assert.match((await failure(convert(TABLE, stuck, { to: "csv" }))).message, "closed");
  same(readdirSync(within), []);
});

test("an abort stops it wherever it waits, and leaves no file", async () => {
  const within = newFolder();
  const path = join(within, "out.jsonl");
  for (const start of ["", START]) {
    const [input, controller] = [new PassThrough(), new AbortController()];
    input.write(start);
    const result = failure(convert(input, path, { signal: controller.signal }));
    await sleep(50);
    controller.abort();
    same([readdirSync(within), (await result).name, input.destroyed], [[], "AbortError", true]);
  }
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort("enough") };
  same(
    [await failure(convert(Buffer.from(START), path, options)), await failure(convert(TABLE, path, options))],
    ["enough", "enough"],
  );
  const slow = new Writable({ write() {} });
  const timer = setTimeout(() => {}, 5000);
  same(
    (await failure(convert(TABLE, slow, { to: "csv", signal: AbortSignal.timeout(30) }))).name,
    "TimeoutError",
  );
  clearTimeout(timer);
  same(existsSync(path), false);
});

test("conversions that run at once each have their own notes, once over all tries", async () => {
  const within = newFolder();
  const run = async (n) => {
    const [heard, progress] = [[], []];
    const input = Buffer.from(`{"n":1,"pad":"=1"}\n${"bad\n".repeat(n)}${START}{"n":"text"}\n`);
    const options = {
      badLines: "skip",
      onNote: (note) => heard.push(note),
      onProgress: (...args) => progress.push(args),
    };
    const report = await convert(
      Buffer.concat([input, Buffer.from('{"late":1}\n')]),
      join(within, `${n}.csv`),
      options,
    );
    same([report.notes, progress.at(-1)], [heard, [input.length + 11, input.length + 11]]);
    return [
      report.rows,
      report.skipped,
      report.notes.map(({ kind, count, line }) => `${kind} ${line ?? count}`).sort(),
    ];
  };
  same(await Promise.all([1, 7].map(run)), [
    [602, 2, ["bad-line 2", "bad-line 603", "formulas 1", "skipped 2"]],
    [602, 8, [...[2, 3, 4, 5, 6].map((line) => `bad-line ${line}`), "formulas 1", "skipped 8"]],
  ]);
});

test("a line that cannot be kept is counted as skipped, and said", async () => {
  const long = "x".repeat(99);
  const cri = (tag, text) => `2026-03-01T09:00:00Z stdout ${tag} ${text}\n`;
  for (const input of [
    `{"a":1}\n{"a":"${long}"}\n{"a":3}\n`,
    `[{"a":1},{"a":"${long}"},{"a":3}]`,
    `a,b\n1,2\n1,${long}\n3,4\n`,
    `2026-03-01 09:00:00 a\n2026-03-01 09:00:01 b\n${" at x\n".repeat(30)}2026-03-01 09:00:02 c\n`,
    `${cri("F", "a")}${cri("P", "b".repeat(30)).repeat(3)}${cri("F", "b")}${cri("F", "c")}`,
  ]) {
    const { rows, skipped, kept, notes } = await converted(Buffer.from(input), {
      badLines: "keep",
      reader: { maxLineLength: 80 },
    });
    same([rows, skipped, kept, notes.filter(({ kind }) => kind === "bad-line").length], [2, 1, 0, 1], input);
  }
});

test("a streamed column keeps its name, whatever keys come later", async () => {
  const input = `${START}{"a":{"b":1}}\n{"a.b":2}\n{"bad_line":3}\n{"a.b_2":4}\n`;
  const rows = lastRows(await converted(piped(Buffer.from(input)), { badLines: "keep" }), 4);
  same(
    rows.map((row) => Object.keys(row).filter((key) => row[key] !== null)),
    [["a.b"], ["a.b_2"], ["bad_line_2"], ["a.b_2_2"]],
  );
});

test("a pipe refuses a late value that its column would change", async () => {
  const start = `ts,n,pad\n${`1772355600,1,${"p".repeat(2000)}\n`.repeat(600)}`;
  for (const [line, column] of [
    ["-1,1,x", "ts"],
    ["1772355600,NaN,x", "n"],
  ]) {
    const error = await failure(converted(piped(Buffer.from(`${start}${line}\n`)), { to: "csv" }));
    same([error.column, error.line], [column, 602]);
  }
});

test("new columns lose no half of a split line, and no banner or flushed rest", async () => {
  const cri = (stream, tag, text) => `2026-03-01T09:00:00Z ${stream} ${tag} ${text}\n`;
  const start = cri("stdout", "F", `{"pad":"${"p".repeat(2000)}"}`).repeat(600);
  const end =
    cri("stdout", "P", '{"a":"o') +
    cri("stderr", "P", '{"b":"t') +
    cri("stdout", "F", 'ne"}') +
    cri("stderr", "P", 'wo"}');
  const [one, two] = lastRows(await converted(piped(Buffer.from(start + end))), 2);
  same([one.a, two.b], ["one", "two"]);
});

test("many late changes cost few changes of columns, and lose no value", async () => {
  const lines = Array.from({ length: 300 }, (_, n) => `{"k${n}":${n}}\n{"k${n >> 1}":"x"}\n`);
  const sink = new Sink();
  await convert(piped(Buffer.from(START + lines.join(""))), sink, { to: "jsonl" });
  const rows = lastRows({ text: `${sink.bytes}` }, 600).map((row) =>
    Object.entries(row).filter(([, value]) => value !== null),
  );
  same(rows.map((cells) => `${JSON.stringify(Object.fromEntries(cells))}\n`).join(""), lines.join(""));
  assert.ok(sink.chunks.length < 30, `${sink.chunks.length} batches`);
});

test("inferOptions with auto finds what a conversion does, and its options read the banner", async () => {
  const log = Buffer.from(`A banner\n${NAMED_LOGS.logback.samples.join("\n")}\n`);
  const { options, rows } = await converted(log, { format: "auto" });
  for (const lossless of [false, true]) {
    const inferred = await inferOptions(log, {}, { auto: true, lossless });
    same(
      [inferred.format, Object.keys(inferred.columns), (await readColumns(log, inferred)).rows],
      [options.format, options.order, rows],
    );
  }
  same((await inferOptions(Buffer.from('{"items":[{"a":1}]}'), {}, { auto: true })).records, "items");
});

test("a stream that inferOptions has used up is refused, and what can be read again is not", async () => {
  const generate = async function* () {
    yield TABLE;
  };
  for (const source of [piped(TABLE), new Blob([TABLE]).stream(), generate()]) {
    const options = await inferOptions(source);
    for (const reading of [readColumns(source, options), converted(source)])
      assert.match(`${await failure(reading)}`, /^TypeError: .*used up/);
  }
  for (const source of [[TABLE], new Blob([TABLE]), { [Symbol.asyncIterator]: generate }])
    same((await readColumns(source, await inferOptions(source))).rows, 2);
});

test("a stream is used up, also by a conversion that is refused", async () => {
  const [used, refused] = [piped(Buffer.from("a\n1\n")), piped(Buffer.from("a\n1\n"))];
  await converted(used);
  await converted(refused, { to: "xml" }).catch(() => {});
  for (const stream of [used, refused])
    same([await converted(stream).catch(({ name }) => name), stream.destroyed], ["TypeError", true]);
});

test("the reader's callbacks are refused, and a column that is listed twice comes once", async () => {
  const bytes = Buffer.from("a,b\n1,2\n");
  same(await converted(bytes, { reader: { onProblem() {} } }).catch(({ name }) => name), "TypeError");
  same((await converted(bytes, { columns: ["a", "a"], to: "csv" })).text, "a\n1\n");
});

test.run();
