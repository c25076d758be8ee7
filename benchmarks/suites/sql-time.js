import { appendTime, Ok, parseTime, SqlTime, TimeResult } from "byteconv";
import { countWrong, seededSet } from "../data.js";
import { importPeer } from "../peers/index.js";
import { load as loadLines } from "./texts.js";

export const title = "Parsing Postgres's times";
export const about =
  "Both contenders start from the same bytes, and are told where each value starts and ends. " +
  "`postgres-date` gets slices of one string, which is decoded once for all the values, and makes a `Date` of each.";
export const targets = [{ of: "ours", over: "peer", label: "`postgres-date`", each: 4 }];

const scratch = Buffer.alloc(64);
const written = (time, offset) =>
  scratch.toString("latin1", 0, appendTime(scratch, 0, time, SqlTime, offset));
const instant = (r, nanos) => ({ seconds: r.int(1.4e9, 1.8e9), nanos });
const micros = (r) => instant(r, 1000 * r.int(0, 999999));

export function sets(files) {
  const recipes = [
    ["timestamptz", (r) => written(micros(r), 0)],
    ["timestamptz-offsets", (r) => written(micros(r), r.pick([3600, -28800, 19800]))],
    ["timestamptz-seconds", (r) => written(instant(r, 0), 0)],
    ["timestamp", (r) => written(micros(r), 0).replace("+00", "")],
    ["date", (r) => written(micros(r), 0).slice(0, 10)],
  ];
  return files.length > 0 ? [] : recipes.map(([name, line]) => seededSet(`sql-${name}`, line));
}

export const load = loadLines;

/** `Date.parse` needs a T and a whole offset. */
function millisOf(line) {
  const [, date, clock = "00:00", hours = "+00", minutes = ":00"] = /^(\S+) ?([\d:.]+)?([+-]..)?(:..)?$/.exec(
    line,
  );
  return Date.parse(`${date}T${clock}${hours}${minutes}`);
}

function filling(data, loop) {
  const out = new Float64Array(data.count);
  return { run: () => loop(data, out), wrong: () => countWrong(out, data.lines.map(millisOf)) };
}

const time = new TimeResult();
const ours = (data) =>
  filling(data, ({ bytes, starts, count }, out) => {
    for (let i = 0; i < count; i++)
      if (parseTime(time, bytes, SqlTime, starts[i], starts[i + 1] - 1) === Ok) out[i] = time.millis;
  });

async function peer(data) {
  const { default: parseDate } = await importPeer("postgres-date");
  return filling(data, ({ bytes, starts, count }, out) => {
    const text = bytes.toString("latin1");
    for (let i = 0; i < count; i++) out[i] = parseDate(text.slice(starts[i], starts[i + 1] - 1)).getTime();
  });
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: ours },
  // It reads a time with no offset in the machine's zone.
  { name: "postgres-date", role: "peer", prepare: peer, env: { TZ: "UTC" } },
];
