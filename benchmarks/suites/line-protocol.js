import { LineProtocolDecoder } from "../../examples/line-protocol.js";
import { Random } from "../../tests/support/random.js";
import { StringLineDecoder } from "../string-line-protocol.js";

export const title = "Decoding InfluxDB's line protocol";
export const about =
  "The decoder is the one in `examples/line-protocol.js`, and its peer is the same on strings, with `indexOf`. " +
  "Both get chunks of 64 KB, check every value, and give names as ids. " +
  "The peer gives a time as a `bigint` and text as a string, where the example gives two halves and a range of bytes. The figures are per line.";
export const targets = [{ of: "ours", over: "string", label: "the same decoder on strings", each: 2 }];

const COUNT = 20000;
const CHUNK = 1 << 16;
const tags = (r) =>
  `host=server-${r.int(1, 200)},region=${r.pick(["us-west-1", "eu-central-1", "ap-south-1"])}`;
/** Each gives a line without its time, and a number that is its first field. */
const LINES = {
  metrics: (r, n) =>
    `cpu,${tags(r)} usage_user=${n},usage_system=${100 * r.unit()},usage_idle=${r.int(0, 1e4) / 100},procs=${r.int(1, 999)}i`,
  events: (r, n) =>
    `http_request,${tags(r)},route=${r.pick(["/", "/api/v1/items", "/log\\ in"])} took=${n},bytes=${r.int(0, 1e6)}i,` +
    `cached=${r.pick("TF")},note="${r.pick(["ok", "upstream timed out", 'no user \\"x\\"'])}"`,
};

export const sets = (files) => (files.length > 0 ? [] : Object.keys(LINES).map((name) => ({ name })));

export function load({ name }) {
  const random = new Random(1);
  const firsts = Array.from({ length: COUNT }, () => random.int(0, 1e5) / 8);
  const bytes = Buffer.from(
    firsts.map((n, i) => `${LINES[name](random, n)} ${17000000000000 + i}${random.text(5)}\n`).join(""),
  );
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, i) =>
    bytes.subarray(i * CHUNK, (i + 1) * CHUNK),
  );
  return { chunks, sum: firsts.reduce((a, b) => a + b), count: COUNT, size: bytes.length };
}

const decoding =
  (Decoder, add) =>
  ({ chunks, sum }) => {
    const total = new Float64Array(1);
    const decoder = new Decoder(
      (point) => add(total, point),
      () => total.fill(NaN),
    );
    return {
      run() {
        total[0] = 0;
        for (const chunk of chunks) decoder.write(chunk);
      },
      wrong: () => +(total[0] !== sum),
    };
  };

export const contenders = [
  {
    name: "byteconv",
    role: "ours",
    prepare: decoding(LineProtocolDecoder, (total, { fields }) => {
      total[0] += fields[0].float.value;
    }),
  },
  {
    name: "strings",
    role: "string",
    prepare: decoding(StringLineDecoder, (total, { fields }) => {
      total[0] += fields[0].value;
    }),
  },
];
