import { Interner } from "byteconv";
import { Random } from "../../tests/support/random.js";
import { countWrong } from "../data.js";

export const title = "Turning a key into an id";
export const about =
  "Keys of 4 to 30 bytes come in random order, and every contender is told where each starts and ends. " +
  "The `Map` gets slices of one string, which is decoded once for all the keys.";
export const targets = [{ of: "ours", over: "map", label: "a `Map` of slices", each: 2 }];

const COUNT = 100000;

export const sets = (files) =>
  files.length > 0 ? [] : [100, 10000].map((distinct) => ({ name: `${distinct} distinct keys`, distinct }));

export function load({ distinct }) {
  const random = new Random(1);
  const names = Array.from({ length: distinct }, () =>
    random.text(random.int(4, 30), "abcdefghijklmnopqrstuvwxyz_."),
  );
  const keys = Array.from({ length: COUNT }, () => random.pick(names));
  const starts = new Int32Array(COUNT + 1);
  for (const [i, key] of keys.entries()) starts[i + 1] = starts[i] + key.length + 1;
  const ids = new Map([...new Set(keys)].map((key, id) => [key, id]));
  const bytes = Buffer.from(keys.join(" "));
  return { bytes, starts, ids: keys.map((key) => ids.get(key)), count: COUNT, size: bytes.length };
}

const numbering = (makeLoop) => (data) => {
  const [out, loop] = [new Int32Array(COUNT), makeLoop()];
  return { run: () => loop(data, out), wrong: () => countWrong(out, data.ids) };
};

function ours() {
  const keys = new Interner();
  return ({ bytes, starts }, out) => {
    for (let i = 0; i < COUNT; i++) out[i] = keys.intern(bytes, starts[i], starts[i + 1] - 1);
  };
}

function map() {
  const ids = new Map();
  return ({ bytes, starts }, out) => {
    const text = bytes.toString("latin1");
    for (let i = 0; i < COUNT; i++) {
      const key = text.slice(starts[i], starts[i + 1] - 1);
      let id = ids.get(key);
      if (id === undefined) {
        id = ids.size;
        ids.set(key, id);
      }
      out[i] = id;
    }
  };
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: numbering(ours) },
  { name: "slice, Map", role: "map", prepare: numbering(map) },
];
