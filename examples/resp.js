// A streaming decoder and an encoder for RESP3, the protocol of Redis. Numbers never become strings.

import {
  appendFloat,
  appendInt,
  FloatResult,
  IntResult,
  MaxFloatLength,
  Ok,
  scanFloat,
  scanInt,
  scanUint,
} from "byteconv";

const [CR, LF] = [0x0d, 0x0a];
/** The position that stands for "the bytes end first". */
const WAIT = 0;

const int = new IntResult();
const float = new FloatResult();

/** The position after the CRLF at `pos`. */
function afterLine(bytes, pos, end) {
  if (pos + 2 > end) return WAIT;
  check(bytes[pos] === CR && bytes[pos + 1] === LF, "a value does not end in CRLF");
  return pos + 2;
}

/** The position after a scanned number's line. With `hitEnd`, the next chunk may hold more of the number. */
function afterNumber(bytes, code, number, end) {
  if (number.hitEnd) return WAIT;
  check(code === Ok, "a number is not valid");
  return afterLine(bytes, number.end, end);
}

function check(holds, what) {
  if (!holds) throw new Error(`RESP: ${what}`);
}

const isDigit = (byte) => byte >= 0x30 && byte <= 0x39;

/** Data that the server sends unasked. It answers no command. */
export class Push extends Array {}

export class RespDecoder {
  #onReply;
  #onPush;
  #binary;
  /** The bytes from `#start` to `#end` are not decoded yet. */
  #buffer = Buffer.alloc(1024);
  #start = 0;
  #end = 0;
  /** The innermost aggregate or streamed string that is still open. */
  #open = null;

  /**
   * `onReply` gets each reply, and `onPush` each `Push`. An integer beyond 2^53 is a bigint, and an error is an
   * `Error`. A blob string is read as UTF-8, or with `binary` it is a `Buffer`.
   */
  constructor(onReply, onPush = onReply, { binary = false } = {}) {
    this.#onReply = onReply;
    this.#onPush = onPush;
    this.#binary = binary;
  }

  /**
   * Takes a chunk that may split anywhere. It throws if the bytes are not RESP. If a callback throws, the next
   * `write` goes on after that value.
   */
  write(chunk) {
    if (this.#start > 0) this.#buffer.copyWithin(0, this.#start, this.#end);
    this.#end += chunk.length - this.#start;
    this.#start = 0;
    if (this.#end > this.#buffer.length) this.#buffer = Buffer.concat([this.#buffer], 2 * this.#end);
    this.#buffer.set(chunk, this.#end - chunk.length);
    while (this.#start < this.#end && this.#step(this.#buffer, this.#start + 1, this.#end));
  }

  /** Each step decodes the item whose type is before `pos`, and returns false if it is not all there. */
  #step(bytes, pos, end) {
    const type = bytes[pos - 1];
    if (this.#open !== null && this.#open.kind === "$")
      check(type === 0x3b, "a streamed string is broken off");
    if (type === 0x3a /* : */) {
      const next = afterNumber(bytes, scanInt(int, bytes, 10, 64, pos, end), int, end);
      return next !== WAIT && this.#emit(int.isSafe ? int.value : int.toBigInt(), next);
    }
    if (type === 0x2c /* , */ && pos + 1 < end && isDigit(bytes[bytes[pos] === 0x2d ? pos + 1 : pos])) {
      const next = afterNumber(bytes, scanFloat(float, bytes, 64, pos, end), float, end);
      return next !== WAIT && this.#emit(float.value, next);
    }
    const kind = String.fromCharCode(type);
    const isSized = "$=!;*~>%|".includes(kind);
    return isSized && (pos === end || isDigit(bytes[pos]))
      ? this.#stepSized(bytes, kind, pos, end)
      : this.#stepLine(bytes, kind, pos, end);
  }

  /** An item that is one line of text. */
  #stepLine(bytes, kind, pos, end) {
    check("+-(#_,.$*~%".includes(kind), `the type ${JSON.stringify(kind)} is not known, or has no size`);
    let stop = pos;
    while (stop < end && bytes[stop] !== CR && bytes[stop] !== LF) stop++;
    const next = afterLine(bytes, stop, end);
    if (next === WAIT) return false;
    const text = bytes.toString("utf8", pos, stop);
    const line = kind + text;
    if (kind === "+") return this.#emit(text, next);
    if (kind === "-") return this.#emit(new Error(text), next);
    if (line === "#t" || line === "#f") return this.#emit(text === "t", next);
    if (line === "_" || line === "$-1" || line === "*-1") return this.#emit(null, next);
    if (/^\([+-]?\d+$/.test(line)) return this.#emit(BigInt(text), next);
    // Before Redis 7.2, a NaN is whatever the C library prints.
    if (/^,[+-]?nan(\(\w*\))?$/i.test(line)) return this.#emit(NaN, next);
    if (
      /^,([+-]?inf|\+\d.*)$/.test(line) &&
      scanFloat(float, bytes, 64, pos, stop) === Ok &&
      float.end === stop
    ) {
      return this.#emit(float.value, next);
    }
    if (/^[$*~%]\?$/.test(line)) return this.#begin(kind, Infinity, next);
    check(line === "." && this.#open?.size === Infinity, `${JSON.stringify(line)} is not valid`);
    return this.#close(next);
  }

  /** A string or an aggregate, which starts with its size. */
  #stepSized(bytes, kind, pos, end) {
    const start = afterNumber(bytes, scanUint(int, bytes, 10, 31, pos, end), int, end);
    const size = int.value;
    if (start === WAIT) return false;
    if ("*~>%|".includes(kind)) return this.#begin(kind, "%|".includes(kind) ? 2 * size : size, start);
    if (kind === ";") check(this.#open?.kind === "$", "a part stands outside a streamed string");
    if (kind === ";" && size === 0) return this.#close(start);
    const stop = start + size;
    const next = afterLine(bytes, stop, end);
    if (next === WAIT) return false;
    if (kind === "!") return this.#emit(new Error(bytes.toString("utf8", start, stop)), next);
    if (kind === "=") {
      check(size >= "txt:".length && bytes[start + 3] === 0x3a, "a verbatim string has no format");
      return this.#emit(bytes.toString("utf8", start + "txt:".length, stop), next);
    }
    const keepsBytes = this.#binary || kind === ";";
    return this.#emit(
      keepsBytes ? Buffer.from(bytes.subarray(start, stop)) : bytes.toString("utf8", start, stop),
      next,
    );
  }

  // These three take the position after the item. It is stored before any callback, which may throw.

  #begin(kind, size, next) {
    check(kind !== ">" || this.#open === null, "a push stands inside another value");
    this.#open = { kind, size, items: kind === ">" ? new Push() : [], outer: this.#open };
    this.#start = next;
    return size > 0 || this.#close(next);
  }

  #emit(value, next) {
    this.#start = next;
    if (this.#open === null) this.#onReply(value);
    else if (this.#open.items.push(value) === this.#open.size) this.#close(next);
    return true;
  }

  #close(next) {
    const { kind, items, outer } = this.#open;
    check(kind !== "%" || items.length % 2 === 0, "a streamed map lacks its last value");
    this.#open = outer;
    this.#start = next;
    if (kind === ">") this.#onPush(items);
    else if (kind === "$")
      this.#emit(this.#binary ? Buffer.concat(items) : Buffer.concat(items).toString(), next);
    else if (kind === "%")
      this.#emit(new Map(items.flatMap((key, i) => (i % 2 ? [] : [[key, items[i + 1]]]))), next);
    else if (kind !== "|") this.#emit(items, next); // Attributes are dropped.
    return true;
  }
}

const digits = Buffer.alloc(MaxFloatLength);

function bytesOf(argument) {
  if (typeof argument === "string") return Buffer.from(argument);
  if (argument instanceof Uint8Array) return argument;
  if (typeof argument !== "number" && typeof argument !== "bigint") {
    throw new TypeError("RESP: an argument must be a string, bytes, a number or a bigint");
  }
  const end =
    typeof argument === "bigint" ? appendInt(digits, 0, argument) : appendFloat(digits, 0, argument);
  if (end < 0) throw new RangeError(`RESP: ${argument} does not fit in 64 bits`);
  return Buffer.from(digits.subarray(0, end));
}

/** The bytes of a command, whose arguments are strings, bytes, numbers and bigints. */
export function encodeCommand(...args) {
  const parts = args.map(bytesOf);
  const room = 16; // A type, a size and two line ends.
  const dst = Buffer.alloc(parts.reduce((sum, part) => sum + part.length + room, room));
  let pos = 0;
  const writeSize = (type, size) => {
    pos = appendInt(dst, pos + dst.write(type, pos), size);
    pos += dst.write("\r\n", pos);
  };
  writeSize("*", parts.length);
  for (const part of parts) {
    writeSize("$", part.length);
    dst.set(part, pos);
    pos += part.length + dst.write("\r\n", pos + part.length);
  }
  return dst.subarray(0, pos);
}
