import { knownLogs, readColumns } from "byteconv/bulk";
import { NAMED_LOGS } from "../../tests/support/known-logs.js";
import { Random } from "../../tests/support/random.js";
import { lineReaders } from "../expressions.js";
import { addBatch, totalsOf } from "../files.js";

export const title = "Reading a known log from memory";
export const about =
  "Each log is 20 MB of its first sample line, with other times, numbers and words. Both contenders add up every column. " +
  "The RegExp is written for that one kind of line, and is given lines from a megabyte of decoded text at a time.";
export const isLarge = true;
export const targets = [
  { of: "ours", over: "regexp", label: "a RegExp that splits and converts the same fields", each: 2 },
];

const SIZE = 20e6;
const HEROKU =
  '<time> <source>[<dyno>]: at=<at> method=<method> path="<path>" host=<host> request_id=<request_id> fwd="<fwd>" dyno=<router> connect=<connect>ms service=<service>ms status=<status> bytes=<bytes> protocol=<protocol>';

export const sets = (files) =>
  Object.keys(files.length > 0 ? {} : knownLogs).flatMap((name) =>
    knownLogs[name].format.pattern ? [{ name }] : [],
  );

export async function load({ name }) {
  const options = knownLogs[name];
  const sample = NAMED_LOGS[name].samples[0].split("\n").find((line) => NAMED_LOGS[name].test.test(line));
  const r = new Random(1);
  const word = () => r.text(r.int(3, 9), "abcdefghijklmnopqrstuvwxyz");
  const two = (n) => `${Math.floor(n) % 60}`.padStart(2, "0");
  const changes = {
    ready: () => Array.from({ length: r.int(3, 12) }, word).join(" "),
    512: () => r.int(1, 10 ** r.int(2, 6)),
    "/a": () => `/${word()}/${word()}`,
    "192.0.2.1": () => `192.0.2.${r.int(1, 254)}`,
  };
  changes.failed = changes.ready;
  const lines = [];
  for (let size = 0, n = 0; size < SIZE; size += lines[n++].length + 1)
    lines.push(
      sample
        .replace(/ 192\.0\.2\.7$/, "")
        .replace("09:00:00", `09:${two(n / 6000)}:${two(n / 100)}`)
        .replace(/\b(ready|failed|512|192\.0\.2\.1)\b|\/a\b/g, (found) => changes[found]()),
    );
  const bytes = Buffer.from(`${lines.join("\n")}\n`);
  const totals = addBatch(
    new Float64Array(Object.keys(options.columns).length),
    await readColumns(bytes, options),
  );
  return { name, bytes, options, first: lines[0], totals, count: lines.length, size: bytes.length };
}

/** The two keep gaps, escapes and units in their own ways, so only the counts, sizes and messages must agree. */
function countWrong(options, totals, expected) {
  return Object.entries(options.columns).filter(
    ([key, spec], c) =>
      (/int|float/.test(spec.type ?? spec) || (key === "message" && !options.message)) &&
      totals[c] !== expected[c],
  ).length;
}

const checked = (makeRead) => async (data) => {
  const read = await makeRead(data);
  let totals;
  return {
    run: async () => (totals = await read()),
    wrong: () => countWrong(data.options, totals, data.totals),
  };
};

const withExpression = checked(async ({ name, bytes, options, first, totals: { length } }) => {
  const expected = await totalsOf(Buffer.from(first), options);
  const read = lineReaders(
    [name === "heroku" ? HEROKU : options.format.pattern].flat(),
    options.columns,
    first,
  ).find((one) => {
    const totals = new Float64Array(length);
    one(first, totals);
    return countWrong(options, totals, expected) === 0;
  });
  return () => {
    const totals = new Float64Array(length);
    for (let start = 0; start < bytes.length; ) {
      const end = bytes.lastIndexOf(10, start + 2 ** 20);
      for (const line of bytes.toString("utf8", start, end).split("\n")) read(line, totals);
      start = end + 1;
    }
    return totals;
  };
});

export const contenders = [
  {
    name: "byteconv",
    role: "ours",
    prepare: checked(
      ({ bytes, options }) =>
        () =>
          totalsOf(bytes, options),
    ),
  },
  { name: "RegExp", role: "regexp", prepare: withExpression },
];
