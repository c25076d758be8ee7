// A streaming decoder and an encoder for RESP3, the protocol of Redis. Numbers never become strings.

import {
  appendFloat,
  appendInt,
  appendText,
  ByteReader,
  errorMessage,
  FloatResult,
  IntResult,
  MaxFloatLength,
  Ok,
  parseInt,
  scanFloat,
  textOf,
} from "byteconv";

/** Redis allows half as much in one string. */
const MAX_STRING = 2 ** 30 - 3;
const MAX_ITEMS = 2 ** 31 - 1;
/** The size of a streamed string or aggregate, which is written as `?`. */
const STREAMED = Infinity;
/** An integer of this many digits is exact as a number. */
const SAFE_DIGITS = 15;
const NO_BYTES = new Uint8Array(0);
const [COLON, DOLLAR, STAR, PLUS, COMMA, SEMICOLON, MINUS] = Buffer.from(":$*+,;-");

const int = new IntResult();
const float = new FloatResult();

const isDigit = (byte) => byte >= 0x30 && byte <= 0x39;

/** Data that the server sends unasked. It answers no command. */
export class Push extends Array {}

export class RespDecoder {
  #onReply;
  #onPush;
  #binary;
  /** A message of the reader is one value, or the start or the end of an aggregate. */
  #reader = new ByteReader({ maxCount: MAX_STRING });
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
    const reader = this.#reader;
    if (reader.push(chunk) !== Ok) throw new TypeError("RESP: a chunk must be bytes");
    try {
      this.#readAll(reader);
    } catch (error) {
      reader.push(NO_BYTES); // The reader copies what is left, so the caller may reuse the chunk.
      throw error;
    }
    if (reader.code !== Ok) throw new Error(`RESP: ${errorMessage(reader.code)} at byte ${reader.offset}`);
  }

  #readAll(reader) {
    while (reader.next()) {
      const type = reader.byte();
      // A streamed string has only parts in it, and nothing else has any.
      if ((type === SEMICOLON) !== (this.#open?.kind === "$")) reader.fail();
      else if (type === COLON) this.#readInteger(reader);
      else if (type === DOLLAR) this.#readBlob(reader);
      else if (type === STAR) this.#readAggregate(reader, "*");
      else if (type === PLUS) readLine(reader) && this.#emit(reader.text());
      else if (type === COMMA) this.#readDouble(reader);
      else this.#readRare(reader, String.fromCharCode(type));
    }
  }

  #readInteger(reader) {
    const start = reader.pos;
    const value = reader.peek() === PLUS ? 0 : reader.int(SAFE_DIGITS);
    if (reader.pos === start || reader.pos - start >= SAFE_DIGITS) this.#readInt64(reader, start);
    else if (reader.crlf()) this.#emit(value);
  }

  /** The rest of an integer that has more digits, or a plus. */
  #readInt64(reader, start) {
    reader.until("\r\n");
    const code = parseInt(int, reader.bytes, 10, 64, start, reader.pos);
    if (code !== Ok) reader.fail(code);
    if (reader.crlf()) this.#emit(int.isSafe ? int.value : int.toBigInt());
  }

  #readBlob(reader) {
    if (!isDigit(reader.peek())) return this.#readUnsized(reader, "$");
    const size = reader.int();
    reader.crlf();
    reader.take(size);
    if (reader.crlf()) this.#emit(this.#binary ? copyOf(reader) : reader.text());
  }

  #readAggregate(reader, kind) {
    if (!isDigit(reader.peek())) return this.#readUnsized(reader, kind);
    const size = reader.int();
    if (size > MAX_ITEMS) reader.fail();
    if (reader.crlf()) this.#begin(kind, kind === "%" || kind === "|" ? 2 * size : size);
  }

  /** What may stand in place of a size: `-1` for RESP2's null, or `?`. */
  #readUnsized(reader, kind) {
    if ((kind === "$" || kind === "*") && reader.skip(MINUS))
      reader.expect("1") && reader.crlf() && this.#emit(null);
    else if (kind === ">" || kind === "|") reader.fail();
    else if (reader.expect("?") && reader.crlf()) this.#begin(kind, STREAMED);
  }

  #readDouble(reader) {
    if (!reader.until("\r\n")) return;
    const { bytes, start, end } = reader;
    const isNumber = isDigit(bytes[bytes[start] === MINUS || bytes[start] === PLUS ? start + 1 : start]);
    if (isNumber || /^[+-]?inf$/.test(reader.text())) {
      if (scanFloat(float, bytes, 64, start, end) !== Ok || float.end !== end) reader.fail();
    } else if (/^[+-]?nan(\(\w*\))?$/i.test(reader.text())) {
      float.value = NaN; // Before Redis 7.2, a NaN is whatever the C library prints.
    } else reader.fail();
    if (reader.crlf()) this.#emit(float.value);
  }

  #readRare(reader, kind) {
    switch (kind) {
      case "~":
      case ">":
      case "%":
      case "|":
        return this.#readAggregate(reader, kind);
      case "_":
        return reader.crlf() && this.#emit(null);
      case "#": {
        const isTrue = reader.skip("t");
        return (isTrue || reader.expect("f")) && reader.crlf() && this.#emit(isTrue);
      }
      case "(":
        if (readLine(reader) && !/^[+-]?\d+$/.test(reader.text())) reader.fail();
        return reader.ok && this.#emit(BigInt(reader.text()));
      case "-":
        return readLine(reader) && this.#emit(new Error(reader.text()));
      case "!":
        return readBytes(reader) && this.#emit(new Error(reader.text()));
      case "=": {
        readBytes(reader);
        const text = reader.start + "txt:".length;
        if (text > reader.end || reader.bytes[text - 1] !== COLON) reader.fail();
        return reader.ok && this.#emit(textOf(reader.bytes, text, reader.end));
      }
      case ";": {
        const size = readSize(reader);
        if (size === 0) return reader.ok && this.#close();
        return reader.take(size) && reader.crlf() && this.#emit(copyOf(reader));
      }
      case ".": {
        const open = this.#open;
        if (open?.size !== STREAMED || (open.kind === "%" && open.count % 2 === 1)) reader.fail();
        return reader.crlf() && this.#close();
      }
      default:
        return reader.fail();
    }
  }

  #begin(kind, size) {
    // A large size is not believed until its items come.
    const items = kind === ">" ? new Push() : new Array(size <= 64 ? size : 0);
    this.#open = { kind, size, items, count: 0, outer: this.#open };
    if (size === 0) this.#close();
  }

  #emit(value) {
    const open = this.#open;
    if (open === null) return this.#onReply(value);
    open.items[open.count++] = value;
    if (open.count === open.size) this.#close();
  }

  #close() {
    const { kind, items, outer } = this.#open;
    this.#open = outer;
    if (kind === "*" || kind === "~") this.#emit(items);
    else if (kind === ">") this.#deliverPush(items);
    else if (kind === "$") this.#emit(this.#binary ? Buffer.concat(items) : Buffer.concat(items).toString());
    else if (kind === "%")
      this.#emit(new Map(items.flatMap((key, i) => (i % 2 ? [] : [[key, items[i + 1]]]))));
    // Attributes are dropped.
  }

  /**
   * A push may come inside the reply to EXEC. A message is none of that reply's items. But SUBSCRIBE and its kin have
   * no answer other than their push, so that also fills the command's place.
   */
  #deliverPush(push) {
    const isAnswer = this.#open !== null && /^[ps]?(un)?subscribe$/.test(push[0]);
    try {
      this.#onPush(push);
    } finally {
      if (isAnswer) this.#emit(push);
    }
  }
}

/** Makes a span of the rest of the line, and returns `ok`. */
const readLine = (reader) => reader.until("\r\n") && reader.crlf();

function readSize(reader) {
  if (reader.peek() === MINUS) reader.fail();
  const size = reader.int();
  reader.crlf();
  return size;
}

/** Makes a span of the bytes that follow their size, and returns `ok`. */
const readBytes = (reader) => reader.take(readSize(reader)) && reader.crlf();

const copyOf = ({ bytes, start, end }) => Buffer.from(bytes.subarray(start, end));

/** A type, a size of up to ten digits, and two line ends. */
const FRAME_LENGTH = 15;
const digits = new Uint8Array(MaxFloatLength);

function appendNumber(dst, pos, number) {
  const end = typeof number === "bigint" ? appendInt(dst, pos, number) : appendFloat(dst, pos, number);
  if (end < 0) throw new RangeError(`RESP: ${number} does not fit in 64 bits`);
  return end;
}

function lengthOf(argument) {
  if (typeof argument === "string") return Buffer.byteLength(argument);
  if (argument instanceof Uint8Array) return argument.length;
  if (typeof argument === "number" || typeof argument === "bigint") return appendNumber(digits, 0, argument);
  throw new TypeError("RESP: an argument must be a string, bytes, a number or a bigint");
}

const appendSize = (dst, pos, type, size) =>
  appendText(dst, appendInt(dst, appendText(dst, pos, type), size), "\r\n");

/** The bytes of a command, whose arguments are strings, bytes, numbers and bigints. */
export function encodeCommand(...args) {
  const lengths = args.map(lengthOf);
  const dst = Buffer.allocUnsafe(lengths.reduce((sum, length) => sum + length + FRAME_LENGTH, FRAME_LENGTH));
  let pos = appendSize(dst, 0, "*", args.length);
  for (const [i, argument] of args.entries()) {
    pos = appendSize(dst, pos, "$", lengths[i]);
    if (typeof argument === "string") dst.write(argument, pos);
    else if (argument instanceof Uint8Array) dst.set(argument, pos);
    else appendNumber(dst, pos, argument);
    pos = appendText(dst, pos + lengths[i], "\r\n");
  }
  return dst.subarray(0, pos);
}
