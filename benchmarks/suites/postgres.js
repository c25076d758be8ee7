import { PostgresDecoder } from "../../examples/postgres.js";
import { postgres, recordAnswers, withPostgres } from "../../tests/support/postgres.js";
import { requireFile } from "../peers/index.js";
import { replaying, saveRecording } from "../recordings.js";

export { loadRecording as load } from "../recordings.js";

export const title = "Decoding Postgres's rows";
export const about =
  "The messages are recorded from a real server, and replayed in chunks of 64 KB. The decoder is the one in " +
  "`examples/postgres.js`. Both sides make an array of numbers, dates and strings for each row. The figures are per row.";
export const targets = [
  {
    of: "ours",
    headline: "Decoding Postgres's rows",
    over: "pg",
    label: "pg-protocol with pg-types",
    mean: 2.5,
  },
];

const COUNT = 20000;
const INTEGER = "(random() * 10 ^ (1 + random() * 8))::int";
const TIME = "timestamptz '2024-01-01' + random() * interval '365 days'";
const textOf = (least, more) => `left(repeat(md5(i::text), 4), ${least} + (random() * ${more})::int)`;
const COLUMNS = {
  integers: ["i", INTEGER, INTEGER, "(random() * 100)::smallint"],
  floats: ["random()", "random() * 1000", "round((random() * 1000)::numeric, 2)::float8", "random()::real"],
  times: [TIME, TIME, `date_trunc('second', ${TIME})`],
  text: [textOf(3, 9), textOf(8, 24), textOf(20, 100)],
  "an order": [
    "i",
    INTEGER,
    "round((random() * 1000)::numeric, 2)::float8",
    TIME,
    textOf(3, 9),
    textOf(8, 24),
  ],
};

export async function sets() {
  if (!postgres) console.log("Skipping Postgres's rows, for lack of its server");
  if (!postgres) return [];
  return withPostgres(async ({ address }) => {
    const recorded = [];
    for (const [name, columns] of Object.entries(COLUMNS)) {
      const queries = [
        "do $$ begin perform setseed(0); end $$",
        `select ${columns} from generate_series(1, ${COUNT}) i`,
      ];
      recorded.push(saveRecording("postgres", name, await recordAnswers(address, queries), COUNT));
    }
    return recorded;
  });
}

function ours(onRow) {
  const decoder = new PostgresDecoder(onRow);
  return (chunk) => decoder.write(chunk);
}

/** As `pg` does it with `rowMode: "array"`, which is its fastest. */
function pg(onRow) {
  const { Parser } = requireFile("pg-protocol/dist/parser.js");
  const { getTypeParser } = requireFile("pg-types");
  const parser = new Parser();
  let converters = [];
  function onMessage({ name, fields }) {
    if (name === "rowDescription")
      converters = fields.map(({ dataTypeID }) => getTypeParser(dataTypeID, "text"));
    if (name !== "dataRow") return;
    const row = new Array(fields.length);
    for (let i = 0; i < row.length; i++) row[i] = fields[i] === null ? null : converters[i](fields[i]);
    onRow(row);
  }
  return (chunk) => parser.parse(chunk, onMessage);
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: replaying(ours, pg) },
  { name: "pg-protocol with pg-types", role: "pg", prepare: replaying(pg, ours) },
];
