import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeCommand, RespDecoder } from "../../examples/resp.js";
import { Random } from "../../tests/support/random.js";
import { recordReplies, redis } from "../../tests/support/servers.js";
import { countWrong, workFolder } from "../data.js";
import { requireFile } from "../peers/index.js";

export const title = "Decoding RESP3 replies";
export const about =
  "The replies are recorded from a real `redis-server`, and replayed in chunks of 64 KB. " +
  "The decoder is the one in `examples/resp.js`. The figures are per number.";
export const targets = [{ of: "ours", over: "redis", label: "@redis/client", each: 1 }];

const COUNT = 50000;
const CHUNK = 1 << 16;

/** Each recipe gives one command, whose reply is a number. */
const RECIPES = {
  integers: (r, i) => ["INCRBY", `key${i}`, Math.floor(r.unit() * 10 ** r.int(1, 13))],
  doubles: (r, i) => ["ZINCRBY", `key${i}`, i % 2 ? r.unit() * 1000 : r.int(0, 1e6) / 100, "member"],
};
RECIPES.both = (r, i) => r.pick([RECIPES.integers, RECIPES.doubles])(r, i);

export async function sets(files) {
  if (files.length > 0) return [];
  if (!redis) console.log("Skipping RESP, for lack of redis-server");
  const recorded = [];
  mkdirSync(workFolder, { recursive: true });
  for (const [name, recipe] of redis ? Object.entries(RECIPES) : []) {
    const random = new Random(1);
    const path = join(workFolder, `${name}.resp`);
    writeFileSync(
      path,
      await recordReplies(Array.from({ length: COUNT }, (_, i) => encodeCommand(...recipe(random, i)))),
    );
    recorded.push({ name, path, kind: "resp" });
  }
  return recorded;
}

export function load({ path }) {
  const bytes = readFileSync(path);
  const values = Float64Array.from(
    bytes.toString("latin1").trimEnd().split("\r\n"),
    (line) => +line.slice(1),
  );
  const chunks = Array.from({ length: Math.ceil(bytes.length / CHUNK) }, (_, i) =>
    bytes.subarray(i * CHUNK, (i + 1) * CHUNK),
  );
  return { chunks, values, count: values.length, size: bytes.length };
}

const decoding =
  (makeDecoder) =>
  ({ chunks, values, count }) => {
    const out = new Float64Array(count);
    let n = 0;
    const decoder = makeDecoder((reply) => {
      out[n++] = reply;
    });
    return {
      run() {
        n = 0;
        for (const chunk of chunks) decoder.write(chunk);
      },
      wrong: () => countWrong(out, values),
    };
  };

function redisClient(onReply) {
  const { Decoder } = requireFile("@redis/client/dist/lib/RESP/decoder.js");
  const mapping = {};
  return new Decoder({ onReply, onErrorReply: onReply, onPush: onReply, getTypeMapping: () => mapping });
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: decoding((onReply) => new RespDecoder(onReply)) },
  { name: "@redis/client", role: "redis", mayBeInexact: true, prepare: decoding(redisClient) },
];
