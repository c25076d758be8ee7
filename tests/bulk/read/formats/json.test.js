import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../../support/calls.js";
import { read } from "../../../support/cases.js";
import { kernelWork } from "../../../support/counted.js";
import { checkDocuments } from "../../../support/documents.js";
import { rounds } from "../../../support/environment.js";
import { PATHS } from "../../../support/paths.js";
import { Random } from "../../../support/random.js";

const OPTIONS = { format: "json", columns: { n: "int32" } };
/** The values of `n`, and the line of each problem. */
function outcome(text, options) {
  const { rows, problems } = read(text, { ...OPTIONS, onProblem: "skip", ...options });
  return [rows.flat(), problems.map(({ line }) => line)];
}

test("documents give the rows of their JSON Lines", () => {
  const random = new Random(Number(process.env.SEED ?? 26));
  for (let n = 0; n < Number(process.env.ROUNDS ?? rounds(6, 30)); n++) checkDocuments(PATHS, random);
});

test("the kernel reads compact and indented records", async () => {
  const records = Array.from({ length: 2000 }, (_, n) => ({ n, text: 'a "b"\\', list: [{}, []] }));
  for (const indent of [0, 2, "\t"]) {
    const { table, split } = await kernelWork(JSON.stringify(records, null, indent), OPTIONS);
    same([table.rows, split > 1950], [2000, true], split);
  }
});

test("a malformed record costs only itself", () => {
  for (const bad of [
    '{"n":2,}',
    '{"n":2',
    '{"n":2,"a":[1}',
    '{"n":2,"a":"b}',
    '{"n":2}},"a":1}',
    "2",
    '"{"',
    '{"n":"a\tb"}',
    "{n:2}",
  ])
    for (const gap of ["", "\n"]) {
      const [values, lines] = outcome(`[{"n":1},${gap}${bad},${gap}{"n":3},{"n":4}]`);
      same([values.filter((n) => n !== 2), lines], [[1, 3, 4], [1 + gap.length]], bad);
    }
  for (const more of [{}, { maxLineLength: 40 }])
    same(outcome('[\n  {"n":1},\n  {"n":2,"a":[{"k":1},\n  {"n":3},\n  {"n":4},\n  {"n":5}\n]', more), [
      [1, 3, 4, 5],
      [3],
    ]);
  same(outcome(`[{"n":1},{"n":2,"a":"${"x".repeat(999)}"},{"n":3}]`, { maxLineLength: 99 }), [[1, 3], [1]]);
  same(
    read('[{"n":1},\n {"n":2,},\n {"n":3}]', {
      ...OPTIONS,
      columns: { bad: "rejected" },
      onProblem: "missing",
    }).rows,
    [[null], ['{"n":2,}'], [null]],
  );
});

test("a record that never closes costs only itself, though the first has no key", () => {
  for (const first of ["{}", "[]"]) {
    const [values, lines] = outcome(
      `[${first},\n${'{"n":1},\n'.repeat(90)}[[,\n${'{"n":2},\n'.repeat(90)}{"n":3}]`,
    );
    same([values.length, lines], [182, [92]]);
  }
});

test("a document that is cut off gives its whole records, and then one problem", () => {
  const whole = '{"a":{"b":"]"},"data":[{"n":1},{"n":2}],"z":1}';
  for (let length = 1; length < whole.length; length++) {
    const text = whole.slice(0, length);
    const [values, lines] = outcome(text, { records: "data" });
    same([values, lines.length > 0], [[1, 2].filter((n) => text.includes(`{"n":${n}}`)), true], text);
  }
  assert.match(read('[{"n":1},{"n":', OPTIONS).problem.message, "cut off");
});

test("records are found in each document, and what is beside them is named", () => {
  const text =
    '{"page":1,"d":{"x":[{"n":9}],"r":[{"n":1}]}}\n{"d":{"r":null}}\n{"d":{"r":[{"n":2}]}}\n{"d":5}';
  const { rows, problems, warnings } = read(text, {
    ...OPTIONS,
    records: ["d", "r"],
    warnUnread: true,
    onProblem: "skip",
  });
  same([rows, problems.map(({ line }) => line)], [[[1], [2]], [4]]);
  assert.match(warnings[0].message, '"page", "d.x"');
  assert.match(
    read("{}", { ...OPTIONS, format: "jsonl", records: "a" }).problem.message,
    'only the format "json"',
  );
});

test("unbalanced brackets and a string that never ends are read in bounded memory", async () => {
  for (const [start, filler] of [
    ['[{"n":1},{"a":"', "x"],
    ['[{"n":1},', "["],
    ['[{"n":1},', '{"a":'],
  ]) {
    const chunk = Buffer.from(filler.repeat(2 ** 16));
    let problems = 0;
    const onProblem = () => {
      problems++;
      return "skip";
    };
    const { rows } = await PATHS[0].readColumns([Buffer.from(start), ...Array(60).fill(chunk)], {
      ...OPTIONS,
      maxLineLength: 9999,
      onProblem,
    });
    same([rows, problems], [1, 1], filler);
  }
});

test("junk in place of a key is reported alike at any chunking", () => {
  const { rows, problems } = read('{"data":[{"n":1}],more":null}', {
    ...OPTIONS,
    records: "data",
    onProblem: "skip",
  });
  same([rows.length, problems[0].text], [1, "m"]);
});

test.run();
