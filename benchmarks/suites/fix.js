import { IntResult, TimeResult } from "byteconv";
import { FixDecoder, FixEncoder } from "../../examples/fix.js";
import { Random } from "../../tests/support/random.js";
import { countWrong } from "../data.js";
import { readPrice, readTime, StringFixDecoder, timeText, writeMessage } from "../string-fix.js";

export const title = "Decoding and encoding FIX";
export const about =
  "The code is `examples/fix.js`, and its peer is the same on strings, with `indexOf` and templates. A message is an order of 12 fields. " +
  "Both decoders get chunks of 64 KB, check the length and the checksum, and read two integers, a price and a time. The figures are per message.";
export const targets = [
  { of: "decoder", over: "string-decoder", label: "the same decoder on strings", each: 1.4 },
  { of: "encoder", over: "string-encoder", label: "the same encoder on strings", each: 1.7 },
];

const COUNT = 20000;
const CHUNK = 1 << 16;

export const sets = (files) =>
  files.length > 0 ? [] : ["decoding", "encoding"].map((name) => ({ name, kind: name }));

function writeStrings(orders, dst) {
  let pos = 0;
  for (const { sequence, millis, id, symbol, side, quantity, price } of orders) {
    const time = timeText(millis);
    pos = writeMessage(
      dst,
      pos,
      `35=D\x0149=CLIENT\x0156=BROKER\x0134=${sequence}\x0152=${time}\x0111=${id}\x0155=${symbol}\x0154=${side}\x01` +
        `60=${time}\x0138=${quantity}\x0140=2\x0144=${price.value / 1e8}\x01`,
    );
  }
  return pos;
}

const encoder = new FixEncoder();

function writeBytes(orders, dst) {
  for (let i = 0, pos = 0; i < orders.length; i++) {
    const { sequence, time, id, symbol, side, quantity, price } = orders[i];
    encoder.begin(dst, pos, "D").text(49, "CLIENT").text(56, "BROKER").int(34, sequence).time(52, time);
    encoder.text(11, id).text(55, symbol).text(54, side).time(60, time).int(38, quantity);
    pos = encoder.text(40, "2").price(44, price).end();
  }
}

export function load() {
  const random = new Random(1);
  const orders = Array.from({ length: COUNT }, (_, i) => {
    const [millis, value] = [1.7e12 + 37 * i, random.int(100, 5e6) * 1e4];
    return {
      sequence: i + 1,
      millis,
      time: { seconds: Math.floor(millis / 1000), nanos: (millis % 1000) * 1e6 },
      id: `ORD${random.text(8)}`,
      symbol: random.pick(["IBM", "MSFT", "AAPL", "EUR/USD"]),
      side: random.pick("12"),
      quantity: random.int(1, 5000),
      price: { value, hi: Math.floor(value / 2 ** 32), lo: value % 2 ** 32 },
    };
  });
  const room = Buffer.alloc(200 * COUNT);
  const bytes = room.subarray(0, writeStrings(orders, room));
  return { orders, bytes, count: COUNT, size: bytes.length };
}

const FIELDS_READ = 4;

const decoding =
  (Decoder, read) =>
  ({ orders, bytes }) => {
    const out = new Float64Array(FIELDS_READ * COUNT);
    const chunks = [];
    for (let at = 0; at < bytes.length; at += CHUNK) chunks.push(bytes.subarray(at, at + CHUNK));
    let n = 0;
    const decoder = new Decoder(
      (message) => read(message, out, FIELDS_READ * n++),
      () => out.fill(NaN),
    );
    return {
      run() {
        n = 0;
        for (const chunk of chunks) decoder.write(chunk);
      },
      wrong: () =>
        countWrong(
          out,
          orders.flatMap((o) => [o.sequence, o.quantity, o.price.value, o.millis]),
        ),
    };
  };

const [int, time] = [new IntResult(), new TimeResult()];

function readBytes(message, out, at) {
  message.int(int, message.find(34));
  out[at] = int.value;
  message.int(int, message.find(38));
  out[at + 1] = int.value;
  message.price(int, message.find(44));
  out[at + 2] = int.value;
  message.time(time, message.find(52));
  out[at + 3] = time.millis;
}

function readStrings(message, out, at) {
  out[at] = Number(message.get(34));
  out[at + 1] = Number(message.get(38));
  out[at + 2] = readPrice(message.get(44));
  out[at + 3] = readTime(message.get(52));
}

const encoding =
  (write) =>
  ({ orders, bytes }) => {
    const dst = Buffer.alloc(bytes.length);
    return { run: () => write(orders, dst), wrong: () => +!dst.equals(bytes) };
  };

export const contenders = [
  { name: "byteconv", role: "decoder", kinds: ["decoding"], prepare: decoding(FixDecoder, readBytes) },
  {
    name: "strings, indexOf",
    role: "string-decoder",
    kinds: ["decoding"],
    prepare: decoding(StringFixDecoder, readStrings),
  },
  { name: "byteconv encoder", role: "encoder", kinds: ["encoding"], prepare: encoding(writeBytes) },
  { name: "templates", role: "string-encoder", kinds: ["encoding"], prepare: encoding(writeStrings) },
];
