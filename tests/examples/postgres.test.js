import pg from "pg";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PostgresDecoder } from "../../examples/postgres.js";
import { bytesOf, same } from "../support/calls.js";
import { checkChunkings, eventsOf } from "../support/chunkings.js";
import { testIf } from "../support/environment.js";
import { postgres, recordAnswers, withPostgres } from "../support/postgres.js";

function decode(chunks, events) {
  const add = (event) => events.push(event);
  const decoder = new PostgresDecoder(add, add);
  for (const chunk of chunks) decoder.write(chunk);
}

const SEEDED = `select i, (hashint4(i) % 30000)::smallint, hashint4(i), hashint4(i) / 7e-30::float8, (i / 7.0)::real, i % 3 = 0,
  timestamptz '1990-01-01' + hashint4(i) * interval '1.001 s', nullif(repeat('é' || chr(i), i % 20), '') from generate_series(1, 500) i`;
const EDGES = `select 9223372036854775807, -9007199254740991, 'NaN'::float8, '-Infinity'::real, 5e-324::float8, 1.10::numeric, ''::text,
  null::int, timestamptz 'infinity', timestamptz '290000-01-01 00:00+00', timestamp '0044-03-15 12:00:00.9999 BC'`;
const OTHERS = [
  "",
  "select",
  "select 1 / 0",
  "listen news; notify news, 'hi'",
  "do $$ begin raise notice 'look'; end $$",
  "begin; declare c binary cursor for select 258; fetch c",
];

testIf(test, postgres, "Postgres", "a real server's rows are those that pg gives, however they are cut", () =>
  withPostgres(
    async ({ address }) => {
      const client = new pg.Client({ ...address, ssl: false });
      await client.connect();
      const { rows } = await client.query({ text: SEEDED, rowMode: "array" }).finally(() => client.end());
      same(rows.length, 500);
      same(eventsOf(decode, [await recordAnswers(address, [SEEDED])]).filter(Array.isArray), rows);

      const bytes = await recordAnswers(address, [EDGES, ...OTHERS]);
      const events = eventsOf(decode, [bytes]);
      same(events.filter(Array.isArray), [
        [
          2n ** 63n - 1n,
          1 - 2 ** 53,
          NaN,
          -Infinity,
          5e-324,
          "1.10",
          "",
          null,
          "infinity",
          "290000-01-01 01:00:00+01",
          new Date("-000043-03-15T12:00:00.999Z"),
        ],
        [],
        [Buffer.of(0, 0, 1, 2)],
      ]);
      const first = (type) => events.find((event) => event.type === type);
      same(
        [
          first("E").fields.C,
          first("N").fields.M,
          first("A").payload,
          first("C").tag,
          first("I").body.length,
          events.at(-1),
        ],
        ["22012", "look", "hi", "SELECT 1", 0, { type: "Z", status: "T" }],
      );
      checkChunkings(decode, bytes);
    },
    { timezone: "Europe/Amsterdam" },
  ),
);

const message = (type, body) => `${type}\0\0\0${String.fromCharCode(4 + body.length)}${body}`;
const ONE_INTEGER = message("T", `\0\x01n\0${"\0".repeat(9)}\x17${"\0".repeat(8)}`);

test("a length that does not fit its message is refused", () => {
  same(eventsOf(decode, [bytesOf(ONE_INTEGER + message("D", "\0\x01\0\0\0\x0242"))]).at(-1), [42]);
  for (const bad of [
    ...["", "\0\x02", "\0\x01", "\0\x01\0\0\0\x0342", "\0\x01\0\0\0\x0142", "\0\x01\xff\xff\xff\xfe"].map(
      (body) => message("D", body),
    ),
    ...["", "no end", "a\0more"].map((body) => message("C", body)),
    message("T", "\0\x01n\0"),
    "Z\0\0\0\x03",
    "Z\x7f\0\0\0",
  ])
    assert.match(`${eventsOf(decode, [bytesOf(ONE_INTEGER + bad)]).at(-1)}`, /^Error: Postgres: /, bad);
});

test.run();
