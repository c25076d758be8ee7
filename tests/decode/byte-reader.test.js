// The reader's rules, one by one. `checkReader` in decode.test.js compares its reads with a model.

import { execFileSync } from "node:child_process";
import { runInNewContext } from "node:vm";
import {
  ByteReader,
  ErrBase,
  ErrRange,
  ErrSyntax,
  errorMessage,
  IntResult,
  LineSplitter,
  Ok,
  scanUint,
  textOf,
} from "byteconv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { bytesOf, same } from "../support/calls.js";
import { root, rounds } from "../support/environment.js";
import { Random } from "../support/random.js";

const NOT_BYTES = ["a", null, 1, new ArrayBuffer(1), new Uint16Array(1)];

function reading(text, options) {
  const reader = new ByteReader(options);
  reader.push(bytesOf(text));
  reader.next();
  return reader;
}

test("when the bytes run out, every read fails, and the message starts again", () => {
  const reader = reading("a12");
  same([reader.byte(), reader.int(), reader.ok, reader.code], [0x61, 0, false, Ok]);
  const reads = [
    reader.byte(),
    reader.peek(),
    reader.skip("1"),
    reader.skip(""),
    reader.expect(0x31),
    reader.crlf(),
  ];
  same(reads, [-1, -1, false, false, false, false]);
  same(
    [reader.until("2"), reader.take(0), reader.takeUpTo(1), reader.text(), reader.fail()],
    [false, false, 0, "", false],
  );
  same([reader.next(), reader.code, reader.push(bytesOf("3;")), reader.next()], [false, Ok, Ok, true]);
  same([reader.byte(), reader.int(), reader.ok], [0x61, 123, true]);
});

test("an error keeps its first code and its place until reset", () => {
  const reader = reading("ab");
  reader.byte();
  same(
    [reader.fail(ErrBase), reader.fail(), reader.next(), reader.push(bytesOf("c")), reader.next()],
    [false, false, false, Ok, false],
  );
  same([reader.code, reader.offset, reader.ok], [ErrBase, 1, false]);
  reader.reset();
  same(
    [reader.code, reader.offset, reader.next(), reader.push(bytesOf("d")), reader.next(), reader.byte()],
    [Ok, 0, false, Ok, true, 0x64],
  );
});

test("bad arguments are errors, and nothing throws but the constructor", () => {
  const calls = [
    ...[-1, 0.5, NaN, "1", 1n, null, undefined].flatMap((count) => [
      ["take", count],
      ["takeUpTo", count],
    ]),
    ...[-1, 256, 0.5, 1n, null, undefined, "é", {}].flatMap((one) =>
      ["skip", "expect", "until"].map((name) => [name, one]),
    ),
    ["until", ""],
    ["until", "aé"],
    ...[0, 1.5, "3", Symbol()].map((digits) => ["int", digits]),
    ["accept", Ok, { end: 1.5, hitEnd: false }],
    ["fail", 1.5],
    ["accept", Ok, null],
    ["accept", Ok, { end: 99, hitEnd: false }],
    ["fail", Ok],
    ["fail", "why"],
  ];
  for (const [name, ...args] of calls) {
    const reader = reading("1".repeat(40));
    assert.not(reader[name](...args), name);
    same([reader.ok, reader.code], [false, ErrSyntax], [name, args]);
  }
  const reader = new ByteReader();
  for (const other of NOT_BYTES) {
    reader.reset();
    same([reader.push(other), reader.code], [ErrSyntax, Ok]);
    reader.reset(other);
    same([reader.next(), reader.code], [false, ErrSyntax]);
  }
  for (const limit of [-1, 0.5, NaN, "1", null])
    for (const name of ["maxLength", "maxCount"])
      assert.throws(() => new ByteReader({ [name]: limit }), name);
});

test("a chunk may be reused after any push, even one that is refused", () => {
  const [reader, chunk] = [new ByteReader(), bytesOf("ab")];
  reader.push(chunk);
  reader.finish();
  same([reader.next(), reader.byte(), reader.push(bytesOf(""))], [true, 0x61, ErrSyntax]);
  chunk.fill(0);
  same([reader.next(), reader.byte(), reader.next(), reader.code], [true, 0x62, false, Ok]);
});

test("every kind of bytes is read alike", () => {
  for (const kind of [Buffer, Int8Array, Array, runInNewContext("Uint8Array")]) {
    const [reader, bytes] = [new ByteReader(), kind.from(Buffer.from("é;"))];
    reader.push(bytes);
    same(
      [reader.next(), reader.peek(), reader.until(";"), reader.text(), textOf(bytes)],
      [true, 0xc3, true, "é", "é;"],
    );
  }
});

test("reset takes a whole stream in a range, and sees nothing beyond it", () => {
  const [reader, bytes] = [new ByteReader(), bytesOf(`x12${"3".repeat(50)};`)];
  reader.reset(bytes, 1, 3);
  same(
    [reader.next(), reader.int(), reader.skip("3"), reader.ok, reader.bytes === bytes],
    [true, 12, false, true, true],
  );
  same([reader.next(), reader.code, reader.offset, reader.push(bytes)], [false, Ok, 2, ErrSyntax]);
  reader.reset(bytes, 1, 50);
  same([reader.next(), reader.until(";"), reader.code, reader.offset], [true, false, ErrSyntax, 0]);
});

test("the default limits are 64 KiB and 16 MiB, to the byte", () => {
  const codeOf = (length, count) => {
    const reader = reading(`${"a".repeat(length - 1)};`);
    reader.until(";");
    reader.byte();
    reader.take(count);
    return reader.code;
  };
  same([codeOf(2 ** 16, 2 ** 24), codeOf(2 ** 16 + 1, 0), codeOf(1, 2 ** 24 + 1)], [Ok, ErrRange, ErrRange]);
});

test("a body streams through takeUpTo with no limit, and with no copy after a cut header", () => {
  const [reader, size] = [new ByteReader({ maxLength: 8, maxCount: 0 }), new IntResult()];
  const chunks = [bytesOf("1f"), bytesOf(`40\r\n${"b".repeat(5000)}`), new Uint8Array(3000)];
  const pieces = [];
  let left = 0;
  for (const chunk of chunks) {
    reader.push(chunk);
    while (reader.next()) {
      if (left > 0) {
        left -= reader.takeUpTo(left);
        pieces.push([reader.bytes === chunk, reader.end - reader.start]);
      } else if (
        reader.accept(scanUint(size, reader.bytes, 16, 31, reader.pos, reader.limit), size) &&
        reader.crlf()
      )
        left = size.value;
    }
  }
  same(
    [pieces, left, reader.code],
    [
      [
        [true, 5000],
        [true, 3000],
      ],
      0,
      Ok,
    ],
  );
});

test("a message is tried again only when its read can succeed", () => {
  const reader = new ByteReader();
  let [tries, messages] = [0, 0];
  for (const byte of bytesOf(`${"a".repeat(5000)};${"b".repeat(50000)}`)) {
    reader.push(Uint8Array.of(byte));
    for (; reader.next(); tries++)
      if (reader.until(";,") && reader.expect(";") && reader.take(50000)) messages++;
  }
  same([tries, messages], [3, 1]);
});

test("a long message is tried a logarithmic number of times in a chunk", () => {
  const reader = reading("\0", { maxLength: Infinity });
  let tries = 0;
  const readAll = () => {
    while (reader.byte() === 0);
  };
  readAll();
  reader.next();
  reader.push(new Uint8Array(2 ** 20));
  for (; reader.next(); tries++) readAll();
  assert.ok(tries > 0 && tries < 30, `${tries} tries`);
});

for (const [name, make, readLine] of [
  [
    "ByteReader",
    () => new ByteReader({ maxLength: Infinity }),
    (reader) => reader.until("\n") && reader.byte(),
  ],
  ["LineSplitter", () => new LineSplitter({ maxLineLength: Infinity }), () => {}],
]) {
  test(`${name}'s memory follows its unfinished record, up and down`, () => {
    const stream = make();
    function write(text) {
      stream.push(Buffer.from(text));
      while (stream.next()) readLine(stream);
      return stream.bytes.length;
    }
    const chunk = `${"short\n".repeat(10000)}${"t".repeat(5000)}`;
    for (let n = 0; n < 3; n++) assert.ok(write(chunk) <= 2 * 5005 + 8192);
    for (let n = 1; n <= 40; n++) assert.ok(write("x".repeat(2 ** 16)) <= 2 * (5000 + n * 2 ** 16) + 8192);
    const large = write("\nab");
    const sizes = Array.from({ length: 16 }, () => write("c\nab"));
    same([large > 2 ** 21, sizes[14], sizes[15] <= 8192], [true, large, true]);
    stream.push(bytesOf("c\n"));
    stream.next();
    readLine(stream);
    same(textOf(stream.bytes, stream.start, stream.end), "abc");
    while (stream.next());
    write("y".repeat(2 ** 20));
    stream.reset();
    assert.ok(stream.bytes.length <= 8192);
  });
}

const PIECES = [
  "a",
  "b",
  "\0",
  "\x7f",
  "\x80",
  "\xc3\xa9",
  "\xef\xbb\xbf",
  "\xe2\x82",
  "\xed\xa0\x80",
  "\xf0\x9f\x98\x80",
  "\xff",
];

test("textOf is TextDecoder's text, with its BOM", () => {
  const [random, decoder] = [new Random(33), new TextDecoder("utf-8", { ignoreBOM: true })];
  for (let n = 0; n < rounds(1000, 5000); n++) {
    const pieces = PIECES.slice(0, random.pick([4, PIECES.length]));
    const bytes = bytesOf(Array.from({ length: random.int(0, 40) }, () => random.pick(pieces)).join(""));
    const end = random.int(0, bytes.length);
    const start = random.int(0, end);
    same(textOf(bytes, start, end), decoder.decode(bytes.subarray(start, end)), [bytes, start, end]);
  }
  for (const args of [
    ...NOT_BYTES.map((other) => [other]),
    [bytesOf("ab"), -1],
    [bytesOf("ab"), 2, 1],
    [bytesOf("ab"), 0, 3],
  ])
    same(textOf(...args), "");
});

test("textOf works where there is no Buffer, and no TextDecoder either", () => {
  for (const names of ["Buffer", "Buffer,TextDecoder"]) {
    const script = `import { textOf } from "byteconv";
      const bytes = new Uint8Array(new SharedArrayBuffer(9));
      bytes.set([1, 0xef, 0xbb, 0xbf, 0xc3, 0xa9, 0xe2, 0x82, 0x61]);
      for (const name of "${names}".split(",")) delete globalThis[name];
      console.log(escape(textOf(bytes, 1)));`;
    const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], { cwd: root });
    same(`${printed}`, "%uFEFF%E9%uFFFDa\n");
  }
});

test("errorMessage takes a formatter's negative code", () => {
  same([-ErrRange, -ErrSyntax, -9, "1"].map(errorMessage), [
    "value out of range",
    "invalid syntax",
    "unknown error",
    "unknown error",
  ]);
});

test.run();
