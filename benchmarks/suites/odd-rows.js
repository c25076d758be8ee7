import { makeBlock, totalling, totalsOf } from "../files.js";

export const title = "Reading rows that are written in a less usual way";
export const about =
  "Every row has the feature, and is set against a plain twin with the same values. Both are read from 10 MB in memory. The ratio is per row, or per byte for long lines.";
export const isLarge = true;
export const targets = [{ of: "ours", over: "twin", label: "our speed on ordinary rows", each: 1 / 3 }];

const ROWS_BYTES = 10e6;
const word = (r) => r.text(r.int(3, 9), "abcdefghijklmnopqrstuvwxyz");
const byIndex = (...specs) => Object.fromEntries(specs.map((spec, from) => [`c${from}`, { ...spec, from }]));
const TEXTS = { delimiter: ",", columns: byIndex({ type: "int32" }, { type: "text" }, { type: "text" }) };

/** Each gives its options, and a row. `isOdd` is false for the twin. */
const PAIRS = {
  "upstream lists": (isOdd) => [
    {
      format: { nginx: '$remote_addr "$request" $upstream_status $upstream_response_time $status' },
      columns: { upstream_status: "uint16", upstream_response_time: "duration" },
    },
    (r) => {
      const millis = r.int(1, 8999);
      const [statuses, times] = isOdd
        ? ["502, 200", `1.000, ${(millis / 1000).toFixed(3)}`]
        : ["200", (1 + millis / 1000).toFixed(3)];
      return [`192.0.2.1 "GET /${word(r)} HTTP/1.1" ${statuses} ${times} 200`, 200, 1000 + millis];
    },
  ],
  "12.0 as an integer": (isOdd) => [
    { columns: byIndex(...Array(4).fill({ type: "int32" })) },
    (r) => {
      const values = Array.from({ length: 4 }, () => r.int(0, 1e5));
      return [values.map((value) => (isOdd ? `${value}.0` : value)).join(), ...values];
    },
  ],
  "fixed with round": (isOdd) => [
    { columns: byIndex(...Array(4).fill({ type: "fixed", scale: 2, round: isOdd })) },
    (r) => {
      const values = Array.from({ length: 4 }, () => r.int(0, 1e6));
      return [
        values.map((value) => `${(value / 100).toFixed(2)}${isOdd ? r.int(10, 49) : ""}`).join(),
        ...values,
      ];
    },
  ],
  "escaped quotes": (isOdd) => [
    { ...TEXTS, escape: "\\" },
    (r, i) => {
      const [name, mark] = [word(r), isOdd ? '\\"' : "'"];
      return [`${i},"${name}","a ${mark}${name}${mark} b"`, i, name, `a "${name}" b`];
    },
  ],
  "a space before a quote": (isOdd) => [
    TEXTS,
    (r, i) => {
      const cells = [word(r), `${word(r)}, ${word(r)}`];
      return [[i, ...cells.map((cell) => `"${cell}"`)].join(isOdd ? ", " : ","), i, ...cells];
    },
  ],
  "a custom time layout": (isOdd) => [
    {
      delimiter: ",",
      columns: byIndex({ type: "time", layout: isOdd ? "%m/%d/%Y %T" : undefined }, { type: "int32" }),
    },
    (r, i) => {
      const time = 1000 * r.int(1.6e9, 1.7e9);
      const iso = new Date(time).toISOString();
      return [
        `${isOdd ? iso.replace(/(.{4})-(..)-(..)T(.{8}).*/, "$2/$3/$1 $4") : `${iso.slice(0, 19)}`},${i}`,
        time,
        i,
      ];
    },
  ],
  "an escape in a key": (isOdd) => [
    { format: "jsonl", columns: { n: "int32", name: "text" } },
    (r, i) => {
      const name = word(r);
      return [
        `{"n":${i},"${isOdd ? "caf\\u00e9" : "cafe"}":1,"name":"${name}","${isOdd ? "a\\/b" : "a/b"}":"${word(r)}"}`,
        i,
        name,
      ];
    },
  ],
  "lines of 100 KB": (isOdd) => [
    { format: "jsonl", columns: { n: "int32" } },
    (r, i) => [
      JSON.stringify({
        items: Array.from({ length: isOdd ? 4000 : 160 }, () => ({ id: r.int(0, 999), s: word(r) })),
        n: i,
      }),
      i,
    ],
  ],
};

export const sets = (files) => (files.length > 0 ? [] : Object.keys(PAIRS).map((name) => ({ name })));

function blockOf(name, isOdd) {
  const [options, makeRow] = PAIRS[name](isOdd);
  const { bytes, rows, totals } = makeBlock(makeRow, ROWS_BYTES);
  return {
    name,
    bytes,
    options,
    totals,
    count: name.includes("100 KB") ? bytes.length / 4000 : rows,
    size: bytes.length,
  };
}

export const load = ({ name }) => blockOf(name, true);

const read = totalling(({ bytes, options }) => [() => totalsOf(bytes, options)]);

async function twin({ name }) {
  const data = blockOf(name, false);
  return { ...(await read(data)), size: data.size, count: data.count };
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: read },
  { name: "the plain twin", role: "twin", prepare: twin },
];
