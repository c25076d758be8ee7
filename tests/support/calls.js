// The library's functions on strings, with plain results. Each call also checks the rules that all share.

import * as lib from "byteconv";

export function bytesOf(text) {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function textOf(bytes) {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export const show = (value) =>
  JSON.stringify(value, (_, v) => {
    if (typeof v === "bigint") return `${v}n`;
    if (ArrayBuffer.isView(v)) return [...v];
    // JSON would show each of these as {}.
    if (v instanceof Map || v instanceof Set) return { [v.constructor.name]: [...v] };
    if (v instanceof ArrayBuffer) return { ArrayBuffer: [...new Uint8Array(v)] };
    if (v instanceof RegExp || v instanceof Error) return { ...v, [v.constructor.name]: `${v}` };
    return typeof v === "number" && (!Number.isFinite(v) || Object.is(v, -0)) ? (v === 0 ? "-0" : `${v}`) : v;
  });

/** A quick way to see that most equal values are equal. */
function isPlainlySame(a, b) {
  if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return Object.is(a, b);
  for (let i = 0; i < a.length; i++) if (!isPlainlySame(a[i], b[i])) return false;
  return true;
}

/** Deep equality that tells 0 from -0, and takes NaN for NaN. */
export function same(actual, expected, context = "") {
  if (isPlainlySame(actual, expected) || show(actual) === show(expected)) return;
  const cut = (value) => String(show(value)).slice(0, 2000);
  throw new Error(`${cut(context)}\n  got      ${cut(actual)}\n  expected ${cut(expected)}`);
}

const alphabets = new Map();

/** Alphabets go through the tests as strings. */
function resolve(argument) {
  if (typeof argument !== "string") return argument;
  if (!alphabets.has(argument)) alphabets.set(argument, new lib.Alphabet(argument));
  return alphabets.get(argument);
}

// These are reused, so that a value left from the last call shows.
const int = new lib.IntResult();
const float = new lib.FloatResult();
const complex = new lib.ComplexResult();
const outputs = {
  parseFloat: float,
  scanFloat: float,
  parseBool: new lib.BoolResult(),
  parseComplex: complex,
};
const input = new Uint8Array(1 << 18);

function valueIn(out) {
  if (out === complex) return [out.real, out.imag];
  if (out !== int) return out.value;
  const value = out.toBigInt();
  const consistent =
    Object.is(out.value, Number(value)) &&
    Object.is(out.hi, Number(value >> 32n)) &&
    Object.is(out.lo, Number(value & 0xffffffffn)) &&
    out.isSafe === Number.isSafeInteger(out.value);
  if (!consistent) throw new Error(`inconsistent IntResult ${show(out)}`);
  return value;
}

/** Calls a parser or scanner on `text`, between digits that it must not read. */
export function parse(name, text, ...args) {
  const start = 2;
  const end = start + text.length;
  input.fill(0x31, 0, end + 4);
  for (let i = 0; i < text.length; i++) input[start + i] = text.charCodeAt(i);
  const out = outputs[name] ?? int;
  const result = { code: lib[name](out, input, ...args.map(resolve), start, end), value: valueIn(out) };
  return name.startsWith("scan") ? { ...result, end: out.end - start, hitEnd: out.hitEnd } : result;
}

const UNTOUCHED = 0xaa;
const output = new Uint8Array(1 << 13).fill(UNTOUCHED);

/** Calls a formatter. It returns the text, or the negated code. The text must fit exactly its own length. */
export function format(name, value, ...rest) {
  const args = name === "appendInt" ? rest.map(resolve) : rest;
  const pos = 3;
  const call = (room) => {
    const end = lib[name](output.subarray(0, pos + room), pos, value, ...args);
    const text = textOf(output.subarray(pos, Math.max(end, pos)));
    output.fill(UNTOUCHED, pos, pos + text.length);
    if (output.subarray(0, pos + Math.min(room, text.length + 40)).some((byte) => byte !== UNTOUCHED)) {
      output.fill(UNTOUCHED);
      throw new Error(`${name} wrote outside its text: ${show([value, ...rest])}`);
    }
    return end < 0 ? end : text;
  };
  const text = call(output.length - pos);
  if (typeof text === "string") {
    same([call(text.length), call(text.length - 1)], [text, -lib.ErrRange], [name, value, ...rest]);
  }
  return text;
}
