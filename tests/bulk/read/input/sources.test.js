// Sources that fail or are taken away: no row is lost, and nothing hangs.

import { setTimeout as sleep } from "node:timers/promises";
import { ErrSyntax } from "byteconv";
import { ColumnError, readBatches, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../../support/calls.js";
import { PATHS } from "../../../support/paths.js";
import { columns, rejection, rowsUpTo, tableOf, untilFailure } from "../../../support/readings.js";
import { utf8 } from "../../../support/tables.js";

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

test.run();
