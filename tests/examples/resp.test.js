import { test } from "uvu";
import * as assert from "uvu/assert";
import { encodeCommand, Push, RespDecoder } from "../../examples/resp.js";
import { same } from "../support/calls.js";
import { checkChunkings } from "../support/chunkings.js";
import { testIf } from "../support/environment.js";
import { recordReplies, redis } from "../support/servers.js";

function decode(chunks) {
  const replies = [];
  const plain = (reply) =>
    reply instanceof Error ? { error: reply.message } : reply instanceof Map ? { map: [...reply] } : reply;
  const decoder = new RespDecoder((reply) => replies.push(plain(reply)));
  for (const chunk of chunks) decoder.write(chunk);
  return replies;
}

const [MIN, MAX] = [-(2n ** 63n), 2n ** 63n - 1n];
const EXCHANGES = [
  [["INCRBY", "high", MAX], MAX],
  [["INCRBY", "low", MIN], MIN],
  [["INCR", "high"], { error: "ERR increment or decrement would overflow" }],
  [["INCRBY", "safe", 2 ** 53 - 1], 2 ** 53 - 1],
  [["INCR", "safe"], 2n ** 53n],
  [["ZADD", "z", -Infinity, "a", 2.2250738585072014e-308, "b", 0.1 + 0.2, "c", 1e21, "d", Infinity, "e"], 5],
  [["ZSCORE", "z", "e"], Infinity],
  [
    ["ZMSCORE", "z", "a", "b", "c", "d", "none"],
    [-Infinity, 2.2250738585072014e-308, 0.30000000000000004, 1e21, null],
  ],
  [
    ["ZRANGE", "z", 3, -1, "WITHSCORES"],
    [
      ["d", 1e21],
      ["e", Infinity],
    ],
  ],
  [["SET", "text", "é\r\n".repeat(400)], "OK"],
  [["GET", "text"], "é\r\n".repeat(400)],
  [["HSET", "h", "k", 1.5], 1],
  [["HGETALL", "h"], { map: [["k", "1.5"]] }],
  [["SMEMBERS", "none"], []],
  [["DEBUG", "PROTOCOL", "true"], true],
  [["DEBUG", "PROTOCOL", "bignum"], 1234567999999999999999999999999999999n],
  [["DEBUG", "PROTOCOL", "verbatim"], "This is a verbatim\nstring"],
  [["DEBUG", "PROTOCOL", "attrib"], "Some real reply following the attribute"],
];

testIf(test, redis, "redis-server", "a real server's replies, whole and split at every byte", async () => {
  const bytes = await recordReplies(EXCHANGES.map(([command]) => encodeCommand(...command)));
  const expected = EXCHANGES.map(([, reply]) => reply);
  for (let at = 0; at <= bytes.length; at++)
    same(decode([bytes.subarray(0, at), bytes.subarray(at)]), expected, at);
  same(decode(Array.from(bytes, (byte) => Uint8Array.of(byte))), expected);
});

testIf(test, redis, "redis-server", "pushes inside the reply to EXEC, split at every byte", async () => {
  const commands = ["MULTI", "SUBSCRIBE a", "PUBLISH a hi", "INCR n", "EXEC", "INCR n"];
  const bytes = await recordReplies(commands.map((command) => encodeCommand(...command.split(" "))));
  const subscribed = ["subscribe", "a", 1];
  for (let at = 0; at <= bytes.length; at++) {
    const [replies, pushes] = [[], []];
    const decoder = new RespDecoder(
      (reply) => replies.push(reply),
      (push) => pushes.push(push),
    );
    for (const chunk of [bytes.subarray(0, at), bytes.subarray(at)]) decoder.write(chunk);
    same(replies, ["OK", "QUEUED", "QUEUED", "QUEUED", [subscribed, 1, 1], 2], at);
    same(pushes, [subscribed, ["message", "a", "hi"]], at);
  }
});

test("nothing is decoded after what is not RESP", () => {
  const replies = [];
  const decoder = new RespDecoder((reply) => replies.push(reply));
  for (const text of [":1\r\n:x\r\n:2\r\n", ":3\r\n"])
    assert.throws(() => decoder.write(Buffer.from(text)), /^RESP/);
  same(replies, [1]);
});

test("a callback may write", () => {
  const replies = [];
  const decoder = new RespDecoder(
    (reply) => replies.push(reply) === 2 && decoder.write(Buffer.from(":4\r\n")),
  );
  decoder.write(Buffer.from(":1\r\n:2\r\n:3\r\n"));
  same(replies, [1, 2, 3, 4]);
});

test("what is not RESP is refused", () => {
  for (const text of [":1x\r\n", ":\r\n", ":9223372036854775808\r\n", ",1e\r\n", "$1\r\nab\r\n", "?\r\n"]) {
    assert.throws(() => decode([Buffer.from(text)]), /^RESP/, text);
  }
  assert.throws(() => encodeCommand("INCRBY", "key", 2n ** 64n), /64 bits/);
});

test("the rest of the specification, whole and a byte at a time", () => {
  const cases = [
    ...["nan", "-nan", "NAN", "nan(ind)", "-nan(0x8)"].map((text) => [`,${text}`, NaN]),
    [",-inf", -Infinity],
    [",+1.5e3", 1500],
    [",-2", -2],
    ["(-12", -12n],
    ["#f", false],
    ...["_", "$-1", "*-1"].map((text) => [text, null]),
    ["!3\r\nERR", { error: "ERR" }],
    ["$?\r\n;1\r\n\xc3\r\n;2\r\n\xa9x\r\n;0", "éx"],
    ["*?\r\n:1\r\n~?\r\n.\r\n|1\r\n+a\r\n+b\r\n$0\r\n\r\n.", [1, [], ""]],
    ["%?\r\n+a\r\n:1\r\n.", { map: [["a", 1]] }],
  ];
  const bytes = Buffer.from(cases.map(([text]) => `${text}\r\n`).join(""), "latin1");
  for (const chunks of [[bytes], Array.from(bytes, (byte) => Uint8Array.of(byte))]) {
    same(
      decode(chunks),
      cases.map(([, value]) => value),
    );
  }
  const bad = [
    "#x",
    "#tt",
    "(0x10",
    "(",
    "( 1",
    "$-7",
    "*-2",
    "%-1",
    "!-1",
    "_x",
    ",.5",
    ",infinity",
    ",+1x",
    "=2\r\nab",
    "+a\nb",
    "+a\rb",
    "",
    "$1073741823",
    "*2147483648",
  ];
  for (const text of [...bad, ".", ";0", "*1\r\n.", "$?\r\n:1", "%?\r\n:1\r\n.", ">?"]) {
    assert.throws(() => decode([Buffer.from(`${text}\r\n`)]), /^RESP/, text);
  }
});

test("a push is told from a reply, and binary data passes both ways", () => {
  const [replies, pushes] = [[], []];
  const decoder = new RespDecoder(
    (reply) => replies.push(reply),
    (push) => pushes.push(push),
    { binary: true },
  );
  const blob = Buffer.of(0xff, 0, 13, 10);
  decoder.write(
    Buffer.concat([Buffer.from(">2\r\n+message\r\n:1\r\n"), encodeCommand(blob, new Uint8Array(blob))]),
  );
  same([replies, pushes, pushes[0] instanceof Push], [[[blob, blob]], [["message", 1]], true]);
  for (const argument of [null, undefined, true, {}])
    assert.throws(() => encodeCommand(argument), /must be a string/);
});

test("a callback that throws loses and repeats nothing", () => {
  const replies = [];
  const decoder = new RespDecoder((reply) => {
    if (replies.push(reply) === 2) throw new Error("mine");
  });
  const chunk = Buffer.from(":1\r\n*1\r\n:2\r\n:3\r\n:4");
  assert.throws(() => decoder.write(chunk), /mine/);
  chunk.fill(0);
  decoder.write(Buffer.from("5\r\n"));
  same(replies, [1, [2], 3, 45]);
});

test("integers on both sides of fifteen digits, and with a plus", () => {
  const values = [0, 999999999, 10 ** 14, 10 ** 15 - 1, 10 ** 15, 2 ** 53 - 1, 2n ** 53n].flatMap((n) =>
    n ? [n, -n] : n,
  );
  same(decode([Buffer.from(`${values.map((n) => `:${n}\r\n`).join("")}:+5\r\n:${"0".repeat(30)}7\r\n`)]), [
    ...values,
    5,
    7,
  ]);
  for (const text of [":+-5", ":+", `:${"1".repeat(15)}x`, `:${"1".repeat(15)}_1`])
    assert.throws(() => decode([Buffer.from(`${text}\r\n`)]), /^RESP/, text);
});

test("a line that never ends is refused at 64 KiB, and a string may be longer", () => {
  for (const type of ":+,$")
    assert.throws(() => decode([Buffer.from(type.padEnd(2 ** 16 + 2, "0"))]), /^RESP/, type);
  const long = "x".repeat(2 ** 24 + 1);
  same(decode([encodeCommand(long)])[0][0] === long, true);
});

test("damaged replies give one result however they are cut", () => {
  const lines = [
    ":-12",
    ":9223372036854775807",
    ",1.5e3",
    ",inf",
    "$5\r\nhello",
    "$-1",
    "*2\r\n+a\r\n#t",
    "%1\r\n(12\r\n_",
    "=5\r\ntxt:a",
    "-ERR",
    "$?\r\n;1\r\na\r\n;0",
    "~?\r\n>1\r\n:1\r\n.",
  ];
  const decodeInto = (chunks, events) => {
    const decoder = new RespDecoder((reply) => events.push(reply instanceof Error ? [reply.message] : reply));
    for (const chunk of chunks) decoder.write(chunk);
  };
  checkChunkings(decodeInto, Buffer.from(`${lines.join("\r\n")}\r\n`), 1000);
});

test.run();
