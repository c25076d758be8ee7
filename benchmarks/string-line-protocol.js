// The decoder of examples/line-protocol.js, on strings. It checks values as that does, is laxer about names, and fills the same kind of point.

import { StringDecoder } from "node:string_decoder";

const [SPACE, QUOTE, HASH, COMMA, BACKSLASH, I, U, NINE] = Buffer.from(' "#,\\iu9');
const BOOLS = new Map(
  ["t", "T", "true", "True", "TRUE", "f", "F", "false", "False", "FALSE"].map((text, n) => [text, n < 5]),
);
const [INTEGER, FLOAT] = [/^[-+]?\d+$/, /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/];

/** The first of a character that no backslash escapes, or `end`. */
function find(line, character, start, end) {
  let at = line.indexOf(character, start);
  while (at > 0 && line.charCodeAt(at - 1) === BACKSLASH) at = line.indexOf(character, at + 1);
  return at < 0 || at > end ? end : at;
}

/** A number where that is exact, and otherwise a bigint. */
function integerOf(text, isSigned) {
  if (!INTEGER.test(text) || (!isSigned && text[0] < "0")) return undefined;
  if (text.length < 16) return +text;
  const value = BigInt(text);
  return value === (isSigned ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value)) ? value : undefined;
}

export class StringLineDecoder {
  #decoder = new StringDecoder();
  #rest = "";
  #ids = new Map();
  #hasEscapes = false;
  #point = { measurement: 0, tags: [], tagCount: 0, fields: [], fieldCount: 0, time: undefined };

  constructor(onPoint, onBadLine) {
    this.onPoint = onPoint;
    this.onBadLine = onBadLine;
  }

  write(chunk) {
    const text = this.#rest + this.#decoder.write(chunk);
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", start)) {
      const line = text.slice(start, end).trim();
      start = end + 1;
      if (line === "" || line.charCodeAt(0) === HASH) continue;
      if (this.#readPoint(line)) this.onPoint(this.#point);
      else this.onBadLine();
    }
    this.#rest = text.slice(start);
  }

  #idOf(line, start, end) {
    const raw = line.slice(start, end);
    const name = this.#hasEscapes && raw.includes("\\") ? raw.replace(/\\([ ,=])/g, "$1") : raw;
    const id = this.#ids.get(name);
    return id ?? this.#ids.set(name, this.#ids.size).size - 1;
  }

  #readPoint(line) {
    const point = this.#point;
    const { length } = line;
    this.#hasEscapes = line.includes("\\");
    point.tagCount = point.fieldCount = 0;
    const tagsEnd = find(line, " ", 0, length);
    let pos = find(line, ",", 0, tagsEnd);
    if (pos === 0 || tagsEnd === length) return false;
    point.measurement = this.#idOf(line, 0, pos);
    while (pos < tagsEnd) {
      const end = find(line, ",", pos + 1, tagsEnd);
      const equals = find(line, "=", pos + 1, end);
      if (equals === pos + 1 || equals + 1 >= end) return false;
      point.tags[2 * point.tagCount] = this.#idOf(line, pos + 1, equals);
      point.tags[2 * point.tagCount++ + 1] = this.#idOf(line, equals + 1, end);
      pos = end;
    }
    let space = pos;
    do {
      const equals = find(line, "=", pos + 1, length);
      if (equals === pos + 1 || equals + 1 >= length) return false;
      if (point.fieldCount === point.fields.length) point.fields.push({ key: 0, type: "", value: undefined });
      const field = point.fields[point.fieldCount++];
      field.key = this.#idOf(line, pos + 1, equals);
      if (line.charCodeAt(equals + 1) === QUOTE) {
        pos = this.#readString(field, line, equals + 2);
      } else {
        if (space <= equals) space = find(line, " ", equals, length);
        pos = find(line, ",", equals, space);
        readValue(field, line, equals + 1, pos);
      }
      if (field.value === undefined) return false;
    } while (pos < length && line.charCodeAt(pos) === COMMA);
    point.time =
      pos < length && line.charCodeAt(pos) === SPACE ? integerOf(line.slice(pos + 1), true) : undefined;
    return pos === length || point.time !== undefined;
  }

  #readString(field, line, start) {
    let end = line.indexOf('"', start);
    if (this.#hasEscapes)
      for (end = start; end < line.length && line.charCodeAt(end) !== QUOTE; end++)
        end += line.charCodeAt(end) === BACKSLASH;
    const text = end < 0 || end >= line.length ? undefined : line.slice(start, end);
    field.type = "string";
    field.value = this.#hasEscapes && text?.includes("\\") ? text.replace(/\\(["\\])/g, "$1") : text;
    return end + 1;
  }
}

function readValue(field, line, start, end) {
  const last = line.charCodeAt(end - 1);
  if (line.charCodeAt(start) > NINE) {
    field.type = "bool";
    field.value = BOOLS.get(line.slice(start, end));
  } else if (last === I || last === U) {
    field.type = last === I ? "int" : "uint";
    field.value = integerOf(line.slice(start, end - 1), last === I);
  } else {
    const text = line.slice(start, end);
    const value = FLOAT.test(text) ? +text : NaN;
    field.type = "float";
    field.value = Number.isFinite(value) ? value : undefined;
  }
}
