import { ErrBitSize, ErrRange, ErrSyntax, Ok } from "byteconv";
import { test } from "uvu";
import { bytesOf, same, textOf } from "../../support/calls.js";
import { rounds, slowTest, testIf } from "../../support/environment.js";
import { floatCases } from "../../support/float-cases.js";
import { float, integer } from "../../support/generate.js";
import {
  ARRAYS,
  actualList,
  checkList,
  checkWriting,
  randomList,
  TYPES,
  validField,
} from "../../support/lists.js";
import { PATHS, plain, simd } from "../../support/paths.js";
import { Random } from "../../support/random.js";

const list = (type, text, separator = "\n", room = 10) => ({ type, text, separator, room });

test("the kernel converts ordinary fields itself, and starts only for a long input", async () => {
  const bulk = await import(`${import.meta.resolve("byteconv/bulk")}?watched`);
  const { Instance } = WebAssembly;
  const seen = { instances: 0, cells: 0, odd: 0 };
  const watch = (convert) => (cells, stride, count, a, b) => {
    const odd = convert(cells, stride, count, a, b);
    seen.cells += count;
    seen.odd += odd;
    return odd;
  };
  WebAssembly.Instance = class {
    constructor(module) {
      const { exports } = new Instance(module);
      seen.instances++;
      this.exports = {
        ...exports,
        convertInts: watch(exports.convertInts),
        convertFloats: watch(exports.convertFloats),
      };
    }
  };
  try {
    checkList([{ ...bulk, activePath: () => "short" }], list("float64", "1\n2"));
    same(seen.instances, 0);
    const ordinary = {
      float64: ["-1.5", "+7", "0.30000000000000004", "1.234567890123456789E-300", "-.5e+3"],
      float32: ["0.1", "3.4e38", "-1.17549436e-37"],
      int64: ["-9223372036854775808", "+5", "0"],
      uint64: ["18000000000000000000", "1"],
      int8: ["-128", "127"],
    };
    for (const [type, fields] of Object.entries(ordinary)) {
      for (const gap of ["\n", "\r\n", ",", ", "]) {
        Object.assign(seen, { cells: 0, odd: 0 });
        checkList([bulk], list(type, (fields.join(gap) + gap).repeat(2000), ",", 10000));
        same([seen.cells >= 2000 * fields.length, seen.odd < 1000], [true, true], [type, gap, seen]);
      }
    }
  } finally {
    WebAssembly.Instance = Instance;
  }
  same([seen.instances, simd.activePath(), plain.activePath()], [1, "simd", "typescript"]);
});

slowTest(test, "both paths agree with a plain split and the oracle", () => {
  const random = new Random(20);
  for (let n = 0; n < 1500; n++) checkList(PATHS, randomList(random));
  for (let n = 0; n < 6; n++) checkList(PATHS, randomList(random, 25000));
});

test("the grammar's examples", () => {
  for (const bulk of PATHS) {
    const read = (...args) => actualList(bulk, list(...args));
    same(read("int32", "\xef\xbb\xbf 1 ,\t2,\r\n\n3\r4", ","), { code: Ok, values: [1, 2, 3, 4], end: 16 });
    same(read("int32", " 1   2 \n", " "), { code: Ok, values: [1, 2], end: 8 });
    same(read("int32", "1,,2", ","), { code: ErrSyntax, values: [1], end: 2 });
    same(read("int32", "1\t\t2", "\t"), { code: ErrSyntax, values: [1], end: 2 });
    same(read("float64", "1\n 2 3"), { code: ErrSyntax, values: [1], end: 3 });
    same(read("float32", "-0\n16777217\n999999999999999\n1\n1\n").values.slice(0, 3), [
      -0,
      16777216,
      Math.fround(999999999999999),
    ]);
    same(read("int64", "-0\n-4294967296\n1\n1\n").values, [0n, -4294967296n, 1n, 1n]);
    same(read("uint8", "255\n256"), { code: ErrRange, values: [255], end: 4 });
    same(read("uint8", "1\n2\n\n", "\n", 2), { code: Ok, values: [1, 2], end: 5 });
    same(read("bool", "tRuE,0,yes", ","), { code: ErrSyntax, values: [1, 0], end: 7 });
  }
});

test("an odd field at every offset around the edges of vectors and windows", () => {
  const odd = [
    "-",
    "+",
    ".",
    "1..2",
    "1\xb1",
    "1e",
    "1e999",
    "99999999999999999999",
    "",
    "1 2",
    "nan",
    `${"0".repeat(40)}1`,
  ];
  // Windows start at 2 KB and double up to 64 KB.
  for (const edge of [256, 2048, 6144, 2 ** 17 - 2048]) {
    const reach = edge < 10000 ? 70 : 9;
    for (let offset = edge - reach; offset < edge + reach; offset++) {
      const count = (offset >> 3) - 1;
      const before = `${"1234567,".repeat(count)}${"0".repeat(offset - 8 * count - 1)},`;
      for (const [i, field] of odd.entries()) {
        if (edge > 256 && (i + offset) % 4 > 0) continue;
        const type = ["float64", "int32", "uint64", "float32", "int64"][(offset + i) % 5];
        const planted = list(type, `${before}${field},${"7,".repeat(40)}`, ",", count + 50);
        checkList([simd], planted, edge > 256 ? actualList(plain, planted) : undefined);
      }
    }
  }
});

test("blanks within a field or before a separator, at every offset in a list with blanks", () => {
  for (let offset = 0; offset < 140; offset++) {
    for (const odd of ["1 2", `1${" ".repeat(70)}2`, "1 \t,2", "1, ,2", "1\n ,2"]) {
      checkList(PATHS, list("int32", `1 ,${" ".repeat(offset)}${odd}${", 7".repeat(90)}`, ",", 200));
    }
  }
});

test("a field or a gap that is longer than a window", () => {
  const many = "12\n".repeat(200);
  for (const middle of [
    `${"0".repeat(200000)}5`,
    `${" ".repeat(200000)}5`,
    `5${"\r".repeat(200000)}`,
    "x".repeat(200000),
  ]) {
    const values = [...Array(200).fill(12), ...(middle[0] === "x" ? [] : [5, ...Array(200).fill(12)])];
    const text = `${many}${middle}\n${many}`;
    const expected =
      middle[0] === "x"
        ? { code: ErrSyntax, values, end: many.length }
        : { code: Ok, values, end: text.length };
    for (const type of ["float64", "int16"]) checkList(PATHS, list(type, text, "\n", 500), expected);
  }
});

test("a full array resumes with no value lost or repeated", () => {
  const expected = Array.from({ length: 30000 }, (_, i) => i);
  const bytes = bytesOf(`${expected.join(", ")}\r\n`);
  for (const { ListResult, parseList } of PATHS) {
    for (const room of [1, 10, 777, 30000]) {
      const [out, dst, values] = [new ListResult(), new Int32Array(room), []];
      let code;
      do {
        code = parseList(out, dst, bytes, 0x2c, out.end);
        values.push(...dst.subarray(0, out.count));
      } while (code === ErrRange && out.count === room);
      same([code, out.end, values], [Ok, bytes.length, expected]);
    }
  }
});

test("bad arguments get a code", () => {
  const { ListResult, parseList, parseBoolList, appendList, appendBoolList } = simd;
  const [out, bytes, dst] = [new ListResult(), bytesOf("1,2"), new Int8Array(4)];
  for (const range of [[-1], [2, 1], [0, 4], [0.5], [NaN]])
    same(parseList(out, dst, bytes, 0x2c, ...range), ErrSyntax);
  for (const separator of [-1, 256, 1.5, ","]) {
    same(
      [parseList(out, dst, bytes, separator), appendList(bytes, 0, dst, separator)],
      [ErrSyntax, -ErrSyntax],
    );
  }
  for (const other of [[], new Uint8ClampedArray(2), undefined]) {
    same([parseList(out, other, bytes), parseBoolList(out, other, bytes)], [ErrBitSize, ErrBitSize]);
    same([appendList(bytes, 0, other), appendBoolList(bytes, 0, other)], [-ErrBitSize, -ErrBitSize]);
  }
  same(
    [appendList(bytes, -3, dst), appendList(bytes, 4, dst), appendList(bytes, 3, new Int8Array(0))],
    [-3, -ErrRange, 3],
  );
  same(appendList(bytes, 0, Float64Array.of(1), 10, "q"), -ErrSyntax);
});

test("shared memory, in and out", () => {
  const bytes = new Uint8Array(new SharedArrayBuffer(6000));
  bytes.set(bytesOf("-5\n".repeat(2000)));
  for (const { ListResult, parseList } of PATHS) {
    const dst = new BigInt64Array(new SharedArrayBuffer(16000));
    same([parseList(new ListResult(), dst, bytes), dst.every((value) => value === -5n)], [Ok, true]);
  }
});

test("a written list reads back, and needs exactly its length", () => {
  const random = new Random(21);
  for (const type of TYPES) {
    const make = () => {
      if (type.startsWith("float")) return float(random, type === "float32" ? 32 : 64) + 0;
      return type === "bool" ? random.int(0, 1) : type.endsWith("64") ? integer(random) : random.uint32();
    };
    const values = ARRAYS[type].from({ length: 501 }, make).subarray(1);
    const append = type === "bool" ? simd.appendBoolList : simd.appendList;
    const dst = new Uint8Array(20000);
    const end = append(dst, 2, values, 0x3b);
    const text = textOf(dst.subarray(2, end));
    if (type !== "float32")
      same(text, type === "bool" ? Array.from(values, Boolean).join(";") : values.join(";"));
    checkList(PATHS, list(type, text, ";", 500), {
      code: Ok,
      values: [...values].map((v) => (v === 0 ? 0 : v)),
      end: text.length,
    });
    same(
      [end, end - 1].map((size) => append(dst.subarray(0, size), 2, values, 0x3b)),
      [end, -ErrRange],
    );
  }
  const dst = new Uint8Array(20);
  same(textOf(dst.subarray(0, simd.appendList(dst, 0, Float32Array.of(0.1, 2)))), "0.1\n2");
  same(
    textOf(dst.subarray(0, simd.appendList(dst, 0, Float64Array.of(0.625, 2), 0x2c, "f", 2))),
    "0.62,2.00",
  );
});

test("the kernel writes the bytes that the plain path does, and none after them", () => {
  const random = new Random(23);
  for (let n = 0; n < rounds(30, 150); n++) checkWriting(PATHS, random);
  const powers = Array.from({ length: 2098 }, (_, i) => 2 ** (i - 1074));
  const tens = Array.from({ length: 632 }, (_, i) => Number(`1e${i - 323}`));
  const edges = [...powers, ...tens].flatMap((x) => [x, -x * (1 + 2 ** -52), x * (1 - 2 ** -53)]);
  for (const type of ["float32", "float64"]) {
    const values = ARRAYS[type].from([...edges, 0, -0, NaN, Infinity, -Infinity]);
    for (const fmt of ["js", ..."efgEG"]) checkWriting(PATHS, random, values, fmt);
  }
});

test("runs of each length and shape, which the kernel has a loop for", () => {
  const random = new Random(24);
  for (let length = 1; length <= 26; length++) {
    for (const type of TYPES.filter((name) => name !== "bool")) {
      const make = () => {
        const digits = random.text(
          random.int(Math.max(1, length - 2), length),
          random.pick(["0123456789", "09"]),
        );
        const point = type.startsWith("float") ? random.int(0, Math.min(digits.length, 9)) : -1;
        return point < 0
          ? digits
          : `${random.pick(["", "-"])}${digits.slice(0, point)}.${digits.slice(point)}`;
      };
      const fields = Array.from({ length: random.int(250, 300) }, make);
      checkList([simd], list(type, fields.join(random.pick(["\n", "\r\n"])), "\n", fields.length));
    }
  }
});

test("hard floats in long runs", () => {
  const random = new Random(22);
  for (const type of ["float32", "float64"]) {
    const fields = Array.from({ length: rounds(6000, 30000) }, () => validField(random, type, true));
    checkList([simd], list(type, fields.join("\n"), "\n", fields.length));
  }
});

const cases = floatCases();
testIf(test, cases, "the public data", "the public float cases, as lists at both widths", () => {
  for (const size of [32, 64]) {
    const finite = cases.filter((c) => Number.isFinite(c[size]));
    const text = finite.map((c) => c.text).join("\n");
    checkList(PATHS, list(`float${size}`, text, "\n", finite.length), {
      code: Ok,
      values: finite.map((c) => c[size]),
      end: text.length,
    });
    for (const { text: huge } of cases.filter((c) => c[size] === Infinity)) {
      const expected = { code: ErrRange, values: [], end: 0 };
      checkList(PATHS, list(`float${size}`, huge + "\n1".repeat(130), "\n", 200), expected);
    }
  }
});

test.run();
