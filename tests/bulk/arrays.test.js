// The arrays that readings reuse, and their sizes.

import { readBatches, readColumns } from "byteconv/bulk";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { importSource } from "../support/source.js";
import { utf8 } from "../support/tables.js";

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

test.run();
