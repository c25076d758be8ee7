import { atoi, FloatResult, IntResult, IsoTime, Ok, parseFloat, parseTime, TimeResult } from "byteconv";
import { Random } from "../../tests/support/random.js";
import { requireFile } from "../peers/index.js";

export const title = "Inside mysql2's row parser";
export const about =
  "mysql2 compiles its own parser for rows of the text protocol, which makes an object of each packet. " +
  "For byteconv, its methods for integers, floats and times call our functions instead, and check each result. " +
  "Its own loop for integers checks nothing. Times are in UTC. The figures are per row.";
export const targets = [
  { of: "ours", over: "ints", label: "its own loop, on integers of up to six digits", each: 0.8 },
  { of: "ours", over: "mixed", label: "its own parsers, on mixed types", each: 1.1 },
];

const COUNT = 20000;
const integer = (digits) => ["LONG", (r) => r.int(0, 10 ** r.int(1, digits) - 1), Number];
/** Each column's type, its text, and the value that the text means. */
const ROWS = {
  "8 integers of random lengths": Array(8).fill(integer(6)),
  "6 integers of steady lengths": [1, 2, 3, 4, 5, 6].map((digits) => [
    "LONG",
    (r) => r.int(0, 10 ** digits - 1),
    Number,
  ]),
  "7 mixed columns": [
    integer(9),
    integer(2),
    ["LONGLONG", (r) => 1.7e12 + r.uint32(), Number],
    ["DOUBLE", (r) => r.int(0, 1e6) / 100, Number],
    ["DOUBLE", (r) => 180 * r.unit() - 90, Number],
    [
      "DATETIME",
      (r) => new Date(1000 * r.int(1.5e9, 1.8e9)).toISOString().slice(0, 19).replace("T", " "),
      (text) => new Date(`${text}Z`),
    ],
    ["VAR_STRING", (r) => r.text(r.int(4, 20), "abcdefghijklmnopqrstuvwxyz"), String],
  ],
};

export const sets = (files) =>
  files.length > 0
    ? []
    : Object.keys(ROWS).map((name) => ({ name, kind: name.includes("mixed") ? "mixed" : "ints" }));

export function load({ name }) {
  const random = new Random(1);
  const rows = Array.from({ length: COUNT }, () => ROWS[name].map(([, make]) => `${make(random)}`));
  // A packet has four bytes of header, and then each cell's length and text.
  const packets = rows.map(
    (cells) => `\0\0\0\0${cells.map((cell) => String.fromCharCode(cell.length) + cell).join("")}`,
  );
  const bytes = Buffer.from(packets.join(""), "latin1");
  return {
    name,
    rows,
    bytes,
    lengths: packets.map(({ length }) => length),
    count: COUNT,
    size: bytes.length,
  };
}

const [int, float, time] = [new IntResult(), new FloatResult(), new TimeResult()];

function malformed() {
  throw new Error("Malformed value");
}

function parseInteger(length) {
  if (length === null) return null;
  this.ensureReadable(length);
  const start = this.offset;
  this.offset = start + length;
  return atoi(int, this.buffer, start, start + length) === Ok ? int.value : malformed();
}

const PATCH = {
  parseInt: parseInteger,
  parseIntNoBigCheck: parseInteger,
  parseFloat(length) {
    if (length === null) return null;
    this.ensureReadable(length);
    const start = this.offset;
    this.offset = start + length;
    return parseFloat(float, this.buffer, 64, start, start + length) === Ok ? float.value : malformed();
  },
  parseDateTime() {
    const length = this.readLengthCodedNumber();
    if (length === null) return null;
    this.ensureReadable(length);
    const start = this.offset;
    this.offset = start + length;
    return parseTime(time, this.buffer, IsoTime, start, start + length) === Ok
      ? new Date(time.millis)
      : malformed();
  },
};

const parsing =
  (patch) =>
  ({ name, rows, bytes, lengths }) => {
    const [Packet, Types, parserFor] = ["packets/packet", "constants/types", "parsers/text_parser"].map(
      (file) => requireFile(`mysql2/lib/${file}.js`),
    );
    Object.assign(Packet.prototype, patch);
    const fields = ROWS[name].map(([type], n) => ({
      name: `c${n}`,
      columnType: Types[type],
      characterSet: 45,
      encoding: "utf8",
    }));
    const options = { timezone: "Z" };
    const parser = new (parserFor(fields, options, {}))(fields);
    // Keeping every row would measure the collector.
    const kept = Array(64);
    return {
      run() {
        for (let i = 0, start = 0; i < COUNT; start += lengths[i++])
          kept[i & 63] = parser.next(new Packet(0, bytes, start, start + lengths[i]), fields, options);
      },
      wrong() {
        let wrong = 0;
        for (let i = 0, start = 0; i < COUNT; start += lengths[i++]) {
          const row = parser.next(new Packet(0, bytes, start, start + lengths[i]), fields, options);
          wrong +=
            JSON.stringify(Object.values(row)) !==
            JSON.stringify(rows[i].map((text, n) => ROWS[name][n][2](text)));
        }
        return wrong;
      },
    };
  };

export const contenders = [
  { name: "byteconv", role: "ours", prepare: parsing(PATCH) },
  ...["ints", "mixed"].map((kind) => ({
    name: kind === "ints" ? "mysql2's loop" : "mysql2's parsers",
    role: kind,
    kinds: [kind],
    mayBeInexact: kind === "mixed",
    prepare: parsing({}),
  })),
];
