// The dumps of databases: nulls, and escapes with no quotes.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../../../support/calls.js";
import { kernelWork } from "../../../support/counted.js";
import { testIf } from "../../../support/environment.js";
import { PATHS, simd } from "../../../support/paths.js";
import { postgres, withPostgres } from "../../../support/postgres.js";
import { readEveryWay, rowsOf, utf8 } from "../../../support/tables.js";

const TEXT = { delimiter: "\t", quote: false, escape: "\\", nulls: "\\N" };
const CSV = { delimiter: ",", nulls: "" };
const byIndex = (...types) => Object.fromEntries(types.map((type, from) => [`c${from}`, { type, from }]));
const [ONE, TWO] = [byIndex("text"), byIndex("text", "category")];
const times = (count, rows) => Array(count).fill(rows).flat();

function rowsIn(input, options) {
  const { rows, problem, warnings } = readEveryWay(PATHS, input, options);
  same([problem, warnings], [undefined, []], input);
  return rows;
}

/** The lines give these rows at the start of the input, and again among enough others for the kernel. */
const check = (lines, options, rows) => same(rowsIn(lines.repeat(150), options), times(150, rows), lines);

test("each escape is undone", () => {
  for (const [written, value] of [
    [String.raw`\b\f\n\r\t\v\0\\`, "\b\f\n\r\t\v\0\\"],
    [String.raw`\a\Z\u0041\101\"\é\N`, 'aZu0041101"éN'],
    ["a\\\tb\\\nc\\\n", "a\tb\nc\n"],
    ["a\\\r", "a\r"],
    [String.raw`\x41\x00\xc3\xA9\xf0\x9f\x98\x80`, "A\0é😀"],
    [String.raw`\xff\xc3\x41\xe2\x82`, String.raw`\xff\xc3A\xe2\x82`],
    [String.raw`\xg1\x4`, "xg1x4"],
    [String.raw`\\N`, "\\N"],
    [" \\N", " N"],
    ['"a', '"a'],
  ])
    check(`${written}\t${written}\n`, { ...TEXT, columns: TWO }, [[value, value]]);
  same(rowsIn("a\\", { ...TEXT, columns: ONE }), [["a\\"]]);
  check("a\\ b  \\N\n", { ...TEXT, delimiter: "whitespace", columns: TWO }, [["a b", null]]);
});

test("escaped line ends count as lines", () => {
  for (const row of ["1\ta\\\nb\\\r\n", "1\ta\\\nb\n"]) {
    const options = { ...TEXT, columns: byIndex("int8", "text"), audit: {} };
    same(readEveryWay(PATHS, `${row.repeat(100)}x\ty\n`, options).problem.line, 201);
  }
  check("a\tb\\\nc\n", { ...TEXT, columns: { line: "line" } }, [["a\tb\\\nc"]]);
});

test("a cell of many escaped lines reads alike when the reader is flushed after each", () => {
  const rows = [];
  const reader = new simd.ColumnReader({
    ...TEXT,
    columns: ONE,
    onBatch: (batch) => void rows.push(...rowsOf(batch)),
  });
  for (const line of times(2, [...times(20, ["a\\\n"]), "\n"]))
    same([reader.write(utf8(line)), reader.flush()], [0, 0]);
  same(rows, times(2, [["a\n".repeat(20)]]));
});

test("only an unquoted cell that is exactly the text is null", () => {
  check('NA,"NA"\nna, NA\nNB,NA\n', { nulls: "NA", columns: TWO }, [
    [null, "NA"],
    ["na", " NA"],
    ["NB", null],
  ]);
  const long = "a text of more than sixteen bytes";
  check(`${long},${long.replace(/s$/, "z")}\n`, { nulls: long, columns: TWO }, [
    [null, long.replace(/s$/, "z")],
  ]);
  check("0,1\n", { nulls: "0", missing: [], columns: byIndex("int8", "int8") }, [[null, 1]]);
  const columns = { t: { type: "time", from: 0, clock: 1, missing: ["?"] } };
  check("1970-01-01\t\\N\n1970-01-01\t00:00:01\n", { ...TEXT, columns }, [[null], [1000]]);
});

test("blank lines, blanks, empty texts and nulls are all rows", () => {
  check("\n \n\\N\na\n", { ...TEXT, columns: ONE }, [[""], [" "], [null], ["a"]]);
  check('\n \n""\na\n', { ...CSV, columns: ONE }, [[null], [" "], [""], ["a"]]);
  check("\t\n \t \n\\N\t\\N\na\t\n\n", { ...TEXT, columns: TWO }, [
    ["", ""],
    [" ", " "],
    [null, null],
    ["a", ""],
    [null, null],
  ]);
  check(',\n"",""\n ,\t\n,a\n', { ...CSV, columns: TWO }, [
    [null, null],
    ["", ""],
    [" ", "\t"],
    [null, "a"],
  ]);
  check(",\n\n,a\n", { ...CSV, emptyRows: "skip", columns: TWO }, [[null, "a"]]);
  check("a\tb\n\n", { ...TEXT, ragged: true, columns: ONE }, [["a"], [null]]);
  same(rowsIn("\na;b\n", { nulls: "", columns: TWO }), [
    [null, null],
    ["a", "b"],
  ]);
});

test("a first row is data whatever it looks like, and a header's names may have escapes", () => {
  for (const first of ["# a", "#Fields: a b", "sep=;", "ÿþ", "ï»¿a"])
    check(`${first}\n`, { ...TEXT, columns: ONE }, [[first]]);
  same(rowsIn("a\\tb\tNA\n1\tNA\n", { ...TEXT, nulls: "NA", columns: { "a\tb": "int8", NA: "text" } }), [
    [1, null],
  ]);
});

test("a null is no unread value", () => {
  check("a\t\\N\n", { ...TEXT, columns: ONE, warnUnread: true }, [["a"]]);
});

test("both forms stay in the kernel", async () => {
  for (const [lines, options] of [
    ["a\\n\\\tb\\\n\t\\N\n\\xc3\\xa9\\v\t\n\t\n", { ...TEXT, columns: TWO }],
    ['"a""",\n,\n"",b\n', { ...CSV, columns: TWO }],
    ['a\n\n""\n', { ...CSV, columns: ONE }],
  ])
    assert.ok((await kernelWork(lines.repeat(1000), options)).split > 2900, lines);
});

test("inference reads a dump with the options that it is given", async () => {
  const input = utf8(`id\tnote\n${"1\ta\\\tb\n\\N\t\\N\n".repeat(20)}`);
  const options = await simd.inferOptions(input, TEXT);
  same(
    rowsOf(await simd.readColumns(input, options)).map(([id, note]) => [id && Number(id), note]),
    times(20, [
      [1, "a\tb"],
      [null, null],
    ]),
  );
});

test("options that cannot work are refused", () => {
  for (const [name, options] of [
    ["nulls", { nulls: null }],
    ["nulls", { nulls: "a\n" }],
    ["nulls", { nulls: '""' }],
    ["nulls", { nulls: "", format: "jsonl", columns: { a: "text" } }],
    ["escape", { ...TEXT, delimiter: "\\" }],
  ])
    assert.throws(
      () => new simd.ColumnReader({ columns: ONE, onBatch() {}, ...options }),
      new RegExp(`option ${name} `),
    );
});

const AWKWARD = [
  ...["", null, " ", "\t", "# note", "\\N", "\\.", "\\", "NULL", '"', ' "a", b ', "a\r\nb\n", "\\x41"],
  ...["Zoë 😀", "a\ufeff", "\ufeffa", String.fromCharCode(...Array.from({ length: 127 }, (_, n) => n + 1))],
];
/** For each column: its type here and in Postgres, and some values as SQL and as they must be read. */
const NUMBERS = [
  [
    "int64",
    "int8",
    [
      ["-9223372036854775808", -(2n ** 63n)],
      ["9007199254740993", 2n ** 53n + 1n],
    ],
  ],
  ["float64", "float8", [0.1, 5e-324, Number.MAX_VALUE, -Infinity, NaN].map((value) => [value, value])],
  [
    { type: "fixed", scale: 2 },
    "numeric(18, 2)",
    [
      ["90071992547409.93", 9007199254740993n],
      ["-0.5", -50n],
    ],
  ],
  [
    "bool",
    "bool",
    [
      ["true", 1],
      ["false", 0],
    ],
  ],
];

testIf(
  test,
  process.env.BYTECONV_SLOW && postgres,
  "postgresql or BYTECONV_SLOW=1",
  "awkward text, nulls and numbers from both forms of COPY",
  () =>
    withPostgres(({ sql }) => {
      const hexOf = (text) =>
        text === null ? "NULL" : `convert_from('\\x${Buffer.from(text).toString("hex")}', 'UTF8')`;
      const rows = times(7, AWKWARD).map((text, n) => [
        [hexOf(text), text],
        ...NUMBERS.map(([, , values]) =>
          n % 7 === 1 ? ["NULL", null] : [`'${values[n % values.length][0]}'`, values[n % values.length][1]],
        ),
      ]);
      sql(`CREATE TABLE t (note text, ${NUMBERS.map(([, type], n) => `n${n} ${type}`)});
      INSERT INTO t VALUES ${rows.map((cells) => `(${cells.map(([literal]) => literal)})`)};`);
      const expected = rows.map((cells) => cells.map(([, value]) => value));
      const columns = { note: "text", ...Object.fromEntries(NUMBERS.map(([spec], n) => [`n${n}`, spec])) };
      for (const [format, options] of Object.entries({ text: TEXT, csv: CSV })) {
        const copy = (what, more) => sql(`COPY ${what} TO STDOUT (FORMAT ${format}${more})`);
        same(rowsIn(copy("t", ", HEADER"), { ...options, columns }), expected, format);
        const notes = expected.map(([note]) => [note]);
        same(rowsIn(copy("t (note)", ""), { ...options, columns: ONE }), notes, format);
        same(rowsIn(copy("t (note)", ", HEADER"), { ...options, columns: { note: "text" } }), notes, format);
      }
    }),
);

test.run();
