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
} from "byteconv";

const [CR, LF] = [0x0d, 0x0a];
/** What a step returns when the bytes end before its value does. */
const WAIT = 0;

const int = new IntResult();
const float = new FloatResult();

/** The position after the CRLF at `pos`. */
function afterLine(bytes, pos, end) {
  if (pos + 2 > end) return WAIT;
  if (bytes[pos] !== CR || bytes[pos + 1] !== LF) throw new Error("RESP: a value does not end in CRLF");
  return pos + 2;
}

/** The position after a scanned number's line. With `hitEnd`, the next chunk may hold more of the number. */
function afterNumber(bytes, code, number, end) {
  if (number.hitEnd) return WAIT;
  if (code !== Ok) throw new Error("RESP: a number is not valid");
  return afterLine(bytes, number.end, end);
}

export class RespDecoder {
  #onReply;
  /** The bytes that are not decoded yet. */
  #buffer = Buffer.alloc(1024);
  #length = 0;
  /** The innermost aggregate that is still open. */
  #open = null;

  /** `onReply` gets each reply or push. An integer beyond 2^53 is a bigint, and an error is an `Error`. */
  constructor(onReply) {
    this.#onReply = onReply;
  }

  /** Takes a chunk that may split anywhere. It throws if the bytes are not RESP. */
  write(chunk) {
    const end = this.#length + chunk.length;
    if (end > this.#buffer.length) this.#buffer = Buffer.concat([this.#buffer], 2 * end);
    const bytes = this.#buffer;
    bytes.set(chunk, this.#length);
    let pos = 0;
    while (pos < end) {
      const type = bytes[pos];
      let next;
      if (type === 0x3a /* : */) {
        next = afterNumber(bytes, scanInt(int, bytes, 10, 64, pos + 1, end), int, end);
        if (next !== WAIT) this.#emit(int.isSafe ? int.value : int.toBigInt());
      } else if (type === 0x2c /* , */) {
        next = afterNumber(bytes, scanFloat(float, bytes, 64, pos + 1, end), float, end);
        if (next !== WAIT) this.#emit(float.value);
      } else {
        next = this.#step(bytes, type, pos + 1, end);
      }
      if (next === WAIT) break;
      pos = next;
    }
    if (pos > 0) bytes.copyWithin(0, pos, end);
    this.#length = end - pos;
  }

  /** Any value but a number. */
  #step(bytes, type, pos, end) {
    const kind = String.fromCharCode(type);
    if ("$=!*~>%|".includes(kind)) return this.#stepSized(bytes, kind, pos, end);
    if (!"+-(#_".includes(kind)) throw new Error(`RESP: the type ${JSON.stringify(kind)} is not known`);
    let stop = pos;
    while (stop < end && bytes[stop] !== CR) stop++;
    const next = afterLine(bytes, stop, end);
    if (next === WAIT) return WAIT;
    const text = bytes.toString("utf8", pos, stop);
    if (kind === "+") this.#emit(text);
    else if (kind === "-") this.#emit(new Error(text));
    else if (kind === "(") this.#emit(BigInt(text));
    else this.#emit(kind === "#" ? text === "t" : null);
    return next;
  }

  /** A string or an aggregate, which starts with its size. */
  #stepSized(bytes, kind, pos, end) {
    const start = afterNumber(bytes, scanInt(int, bytes, 10, 32, pos, end), int, end);
    const size = int.value;
    if (start === WAIT) return WAIT;
    if (size < 0) {
      this.#emit(null);
    } else if ("$=!".includes(kind)) {
      const next = afterLine(bytes, start + size, end);
      if (next === WAIT) return WAIT;
      const text = bytes.toString("utf8", kind === "=" ? start + "txt:".length : start, start + size);
      this.#emit(kind === "!" ? new Error(text) : text);
      return next;
    } else {
      this.#open = { kind, size: "%|".includes(kind) ? 2 * size : size, items: [], outer: this.#open };
      if (size === 0) this.#close();
    }
    return start;
  }

  #emit(value) {
    if (this.#open === null) this.#onReply(value);
    else if (this.#open.items.push(value) === this.#open.size) this.#close();
  }

  #close() {
    const { kind, items, outer } = this.#open;
    this.#open = outer;
    if (kind === "%") this.#emit(new Map(items.flatMap((key, i) => (i % 2 ? [] : [[key, items[i + 1]]]))));
    else if (kind !== "|") this.#emit(items); // Attributes are dropped.
  }
}

const digits = Buffer.alloc(MaxFloatLength);

function bytesOf(argument) {
  if (typeof argument === "string") return Buffer.from(argument);
  const end =
    typeof argument === "bigint" ? appendInt(digits, 0, argument) : appendFloat(digits, 0, argument);
  if (end < 0) throw new RangeError(`RESP: ${argument} does not fit in 64 bits`);
  return Buffer.from(digits.subarray(0, end));
}

/** The bytes of a command, whose arguments are strings, numbers and bigints. */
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
    pos += part.copy(dst, pos);
    pos += dst.write("\r\n", pos);
  }
  return dst.subarray(0, pos);
}
