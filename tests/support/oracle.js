// The slow, obvious parsers, on strings and BigInt. Results are shaped like those in calls.js.

import { nearestFloat } from "./floats.js";

const [OK, RANGE, SYNTAX, BASE, BIT_SIZE] = [0, 1, 2, 3, 4];
const PLAIN = "0123456789abcdefghijklmnopqrstuvwxyz";

/** A base is a number, or a string that holds an alphabet's digits. */
const isBase = (base) => typeof base === "string" || (Number.isInteger(base) && base >= 2 && base <= 36);
const isSize = (size) => Number.isInteger(size) && size >= 0 && size <= 64;
const hasSign = (text, base) => /^[+-]/.test(text) && !(typeof base === "string" && base.includes(text[0]));

function readDigits(text, base) {
  const digits = typeof base === "string" ? base : PLAIN.slice(0, base);
  const folded = typeof base === "string" ? text : text.replace(/[A-Z]/g, (c) => c.toLowerCase());
  let value = 0n;
  let length = 0;
  while (length < text.length && digits.includes(folded[length])) {
    value = value * BigInt(digits.length) + BigInt(digits.indexOf(folded[length++]));
  }
  return { value, length };
}

function clamp(value, signed, size) {
  const limit = 1n << BigInt((size || 64) - (signed ? 1 : 0));
  if (value >= limit) return { code: RANGE, value: limit - 1n };
  return value < -limit ? { code: RANGE, value: -limit } : { code: OK, value };
}

function parseInteger(text, base, size, signed) {
  const sign = signed && hasSign(text, base) ? text[0] : "";
  let body = text.slice(sign.length);
  if (body === "") return { code: SYNTAX, value: 0n };
  if (base !== 0 && !isBase(base)) return { code: BASE, value: 0n };
  if (!isSize(size)) return { code: BIT_SIZE, value: 0n };
  let radix = base;
  let misplaced = false;
  if (base === 0) {
    const prefix = /^0([box])./is.exec(body)?.[1].toLowerCase();
    radix = { b: 2, o: 8, x: 16 }[prefix] ?? (body[0] === "0" ? 8 : 10);
    misplaced = /^_|__|_$/.test(body);
    body = body.slice(prefix ? 2 : 0).replaceAll("_", "");
  }
  const { value, length } = readDigits(body, radix);
  if ((misplaced || length < body.length) && clamp(value, false, size).code === OK)
    return { code: SYNTAX, value: 0n };
  return clamp(sign === "-" ? -value : value, signed, size);
}

function scanInteger(text, base, size, signed) {
  const none = { value: 0n, end: 0, hitEnd: false };
  if (!isBase(base)) return { code: BASE, ...none };
  if (!isSize(size)) return { code: BIT_SIZE, ...none };
  const sign = signed && hasSign(text, base) ? text[0] : "";
  const { value, length } = readDigits(text.slice(sign.length), base);
  const end = sign.length + length;
  const hitEnd = end === text.length;
  if (length === 0) return { code: SYNTAX, ...none, hitEnd };
  return { ...clamp(sign === "-" ? -value : value, signed, size), end, hitEnd };
}

export const atoi = (text) => parseInteger(text, 10, 64, true);
export const parseInt = (text, base, size) => parseInteger(text, base, size, true);
export const parseUint = (text, base, size) => parseInteger(text, base, size, false);
export const scanInt = (text, base, size) => scanInteger(text, base, size, true);
export const scanUint = (text, base, size) => scanInteger(text, base, size, false);

export function scanFixed(text, scale) {
  const none = { value: 0n, end: 0, hitEnd: false };
  if (!Number.isInteger(scale) || scale < 0 || scale > 18) return { code: BIT_SIZE, ...none };
  const [{ length: end }, sign, whole, fraction = ""] = /^([+-]?)(\d*)(?:\.(\d*))?/.exec(text);
  const hitEnd = end === text.length;
  if (whole + fraction === "") return { code: SYNTAX, ...none, hitEnd };
  const { code, value } = clamp(
    BigInt(`${sign}0${whole}${fraction.slice(0, scale).padEnd(scale, "0")}`),
    true,
    64,
  );
  return { code: /[1-9]/.test(fraction.slice(scale)) ? RANGE : code, value, end, hitEnd };
}

export function parseFixed(text, scale) {
  const { code, value, end } = scanFixed(text, scale);
  return code === BIT_SIZE || end === text.length ? { code, value } : { code: SYNTAX, value: 0n };
}

/** The value of a well-formed float with no underscores. */
function floatValue(text, size) {
  const sign = text[0] === "-" ? -1 : 1;
  const body = text.replace(/^[+-]/, "").toLowerCase();
  if (/^[in]/.test(body)) return { code: OK, value: body === "nan" ? NaN : sign * Infinity };
  const hex = body.startsWith("0x");
  const [mantissa, exponent = "0"] = body.split(hex ? "p" : "e");
  const [whole, fraction = ""] = mantissa.split(".");
  const power = Number(exponent) - fraction.length * (hex ? 4 : 1);
  const value = nearestFloat(BigInt(whole + fraction), hex ? 2 : 10, power, size === 32 ? 32 : 64);
  return { code: value === Infinity ? RANGE : OK, value: sign * value };
}

const DATA_FLOAT = /^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|infinity|inf|nan)/i;
const DEC = String.raw`\d(?:_?\d)*`;
const HEX = String.raw`[\da-f](?:_?[\da-f])*`;
const GO_FLOAT = new RegExp(
  String.raw`^(?:nan|[+-]?(?:inf|infinity|(?:${DEC}(?:\.(?:${DEC})?)?|\.${DEC})(?:e[+-]?${DEC})?` +
    String.raw`|0x(?:_?${HEX}(?:\.(?:${HEX})?)?|\.${HEX})p[+-]?${DEC}))$`,
  "i",
);

export function parseFloat(text, size) {
  return GO_FLOAT.test(text) ? floatValue(text.replaceAll("_", ""), size) : { code: SYNTAX, value: 0 };
}

export function scanFloat(text, size) {
  const lengthOf = (candidate) => DATA_FLOAT.exec(candidate)?.[0].length ?? 0;
  const end = lengthOf(text);
  // More bytes matter if some continuation makes a longer number.
  const endings = ["0", "nf", "f", "inity", "nity", "ity", "ty", "y", "an", "n"];
  const hitEnd = endings.some((ending) => lengthOf(text + ending) > end);
  return { ...(end > 0 ? floatValue(text.slice(0, end), size) : { code: SYNTAX, value: 0 }), end, hitEnd };
}

export function parseBool(text) {
  const value = ["1", "t", "T", "true", "True", "TRUE"].includes(text);
  return { code: value || ["0", "f", "F", "false", "False", "FALSE"].includes(text) ? OK : SYNTAX, value };
}
