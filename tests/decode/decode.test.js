import {
  appendBytes,
  appendText,
  appendTime,
  ErrBitSize,
  ErrRange,
  ErrSyntax,
  findByte,
  Interner,
  IsoTime,
  LineSplitter,
  Ok,
  parseTime,
  TimeResult,
  TimeZone,
} from "byteconv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bytesOf, format, same } from "../support/calls.js";
import { DECODER_CHECKS, splitChunks } from "../support/decoders.js";
import { rounds } from "../support/environment.js";
import { Random } from "../support/random.js";

const isTypeError = (error) => error instanceof TypeError;
const NOT_BYTES = ["a", null, undefined, 1, new ArrayBuffer(1), new Uint16Array(1)];

for (const check of DECODER_CHECKS) {
  test(`${check.name}, on seeded inputs`, () => {
    const random = new Random(20);
    const many = { checkInterner: 100, checkFraming: 1000, checkReader: 2000 }[check.name] ?? 5000;
    for (let n = 0; n < rounds(many / 5, many); n++) check(random);
  });
}

test("a splitter takes a chunk only when it is ready for one, and copies no whole line", () => {
  const [lines, chunk] = [new LineSplitter(), Buffer.from("a\nb")];
  for (const other of NOT_BYTES) same(lines.push(other), ErrSyntax);
  same([lines.next(), lines.push(chunk), lines.push(chunk), lines.next()], [false, Ok, ErrSyntax, true]);
  same(
    [lines.bytes === chunk, lines.push(chunk), lines.next(), lines.push(chunk)],
    [true, ErrSyntax, false, Ok],
  );
  lines.finish();
  const rest = [];
  while (lines.next()) rest.push(`${Buffer.from(lines.bytes.slice(lines.start, lines.end))}`);
  same([rest, lines.next(), lines.push(chunk)], [["ba", "b"], false, ErrSyntax]);
});

test("a line over the default limit comes once, as soon as it is known", () => {
  const most = "a".repeat(2 ** 20);
  same(splitChunks([most, "\r", `\n${most}`, "a", most, "\nb"]), [most, null, "b"]);
  const lines = new LineSplitter({ maxLineLength: 2 });
  lines.push(bytesOf("abc"));
  same([lines.next(), lines.code, lines.next(), lines.code], [true, ErrRange, false, Ok]);
});

test("a bad count or terminator changes nothing but the code", () => {
  const [lines, chunk] = [new LineSplitter(), bytesOf("ab\r\ncd")];
  lines.push(chunk);
  lines.next();
  const calls = [
    ...[-1, 0.5, NaN, Infinity, "1", 1n, null, undefined].map((count) => ["take", count]),
    ...[-1, 256, 0.5, NaN, "\n", 10n, null].map((byte) => ["next", byte]),
  ];
  for (const [name, argument] of calls) {
    same(
      [lines[name](argument), lines.code, lines.start, lines.end, lines.ending, lines.push(chunk)],
      [false, ErrSyntax, 0, 2, 2, ErrSyntax],
    );
  }
  same([lines.take(2), lines.code, lines.bytes === chunk, lines.start], [true, Ok, true, 4]);
});

test("a count allocates no more than the limit, or than twice what has come, and seldom", () => {
  const limit = 100000;
  const [lines, rooms] = [new LineSplitter({ maxLineLength: limit }), new Set()];
  for (let come = 1; come <= limit; come++) {
    lines.push(Uint8Array.of(come));
    same([lines.take(limit), lines.bytes.length <= Math.min(2 * come, limit)], [come === limit, true], come);
    rooms.add(lines.bytes);
  }
  assert.ok(rooms.size <= Math.log2(limit) + 1, `${rooms.size} arrays`);
  same(
    [lines.take(2 ** 53), lines.code, lines.take(1), lines.push(bytesOf("a\n"))],
    [true, ErrRange, false, Ok],
  );
  same([lines.next(), rooms.has(lines.bytes)], [false, true]);
});

test("held bytes are searched once, however many chunks follow", () => {
  const lines = new LineSplitter();
  lines.push(bytesOf("abcd"));
  same(lines.next(), false);
  lines.bytes.fill(0x0a, 0, 4); // A second search would find these.
  lines.push(bytesOf("e"));
  same([lines.take(9), lines.next()], [false, false]);
});

test("reset forgets what is held, dropped and finished", () => {
  const lines = new LineSplitter({ maxLineLength: 4 });
  for (const [text, call] of [["ab"], ["abcdefg"], ["a", 9], ["a\nb\nc"]]) {
    lines.push(bytesOf(text));
    if (call === undefined) lines.next();
    else lines.take(call);
    lines.finish();
    lines.reset();
    same([lines.code, lines.push(bytesOf("x\n")), lines.next(), lines.end - lines.start], [Ok, Ok, true, 1]);
    same(lines.next(), false);
  }
});

test("a short line after a refused call, or over a small limit, has its own code", () => {
  const lines = new LineSplitter();
  lines.push(bytesOf("a\nb\nc\n"));
  same([lines.next(), lines.next(-1), lines.next(), lines.code, lines.start], [true, false, true, Ok, 2]);
  same(splitChunks(["a\nbcd\ne\n"], { maxLineLength: 2 }), ["a", null, "e"]);
});

test("bad text, ranges and places write nothing", () => {
  const dst = new Uint8Array(9);
  for (const text of [1, null, undefined, ["a"], bytesOf("a")]) same(appendText(dst, 0, text), -ErrSyntax);
  for (const bytes of NOT_BYTES) same(appendBytes(dst, 0, bytes), -ErrSyntax);
  for (const range of [[-1], [0.5], [2, 1], [0, 3]]) same(appendBytes(dst, 0, [1, 2], ...range), -ErrSyntax);
  same([appendText(dst, 10, ""), appendBytes(dst, 10, []), dst], [-ErrRange, -ErrRange, new Uint8Array(9)]);
  for (const places of [-1, 3, 0.5, NaN, "1", null]) same(format("appendFixed", 100, 2, places), -ErrBitSize);
});

test("bad limits, ranges and kinds", () => {
  for (const limit of [-1, 0.5, NaN, "1", null]) {
    assert.throws(() => new LineSplitter({ maxLineLength: limit }), isTypeError);
    assert.throws(() => new Interner({ maxEntries: limit }), isTypeError);
    assert.throws(() => new Interner({ maxBytes: limit }), isTypeError);
  }
  const [keys, ab] = [new Interner(), bytesOf("ab")];
  for (const [bytes, ...range] of [
    ...NOT_BYTES.map((other) => [other]),
    [ab, -1],
    [ab, 0.5],
    [ab, 2, 1],
    [ab, 0, 3],
  ])
    same(
      [keys.intern(bytes, ...range), keys.find(bytes, ...range), findByte(bytes, 0, ...range)],
      Array(3).fill(-ErrSyntax),
    );
  for (const byte of [-1, 256, 0.5, "a", 1n, undefined]) same(findByte(ab, byte), -ErrSyntax);
  for (const width of [0, -1, 1.5, NaN, Infinity, "23", null, 1e15])
    for (const value of [7, 7n]) same(format("appendInt", value, 10, width), -ErrRange);
  same([keys.intern([0xef, 0xbb, 0xbf, 0xff]), keys.text(0)], [0, "\ufeff\ufffd"]);
  for (const id of [-1, 1, 0.5, "0", 0n, undefined]) same(keys.text(id), undefined);
});

test("keys that defeat a hash of whole words are spread over the table", () => {
  // Flipping the top bits of two words cancels out in any sum of odd multiples.
  const [keys, key] = [new Interner(), new Uint8Array(256)];
  for (let n = 0; n < 2 ** 14; n++) {
    for (let bit = 0; bit < 14; bit++) key[16 * bit + 3] = key[16 * bit + 7] = ((n >> bit) & 1) << 7;
    same(keys.intern(key), n);
  }
  const hashes = new Set(keys.table.slots.filter((_, at, slots) => at % 2 === 0 && slots[at + 1] !== 0));
  assert.ok(hashes.size > 2 ** 12, `${hashes.size} distinct hashes`);
});

test("keys with equal hashes are told apart by any one byte", () => {
  // Keys of up to 64 bytes are compared in one way, and longer ones in another.
  for (const length of [1, 3, 4, 5, 8, 9, 63, 64, 65, 70]) {
    const keys = new Interner();
    keys.table.secrets.fill(0);
    // With no secrets, a word adds the product of its halves. One of those is always 0 here.
    const all = Array.from({ length: length + 1 }, (_, at) => new Uint8Array(length).fill(1, at, at + 1));
    const ids = all.map((_, id) => id);
    same([all.map((key) => keys.intern(key)), all.map((key) => keys.find(key))], [ids, ids], length);
    same(
      keys.table.slots.some((hash, at) => at % 2 === 0 && hash !== 0),
      false,
      length,
    );
  }
});

test("a zone resolves local times, and gives offsets for writing", () => {
  const [time, dst] = [new TimeResult(), Buffer.alloc(40)];
  for (const [name, text, utc, offset, written] of [
    [
      "Europe/Berlin",
      "2024-10-27 02:30:00.5",
      "2024-10-27T00:30:00.500Z",
      7200,
      "2024-10-27T02:30:00.500+02:00",
    ],
    ["Europe/Berlin", "2024-03-31 02:30", "2024-03-31T01:30:00.000Z", 3600, "2024-03-31T03:30:00.000+02:00"],
    ["Europe/Berlin", "2024-01-01 00:00Z", "2024-01-01T00:00:00.000Z", 0, "2024-01-01T01:00:00.000+01:00"],
    ["-03:30", "1969-12-31 20:00", "1969-12-31T23:30:00.000Z", -12600, "1969-12-31T20:00:00.000-03:30"],
    ["UTC", "2024-01-01", "2024-01-01T00:00:00.000Z", 0, "2024-01-01T00:00:00.000Z"],
  ]) {
    const zone = new TimeZone(name);
    parseTime(time, bytesOf(text), IsoTime);
    same([zone.resolve(time), zone.resolve(time), time.hasOffset], [Ok, Ok, true]);
    const end = appendTime(dst, 0, time, IsoTime, zone.offsetAt(time.seconds));
    same(
      [new Date(time.millis).toISOString(), time.offset, dst.toString("latin1", 0, end)],
      [utc, offset, written],
    );
  }
});

test("a zone refuses unknown and misleading names, and its methods never throw", () => {
  for (const name of ["BST", "pst", "IST", "Europe/Nowhere", "", "+24:00", undefined, 2n])
    assert.throws(() => new TimeZone(name), isTypeError);
  same(new TimeZone("EST").offsetAt(0), -18000);
  const zone = new TimeZone("Asia/Tokyo");
  same(zone.resolve({ seconds: 5 }), ErrSyntax);
  for (const bad of [NaN, Infinity, -1e300, "0", 0n, null]) {
    same(
      [zone.offsetAt(bad), zone.resolve(bad), zone.resolve({ seconds: bad })],
      [NaN, ErrSyntax, ErrSyntax],
    );
  }
});

test.run();
