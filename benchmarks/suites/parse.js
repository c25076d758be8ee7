import { atoi, FloatResult, IntResult, Ok, parseFloat as parseFloatBytes } from "byteconv";
import { countWrong, loadNumbers, numberSets } from "../data.js";
import { importPeer, requireFile } from "../peers/index.js";
import { freshAndWarmed } from "../ratios.js";

export const title = "Parsing one number";
export const about =
  "Every contender is told where each number starts and ends, and stores its value in a typed array.";
export const sets = numberSets;
export const load = loadNumbers;
export const targets = [
  ...freshAndWarmed({
    over: "string",
    label: "decoding to a string and calling `Number` or `BigInt`",
    headline: "Parsing one number",
    each: 1.5,
    mean: 2.8,
  }),
  ...freshAndWarmed({ over: "mysql2", label: "mysql2", each: 0.9, mean: 1.5 }),
  ...freshAndWarmed({ over: "go", label: "Go", headline: "Parsing one number", each: 0.5, mean: 1.3 }),
];

/**
 * `makeLoop` gets the data, and gives a loop that fills an array, or its halves for the 64-bit sets. Every loop
 * keeps its inputs in local variables, as Go's does.
 */
const filling = (makeLoop) => async (data) => {
  const out = new data.values.constructor(data.count);
  const halves = new Int32Array(out.buffer);
  const loop = await makeLoop(data);
  return { run: () => loop(data, out, halves), wrong: () => countWrong(out, data.values) };
};

const [x, n] = [new FloatResult(), new IntResult()];
const LOOPS = {
  float({ bytes, starts, count }, out) {
    for (let i = 0; i < count; i++) {
      if (parseFloatBytes(x, bytes, 64, starts[i], starts[i + 1] - 1) === Ok) out[i] = x.value;
    }
  },
  int({ bytes, starts, count }, out) {
    for (let i = 0; i < count; i++) if (atoi(n, bytes, starts[i], starts[i + 1] - 1) === Ok) out[i] = n.value;
  },
  int64({ bytes, starts, count }, _, halves) {
    for (let i = 0; i < count; i++) {
      if (atoi(n, bytes, starts[i], starts[i + 1] - 1) !== Ok) continue;
      halves[2 * i] = n.lo;
      halves[2 * i + 1] = n.hi;
    }
  },
};
const ours = ({ kind }) => LOOPS[kind];

const perNumber = (convert) =>
  filling(() => ({ bytes, starts, count }, out) => {
    for (let i = 0; i < count; i++) out[i] = convert(bytes.toString("latin1", starts[i], starts[i + 1] - 1));
  });

const sliced = (convert) =>
  filling(() => ({ bytes, starts, count }, out) => {
    const text = bytes.toString("latin1");
    for (let i = 0; i < count; i++) out[i] = convert(text.slice(starts[i], starts[i + 1] - 1));
  });

async function long() {
  const { default: Long } = await importPeer("long");
  return ({ bytes, starts, count }, _, halves) => {
    const text = bytes.toString("latin1");
    for (let i = 0; i < count; i++) {
      const { low, high } = Long.fromString(text.slice(starts[i], starts[i + 1] - 1));
      halves[2 * i] = low;
      halves[2 * i + 1] = high;
    }
  };
}

function mysql2({ kind, bytes, starts, count, values }) {
  const Packet = requireFile("mysql2/lib/packets/packet.js");
  const packet = new Packet(0, bytes, 0, bytes.length);
  const out = new Float64Array(count);
  const floats = () => {
    for (let i = 0; i < count; i++) {
      packet.offset = starts[i];
      out[i] = packet.parseFloat(starts[i + 1] - 1 - starts[i]);
    }
  };
  const ints = () => {
    for (let i = 0; i < count; i++) {
      packet.offset = starts[i];
      out[i] = packet.parseInt(starts[i + 1] - 1 - starts[i]);
    }
  };
  return {
    run: kind === "float" ? floats : ints,
    wrong: () => countWrong(kind === "int64" ? Array.from(out, BigInt) : out, values),
  };
}

/** The user's own parser. */
export const withParser = (parse) =>
  filling(({ kind }) => ({ bytes, starts, count }, out) => {
    if (kind === "int64")
      for (let i = 0; i < count; i++) out[i] = BigInt(parse(bytes, starts[i], starts[i + 1] - 1));
    else for (let i = 0; i < count; i++) out[i] = parse(bytes, starts[i], starts[i + 1] - 1);
  });

const DOUBLES = ["float", "int"];
export const contenders = [
  { name: "byteconv", role: "ours", prepare: filling(ours) },
  { name: "byteconv, warmed", role: "warmed", warmed: true, prepare: filling(ours) },
  { name: "toString, Number", role: "string", kinds: DOUBLES, prepare: perNumber(Number) },
  { name: "slice, Number", role: "string", kinds: DOUBLES, prepare: sliced(Number) },
  { name: "slice, parseFloat", role: "string", kinds: DOUBLES, prepare: sliced(parseFloat) },
  { name: "slice, BigInt", role: "string", kinds: ["int64"], prepare: sliced(BigInt) },
  { name: "slice, long.js", role: "string", kinds: ["int64"], prepare: filling(long) },
  { name: "mysql2", role: "mysql2", mayBeInexact: true, prepare: mysql2 },
  { name: "Go", role: "go", native: ["go", "parse"] },
];
