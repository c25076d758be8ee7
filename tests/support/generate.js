// Inputs aimed at the hard places: integer limits, midpoints between floats and the edges of fast paths.

import { exactDecimal, FORMATS, fromBits, partsOf, toBits } from "./floats.js";
import { formatFixed, formatInt } from "./format-oracle.js";

export const BASE_58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
export const BASE_62 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
export const ALPHABETS = [
  BASE_58,
  BASE_62,
  "ab",
  "0123456789+",
  "01-_",
  String.fromCharCode(...Array(128).keys()),
];
const JUNK = '0000199+-..__eEpPxXbBoOiInNaf(),;/: \t\r\n"\0\x80\xb1\xff';

/** Inserts, replaces or removes a few characters, or cuts the text short. */
export function mutate(random, original) {
  let text = original;
  do {
    const at = random.int(0, text.length);
    const [before, junk] = [text.slice(0, at), random.pick(JUNK)];
    const kind = random.int(0, 6);
    text = kind === 6 ? before : before + (kind < 5 ? junk : "") + text.slice(kind < 3 ? at : at + 1);
  } while (random.chance(0.3));
  return text;
}

const sign = (random) => random.pick(["", "", "", "-", "-", "+"]);

/** A magnitude, often next to a power of two or ten, and sometimes far beyond 64 bits. */
export function magnitude(random, size = 64) {
  const near = (n) => n + BigInt(random.int(n > 2n ? -2 : 0, 2));
  return random.pick([
    () => near(1n << BigInt(Math.max(0, (size || 64) - random.int(0, 1)))),
    () => near(1n << BigInt(random.int(0, 70))),
    () => near(10n ** BigInt(random.int(0, 21))),
    () => near((1n << BigInt(random.int(63, 64))) + BigInt(random.int(-3, 3) * 2 ** random.int(0, 34))),
    () => near(random.bits(random.int(1, 38)) * 10n ** 8n),
    () => random.bits(random.int(1, 64)),
    () => random.bits(random.int(1, 64)),
    () => random.bits(64) * random.bits(random.int(1, 40)),
  ])();
}

/** An integer that the formatters accept. */
export function integer(random) {
  return random.chance(0.5) ? BigInt.asIntN(64, -magnitude(random)) : BigInt.asUintN(64, magnitude(random));
}

export function intText(random, base, size) {
  const prefixes = { 2: "0b", 8: random.pick(["0", "0o"]), 10: "", 16: "0x" };
  const radix = base === 0 ? random.pick([2, 8, 10, 16]) : base < 2 || base > 36 ? 10 : base;
  let digits = formatInt(magnitude(random, size), radix);
  if (random.chance(0.1)) digits = formatInt(0n, radix).repeat(random.int(1, 30)) + digits;
  if (base === 0) digits = prefixes[radix] + digits.replace(/./g, (c) => (random.chance(0.03) ? `_${c}` : c));
  return sign(random) + (typeof base === "number" && random.chance(0.2) ? digits.toUpperCase() : digits);
}

function fixedText(random, scale) {
  const text = formatFixed(magnitude(random), Math.max(0, scale + random.pick([0, 0, 0, -1, -3, 1, 4])));
  return sign(random) + text + (text.includes(".") ? random.pick(["", "", "000", "0001"]) : "");
}

/** The bits of a finite float that is not negative. */
function floatBits(random, size) {
  const { fractionBits, infinity } = FORMATS[size];
  const near = (bits) => (bits + infinity + BigInt(random.int(-2, 2))) % infinity;
  const of = (value) => toBits(value, size) % infinity;
  return random.pick([
    () => random.bits(size - 1) % infinity,
    () => random.bits(size - 1) % infinity,
    () => random.bits(random.int(1, fractionBits + 2)),
    () => near(random.bits(size - 1 - fractionBits) << BigInt(fractionBits)),
    () =>
      near(of(Number(`${random.int(1, 99)}e${random.int(-45, 38) * (size === 32 ? 1 : random.int(1, 8))}`))),
    () => near(0n),
    () => of(random.unit() * 10 ** random.int(-8, 25)),
    () => of(Number(random.bits(random.int(1, 53))) / 2 ** random.int(0, 30)),
    () => of(Number(`${random.text(random.int(1, 15))}5e${random.int(-12, 8)}`)),
  ])();
}

export function float(random, size) {
  if (random.chance(0.01)) return random.pick([0, -0, NaN, Infinity, -Infinity]);
  return fromBits(floatBits(random, size), size) * (random.chance(0.3) ? -1 : 1);
}

/** `digits * 10^power`, with the point and the exponent in random places. */
function spell(random, digits, power) {
  if (power <= 0 && power > -60 && random.chance(0.5)) return formatFixed(BigInt(digits), -power);
  const places = random.int(0, digits.length);
  const body = `${digits.slice(0, digits.length - places)}.${digits.slice(digits.length - places)}`;
  const exponent = power + places;
  const plus = exponent >= 0 && random.chance(0.5) ? "+" : "";
  return `${places === 0 && random.chance(0.8) ? digits : body}${random.pick("eE")}${plus}${exponent}`;
}

/** The midpoint between two floats: exact, nudged or cut short. */
function midpointText(random, size) {
  const [significand, exponent] = partsOf(floatBits(random, size), size);
  const [exact, power] = exactDecimal(significand * 2n + 1n, exponent - 1);
  const extra = random.pick([0, 0, 1, 30]);
  const digits = String(exact * 10n ** BigInt(extra) + BigInt(random.int(-1, 1)));
  const keep = random.chance(0.5) ? digits.length : Math.min(digits.length, random.int(8, 26));
  const kept = BigInt(digits.slice(0, keep)) + (keep < digits.length ? BigInt(random.int(0, 1)) : 0n);
  return spell(random, String(kept), power - extra + digits.length - keep);
}

/** A float in the data grammar. */
export function floatText(random, size) {
  const body = random.pick([
    () => midpointText(random, size),
    () => midpointText(random, size),
    () => String(fromBits(floatBits(random, size), size)),
    () => spell(random, random.text(random.int(1, 25)), random.int(-25, 25)),
    () => spell(random, random.text(random.int(1, 25)), random.int(-360, 320)),
    () => spell(random, String(magnitude(random)), random.pick([0, 0, -1, -22, -23, 22])),
    () => spell(random, random.text(random.int(1, 8)), random.int(-6, 0)),
    () =>
      random.pick(["inf", "Infinity", "NaN", "iNF", "0", "0e999999999999", "1e-4294967297", "1e00000000001"]),
  ])();
  return sign(random) + body;
}

/** A float in Go's grammar. */
function goFloatText(random, size) {
  if (random.chance(0.7)) return floatText(random, size);
  let text = floatText(random, size);
  if (random.chance(0.7)) {
    const [significand, exponent] = partsOf(floatBits(random, size), size);
    const extra = random.int(1, 40);
    const nudged = ((significand * 2n + 1n) << BigInt(extra - 1)) + BigInt(random.int(-1, 1));
    const digits = nudged.toString(16);
    const whole = random.int(0, digits.length);
    const power = exponent - extra + 4 * (digits.length - whole) + random.pick([0, 0, 0, -2, 2, -60]);
    text = `${sign(random)}0x${digits.slice(0, whole)}.${digits.slice(whole)}p${power}`;
  }
  return random.chance(0.5) ? text : text.replace(/\d/g, (c) => (random.chance(0.1) ? `${c}_` : c));
}

function complexText(random, size) {
  const part = () => goFloatText(random, size / 2);
  const text = random.pick([
    () => part(),
    () => `${part()}i`,
    () => `${part()}${random.pick("+-")}${part()}i`,
  ])();
  return random.chance(0.3) ? `(${text})` : text;
}

export const GO_PARSERS = ["atoi", "parseInt", "parseUint", "parseFloat", "parseBool", "parseComplex"];
export const OWN_PARSERS = ["scanInt", "scanUint", "scanFloat", "parseFixed", "scanFixed"];

/** `[name, text, ...arguments]` for one call of a parser. */
export function parserCall(random, name, { mutation = 0.3, alphabets = true } = {}) {
  const call = (text, ...args) => [name, random.chance(mutation) ? mutate(random, text) : text, ...args];
  const width = random.pick([32, 64]);
  if (name === "atoi") return call(intText(random, 10, 64));
  if (name === "parseFloat") return call(goFloatText(random, width), width);
  if (name === "scanFloat") return call(floatText(random, width), width);
  if (name === "parseComplex") return call(complexText(random, width * 2), width * 2);
  if (name === "parseBool") {
    const word = random.pick(["1", "0", "t", "f", "true", "false"]);
    return call(word.replace(/./g, (c) => (random.chance(0.4) ? c.toUpperCase() : c)));
  }
  if (name.endsWith("Fixed")) {
    const scale = random.int(-1, 19);
    return call(fixedText(random, scale), scale);
  }
  const base = random.pick([10, 10, 0, 16, random.int(-1, 37), alphabets ? random.pick(ALPHABETS) : 10]);
  const size = random.pick([64, 64, 32, 8, random.int(-1, 65)]);
  return call(intText(random, base, size), base, size);
}

/** `[name, value, ...arguments]` for one call of a formatter that Go has. */
export function formatterCall(random) {
  if (random.chance(0.15)) return ["appendInt", integer(random), random.pick([10, 10, random.int(2, 36)])];
  const size = random.pick([32, 64]);
  const value = () => float(random, random.chance(0.9) ? size : 96 - size);
  const prec = random.pick([
    -1,
    -1,
    random.int(0, 6),
    random.int(0, 20),
    random.int(0, random.pick([40, 1100])),
  ]);
  const fmt = random.pick("beeEfffggGxX");
  if (random.chance(0.1)) return ["appendComplex", value(), value(), fmt, prec, size * 2];
  return ["appendFloat", value(), fmt, prec, size];
}
