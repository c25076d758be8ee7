// Where the reader meets its source, its consumer and a terminal: no row is lost, and nothing leaks.

import { setTimeout as sleep } from "node:timers/promises";
import { RecordBatchStreamWriter, tableFromIPC } from "apache-arrow";
import { ErrSyntax } from "byteconv";
import { toArrow } from "byteconv/arrow";
import { ColumnError, ColumnReader, readBatches, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { kernelWork } from "../support/counted.js";
import { PATHS } from "../support/paths.js";
import { importSource } from "../support/source.js";
import { readChunks, rowsOf, utf8 } from "../support/tables.js";

const columns = { n: "int32", word: "text" };
const rowsUpTo = (count) => Array.from({ length: count }, (_, i) => [i, `w${i}`]);
const tableOf = (count) => utf8(`n,word\n${rowsUpTo(count).join("\n")}\n`);
const rejection = (promise) => promise.then(assert.unreachable, (error) => error);

/** The rows of a reading that must fail, and its error. */
async function untilFailure(batches, each = () => {}) {
  const rows = [];
  const reading = async () => {
    for await (const batch of batches) each(rows.push(...rowsOf(batch)));
  };
  return { error: await rejection(reading()), rows };
}

test("when the source throws, its complete rows come first", async () => {
  const failure = new Error("unplugged");
  function* failing(...chunks) {
    yield* chunks;
    throw failure;
  }
  for (const bulk of PATHS) {
    const { rows, error } = await untilFailure(
      bulk.readBatches(failing(tableOf(250), utf8("250,cu")), { columns, batchRows: 100 }),
    );
    same([rows, error === failure], [rowsUpTo(250), true]);
  }
  // These rows wait for a later line that might be a better header.
  const held = await untilFailure(
    readBatches(failing(utf8("# word\na\nb\n")), { columns: { word: "text" }, comment: "#" }),
  );
  same([held.rows, held.error === failure], [[["a"], ["b"]], true]);
});

test("when a callback throws, the rows before it come first", async () => {
  const { rows, error } = await untilFailure(
    readBatches([tableOf(3), utf8("x,y\n")], { columns, onProblem: () => JSON.parse("{") }),
  );
  same([rows, error.name], [rowsUpTo(3), "SyntaxError"]);
});

test("one Arrow writer takes the batches of two readings, and two tables can be joined", async () => {
  const writer = new RecordBatchStreamWriter();
  const read = (text, key = "k") => readColumns(utf8(`${key}\n${text}`), { columns: { [key]: "category" } });
  for (const text of ["a\nb\n", "c\nd\n"]) writer.write(toArrow(await read(text)).batches[0]);
  same([...tableFromIPC(writer.finish().toUint8Array(true)).getChild("k")], ["a", "b", "c", "d"]);
  same(
    toArrow(await read("a"))
      .assign(toArrow(await read("b", "other")))
      .get(0)
      .toArray(),
    ["a", "b"],
  );
});

test("a buffer that is detached stops the reading", async () => {
  const detach = ({ buffer }) => buffer.byteLength && structuredClone(buffer, { transfer: [buffer] });
  for (const bulk of PATHS) {
    const bytes = tableOf(90000);
    const { rows, error } = await untilFailure(bulk.readBatches(bytes, { columns }), () => detach(bytes));
    assert.match(error.message, "detached");
    same([rows.length > 8192, rows], [true, rowsUpTo(rows.length)]);
    for (const gone of [bytes, bytes.buffer]) {
      assert.match((await rejection(bulk.readColumns(gone, { columns }))).message, "detached");
      same(new bulk.ColumnReader({ columns, onBatch() {} }).write(gone), ErrSyntax);
    }
  }
  same((await readColumns([new ArrayBuffer(0), tableOf(1), new Uint8Array(0)], { columns })).rows, 1);
});

test("a problem or a bad option on one branch of a teed stream does not wait for the other", async () => {
  for (const [options, kind] of [
    [{ columns }, ColumnError],
    [{ columns: {} }, TypeError],
  ]) {
    const [branch] = new ReadableStream({
      pull: (controller) => controller.enqueue(utf8("n,word\nx,y\n")),
    }).tee();
    const waiting = new AbortController();
    const hang = sleep(5000, "it hangs", { signal: waiting.signal }).catch(() => {});
    assert.instance(await Promise.race([rejection(readColumns(branch, options)), hang]), kind);
    waiting.abort();
  }
});

test("the spare room of a reading's arrays holds nothing from another", async () => {
  const SECRET = 0x53;
  const specs = { n: "uint8", word: "text", kind: "category" };
  for (const count of [70, 300, 1100, 5000]) {
    await readColumns(utf8(`n,word,kind\n${`${SECRET},${"S".repeat(20)},S\n`.repeat(30000)}`), {
      columns: specs,
    });
    const input = utf8(`n,word,kind\n${"1,abc,k\n".repeat(count)}"1,5",a,k\n`);
    const options = { columns: specs, thousands: ",", onProblem: () => "skip" };
    const check = ({ columns: { n, word, kind }, valid }) => {
      for (const { buffer } of [n, word.bytes, kind.values.bytes, valid.n, valid.word])
        same(new Uint8Array(buffer).includes(SECRET), false, count);
    };
    for await (const batch of readBatches(input, options)) check(batch);
    check(await readColumns(input, options));
  }
});

test("a grade holds its size, with at most an eighth to spare", async () => {
  const { gradeOf, sizeOfGrade } = await importSource("bulk/grades.ts");
  for (let size = 1; size < 300000; size++) {
    const [room, less] = [sizeOfGrade(gradeOf(size)), sizeOfGrade(gradeOf(size) - 1)];
    if (room < size || less >= size || room > size * 1.125) assert.unreachable(`${size} gets ${room}`);
  }
});

test("messages escape whatever is not printable, and text stays raw", async () => {
  const raw = "\x9b\x7f\u202e\ufeff\u2028\xa0\u{e0041}\x1b";
  const shown = "\\u009b\\u007f\\u202e\\ufeff\\u2028\\u00a0\\u{e0041}\\u001b";
  const { text, message } = await rejection(readColumns(utf8(`n,word\né${raw},a\n`), { columns }));
  same([text, message.includes(`"é${shown}"`)], [`é${raw}`, true]);
  const warnings = [];
  await readColumns(utf8("a=1"), {
    format: "logfmt",
    columns: { [raw]: "text" },
    onWarning: (warning) => warnings.push(warning),
  });
  for (const said of [
    warnings[0],
    await rejection(readColumns(utf8(`x${raw}\n`), { columns })),
    await rejection(readColumns(utf8(""), { columns: { [raw]: "int" } })),
    await rejection(readColumns(utf8(""), { columns, strict: true, [raw]: 1 })),
  ])
    assert.match(said.message, shown);
});

test("a quote that stays open is not given to the kernel again and again", async () => {
  const { table, calls } = await kernelWork(
    [tableOf(100), utf8('7,"'), ...Array(5000).fill(utf8("a line\n".repeat(50))), utf8('"')],
    { columns },
  );
  same([table.rows, calls < 30], [101, true], calls);
});

test("a long quoted cell reads alike when the reader is flushed after each chunk", () => {
  for (const before of [0, 3]) {
    const cell = 'a "",\r\n'.repeat(300);
    const input = utf8(`n,word,more\n${"1,a,b\n".repeat(before)}2,"${cell}","${cell}"\n3,c,d\n`);
    const rows = [];
    const reader = new ColumnReader({ columns, onBatch: (batch) => void rows.push(...rowsOf(batch)) });
    for (let at = 0; at < input.length; at += 5)
      same([reader.write(input.subarray(at, at + 5)), reader.flush()], [0, 0]);
    same([rows.length, rows], [before + 2, readChunks(PATHS[1], input, { columns }).rows]);
  }
});

test("thousands of wanted keys each find their value", async () => {
  const keys = Array.from({ length: 4000 }, (_, i) => `key_${i}`);
  for (const count of [1500, 4000]) {
    const wanted = Object.fromEntries(keys.slice(0, count).map((key) => [key, "int32"]));
    const lines = {
      jsonl: `{${keys.map((key, i) => `"${key}":${i}`)}}\n`,
      logfmt: `${keys.map((key, i) => `${key}=${i}`).join(" ")}\n`,
    };
    for (const [format, line] of Object.entries(lines)) {
      const rows = rowsOf(await readColumns(utf8(line.repeat(4)), { format, columns: wanted }));
      same(rows, Array(4).fill([...Array(count).keys()]));
    }
  }
});

test("readings in one zone share one Intl.DateTimeFormat", async () => {
  const { DateTimeFormat } = Intl;
  let made = 0;
  Intl.DateTimeFormat = class extends DateTimeFormat {
    constructor(...args) {
      super(...args);
      made++;
    }
  };
  try {
    for (let n = 0; n < 3; n++)
      await readColumns(utf8("t\n2026-03-01"), { columns: { t: { type: "time", zone: "Asia/Tokyo" } } });
  } finally {
    Intl.DateTimeFormat = DateTimeFormat;
  }
  same(made, 1);
});

test("the helper that compares tells Maps and Sets apart", () => {
  for (const [a, b] of [
    [new Map([[1, 2]]), new Map([[1, 3]])],
    [new Set([1]), new Set()],
    [new Error("a"), new Error("b")],
  ])
    assert.throws(() => same(a, b), /expected/);
});

test.run();
