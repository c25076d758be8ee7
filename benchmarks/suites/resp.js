import { encodeCommand, RespDecoder } from "../../examples/resp.js";
import { Random } from "../../tests/support/random.js";
import { recordReplies, redis } from "../../tests/support/servers.js";
import { requireFile } from "../peers/index.js";
import { replaying, saveRecording } from "../recordings.js";

export { loadRecording as load } from "../recordings.js";

export const title = "Decoding Redis's replies";
export const about =
  "The replies are recorded from a real `redis-server`, and replayed in chunks of 64 KB. They are in RESP2, which is all " +
  "that `redis-parser` reads. The decoder is the one in `examples/resp.js`. The figures are per reply.";
export const targets = [
  {
    of: "ours",
    headline: "Decoding Redis's replies",
    over: "parser",
    label: "redis-parser",
    mean: 1.1,
    each: 0.8,
  },
  { of: "ours", over: "redis", label: "@redis/client", mean: 1.5 },
];

const LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789";
const word = (r, least, most) => r.text(r.int(least, most), LETTERS);

/** A cache's answers: a miss, a flag or a count, an id, or a small document. */
function cachedValue(r) {
  const kind = r.int(0, 9);
  if (kind < 2) return undefined;
  if (kind < 5) return `${r.int(0, 10 ** r.int(1, 6))}`;
  return kind < 8
    ? word(r, 8, 36)
    : JSON.stringify({ id: r.int(1, 1e6), name: word(r, 4, 12), bio: word(r, 20, 200) });
}

function getCommand(value) {
  return value === undefined ? ["GET", "absent"] : ["ECHO", value];
}

/** Each recipe has a count of commands, and gives one of them. `ECHO` is answered as `GET` is. */
const RECIPES = {
  "integers of random lengths": [
    50000,
    (r, i) => ["INCRBY", `key${i}`, Math.floor(r.unit() * 10 ** r.int(1, 13))],
  ],
  "a counter": [50000, () => ["INCR", "counter"]],
  "13-digit integers": [50000, (r, i) => ["INCRBY", `key${i}`, 1.7e12 + r.int(0, 1e9)]],
  "a GET mix": [50000, (r) => getCommand(cachedValue(r))],
  "arrays of short strings": [
    10000,
    (r) => ["EVAL", "return ARGV", 0, ...Array.from({ length: r.int(2, 10) }, () => word(r, 3, 16))],
  ],
  "values of 100 KB": [100, (r) => ["ECHO", word(r, 100000, 100000)]],
};

export async function sets() {
  if (!redis) console.log("Skipping Redis's replies, for lack of redis-server");
  const recorded = [];
  for (const [name, [count, recipe]] of redis ? Object.entries(RECIPES) : []) {
    const random = new Random(1);
    const commands = Array.from({ length: count }, (_, i) => encodeCommand(...recipe(random, i)));
    recorded.push(saveRecording("resp", name, await recordReplies(commands, 2), count));
  }
  return recorded;
}

function ours(onReply) {
  const decoder = new RespDecoder(onReply);
  return (chunk) => decoder.write(chunk);
}

function redisParser(onReply) {
  const Parser = requireFile("redis-parser");
  const parser = new Parser({ returnReply: onReply, returnError: onReply });
  return (chunk) => parser.execute(chunk);
}

function redisClient(onReply) {
  const { Decoder } = requireFile("@redis/client/dist/lib/RESP/decoder.js");
  const mapping = {};
  const decoder = new Decoder({
    onReply,
    onErrorReply: onReply,
    onPush: onReply,
    getTypeMapping: () => mapping,
  });
  return (chunk) => decoder.write(chunk);
}

export const contenders = [
  { name: "byteconv", role: "ours", prepare: replaying(ours, redisParser) },
  { name: "redis-parser", role: "parser", prepare: replaying(redisParser, ours) },
  { name: "@redis/client", role: "redis", prepare: replaying(redisClient, ours) },
];
