// Lists for the tests: a plain split with the oracle, generators, and the library's answer in the same shape.

import { bytesOf, same } from "./calls.js";
import { float, floatText, integer, intText, mutate } from "./generate.js";
import * as oracle from "./oracle.js";

export const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
  bool: Uint8Array,
};
export const TYPES = Object.keys(ARRAYS);
const [OK, RANGE, SYNTAX] = [0, 1, 2];
const bitsOf = (type) => 8 * ARRAYS[type].BYTES_PER_ELEMENT;

/** `{ code, value }` for a whole field. */
export function readField(type, text) {
  if (type === "bool") {
    return { code: /^([01tf]|true|false)$/i.test(text) ? OK : SYNTAX, value: +/^[1t]/i.test(text) };
  }
  const bits = bitsOf(type);
  const { code, value, end } = type.startsWith("float")
    ? oracle.scanFloat(text, bits)
    : oracle[type.startsWith("u") ? "scanUint" : "scanInt"](text, 10, bits);
  return { code: end === text.length ? code : SYNTAX, value: bits === 64 ? value : Number(value) };
}

function expectList({ type, text, separator, room }) {
  const values = [];
  const bom = text.startsWith("\xef\xbb\xbf") ? 3 : 0;
  let at = bom;
  for (const line of text.slice(bom).split(/[\r\n]/)) {
    const fields = line.split(separator);
    for (const [i, raw] of fields.entries()) {
      const field = raw.replace(/^[ \t]+/, "");
      const end = at + raw.length - field.length;
      at += raw.length + 1;
      if (field === "" && (separator === " " || i === fields.length - 1)) continue;
      const { code, value } =
        values.length === room ? { code: RANGE } : readField(type, field.replace(/[ \t]+$/, ""));
      if (code !== OK) return { code, values, end };
      values.push(value);
    }
  }
  return { code: OK, values, end: text.length };
}

/** Parses between digits that must not be read, into an array whose rest must not be written. */
export function actualList(bulk, { type, text, separator, room }) {
  const bytes = bytesOf(`11${text}11`);
  const whole = new ARRAYS[type](room + 2);
  const raw = new Uint8Array(whole.buffer).fill(0x55);
  const dst = whole.subarray(1, room + 1);
  const out = new bulk.ListResult();
  const parse = type === "bool" ? bulk.parseBoolList : bulk.parseList;
  const code = parse(out, dst, bytes, separator.charCodeAt(0), 2, 2 + text.length);
  const values = [...dst.subarray(0, out.count)];
  raw.fill(0x55, dst.byteOffset, dst.byteOffset + out.count * dst.BYTES_PER_ELEMENT);
  if (raw.some((byte) => byte !== 0x55)) throw new Error("parseList wrote beyond its values");
  return { code, values, end: out.end - 2 };
}

export function checkList(paths, list, expected = expectList(list)) {
  for (const bulk of paths) {
    const actual = actualList(bulk, list);
    const differs = actual.values.findIndex((value, i) => !Object.is(value, expected.values[i]));
    const summary = ({ code, values, end }) => ({
      code,
      end,
      count: values.length,
      differs: values[differs],
    });
    same(summary(actual), summary(expected), [bulk.activePath(), differs, list]);
  }
}

/** A field that is valid for the type, or nearly so if it is `hard`. */
function fieldText(random, type, hard = random.chance(0.5)) {
  if (type === "bool") return random.pick(["1", "0", "t", "F", "true", "False", "TRUE", "fALSE"]);
  const bits = bitsOf(type);
  if (hard) return type.startsWith("float") ? floatText(random, bits) : intText(random, 10, bits);
  const sign = !type.startsWith("u") && random.chance(0.3) ? "-" : "";
  if (!type.startsWith("float")) return sign + random.bits(random.int(1, bits - 1));
  const digits = random.text(random.int(1, 19));
  const point = random.int(0, digits.length + 3);
  const exponent = random.chance(0.2) ? `e${random.int(-30, 15)}` : "";
  return (
    sign + (point > digits.length ? digits : `${digits.slice(0, point)}.${digits.slice(point)}`) + exponent
  );
}

export function validField(random, type, hard) {
  for (;;) {
    const text = fieldText(random, type, hard);
    if (readField(type, text).code === OK) return text;
  }
}

export function randomList(random, count = random.int(0, random.pick([12, 150, 600]))) {
  const type = random.pick(TYPES);
  const separator = random.pick(random.chance(0.9) ? "\n\n,,; \t" : "\r-+.e10\0\xff");
  const lineEnd = random.pick(["\n", "\r\n", "\r"]);
  const gaps = random.pick([
    [separator],
    [separator],
    [separator, separator, lineEnd],
    [`${separator} `, lineEnd],
    [
      separator,
      ` ${separator}`,
      `${separator}\t`,
      `${separator}${lineEnd}`,
      `${lineEnd} ${lineEnd}`,
      separator + " ".repeat(70),
    ],
  ]);
  const hardness = random.pick([0, 0.05, 1]);
  let text = random.chance(0.05) ? "\xef\xbb\xbf" : "";
  for (let i = 0; i < count; i++) {
    const field = random.chance(0.3 / count)
      ? fieldText(random, type)
      : validField(random, type, random.chance(hardness));
    text +=
      (random.chance(0.3 / count) ? mutate(random, field) : field) +
      (i + 1 < count || random.chance(0.5) ? random.pick(gaps) : "");
  }
  return { type, text, separator, room: random.chance(0.8) ? count + 3 : random.int(0, count) };
}

function randomValues(random) {
  const type = random.pick([...TYPES.filter((name) => name !== "bool"), "float64", "float64", "float32"]);
  const make = () => {
    if (type.startsWith("float"))
      return random.chance(0.5) ? float(random, bitsOf(type)) : Number(fieldText(random, type, false));
    return type.endsWith("64") ? integer(random) : Number(BigInt.asIntN(32, integer(random)));
  };
  return ARRAYS[type].from({ length: random.int(0, random.pick([100, 5000])) }, make);
}

/** Every path must write the same bytes, and leave the rest of the buffer alone. */
export function checkWriting(
  paths,
  random,
  values = randomValues(random),
  fmt = random.pick(["js", "js", ..."efgEG"]),
) {
  const [first, ...others] = paths.map((bulk) => {
    const dst = new Uint8Array(values.length * (fmt === "f" ? 330 : 26) + 40).fill(0x2a);
    const end = bulk.appendList(dst, 3, values, 0x2c, fmt);
    const text = new TextDecoder().decode(dst.subarray(0, end + 32));
    same([text.slice(0, 3), text.slice(end)], ["***", "*".repeat(32)]);
    return text.slice(3, end).split(",");
  });
  if (fmt === "js" && !(values instanceof Float32Array)) others.push(values.join().split(","));
  for (const texts of others) for (const [i, text] of texts.entries()) same(first[i], text, [fmt, values[i]]);
}
