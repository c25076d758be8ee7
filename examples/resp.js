// A streaming decoder and an encoder for RESP3, the protocol of Redis. Numbers never become strings.

import {
  appendFloat,
  appendInt,
  FloatResult,
  IntResult,
  LineSplitter,
  MaxFloatLength,
  Ok,
  scanFloat,
  scanInt,
  scanUint,
} from "byteconv";

const [CR, LF, COLON, COMMA, MINUS, SEMICOLON] = Buffer.from("\r\n:,-;");
const CRLF_LENGTH = 2;
/** The most that a splitter can hold. Redis allows half as much in one string. */
const MAX_LENGTH = 2 ** 30 - 1;
/** In place of a position or a size. */
const NONE = -1;

const int = new IntResult();
const float = new FloatResult();

const typesOf = (types) => new Uint8Array(256).map((_, byte) => types.includes(String.fromCharCode(byte)));
const [IS_SIZED, IS_AGGREGATE, HAS_PAIRS] = ["$=!;*~>%|", "*~>%|", "%|"].map(typesOf);

const isDigit = (byte) => byte >= 0x30 && byte <= 0x39;

/** Scans the number or the size after the type at `start`, into `int` or `float`. It returns its end, or `NONE`. */
function scanNumber(bytes, start, end) {
  const pos = start + 1;
  if (pos >= end) return NONE;
  const type = bytes[start];
  if (type === COLON) return scanInt(int, bytes, 10, 64, pos, end) === Ok ? int.end : NONE;
  if (!isDigit(bytes[type === COMMA && bytes[pos] === MINUS && pos + 1 < end ? pos + 1 : pos])) return NONE;
  if (type === COMMA) return scanFloat(float, bytes, 64, pos, end) === Ok ? float.end : NONE;
  return IS_SIZED[type] && scanUint(int, bytes, 10, 31, pos, end) === Ok ? int.end : NONE;
}

/** A record that crossed chunks is in a plain `Uint8Array`. */
const asBuffer = (bytes) =>
  bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Data that the server sends unasked. It answers no command. */
export class Push extends Array {}

export class RespDecoder {
  #onReply;
  #onPush;
  #binary;
  #lines = new LineSplitter({ maxLineLength: MAX_LENGTH });
  /** How many bytes were decoded in the chunk itself, which the splitter has yet to pass. */
  #scanned = 0;
  /** The type and the size of the string whose bytes come next, if any. */
  #kind = "";
  #size = NONE;
  /** The innermost aggregate or streamed string that is still open. */
  #open = null;
  /** Why the stream is not RESP. Nothing after that place can be trusted. */
  #failure = null;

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
    if (this.#failure !== null) throw this.#failure;
    this.#holdRest(); // A callback may be the caller.
    if (this.#lines.push(chunk) !== Ok) throw new TypeError("RESP: a chunk must be bytes");
    try {
      while (this.#step(chunk));
    } finally {
      this.#holdRest();
    }
  }

  /** A `take` that cannot be filled leaves what is not decoded yet with the splitter, and frees the chunk. */
  #holdRest() {
    this.#passScanned();
    this.#check(!this.#lines.take(MAX_LENGTH), "too much is left to decode");
  }

  /** Decodes one line or string, and returns false if it is not all there. */
  #step(chunk) {
    const lines = this.#lines;
    if (lines.bytes === chunk) this.#scanAhead(chunk);
    if (this.#size !== NONE) {
      if (!lines.take(this.#size + CRLF_LENGTH)) return false;
      this.#readString(asBuffer(lines.bytes), lines.start, lines.end - CRLF_LENGTH);
      return true;
    }
    if (!lines.next()) return false;
    const { bytes, start, end } = lines;
    this.#check(lines.ending === CRLF_LENGTH, "a value does not end in CRLF");
    if (scanNumber(bytes, start, end) === end) this.#readNumber(bytes[start]);
    else this.#readLine(asBuffer(bytes), start, end);
    return true;
  }

  /** Most lines are a number, and scanning one finds its end too. So those after a record in the chunk need no search. */
  #scanAhead(chunk) {
    const lines = this.#lines;
    const buffer = asBuffer(chunk);
    const end = chunk.length - CRLF_LENGTH;
    while (this.#size === NONE && lines.bytes === chunk) {
      const start = lines.end + lines.ending + this.#scanned;
      const stop = scanNumber(chunk, start, end);
      if (stop === NONE || chunk[stop] !== CR || chunk[stop + 1] !== LF) break;
      this.#scanned += stop + CRLF_LENGTH - start;
      this.#readNumber(chunk[start]);
      // Nor does a string that the chunk holds whole.
      const first = stop + CRLF_LENGTH;
      const last = first + this.#size;
      if (this.#size === NONE || last > end || lines.bytes !== chunk) continue;
      this.#scanned += last + CRLF_LENGTH - first;
      this.#readString(buffer, first, last);
    }
    this.#passScanned();
  }

  #passScanned() {
    if (this.#scanned > 0) this.#lines.take(this.#scanned);
    this.#scanned = 0;
  }

  /** A line that `scanNumber` has read. */
  #readNumber(type) {
    if (this.#open?.kind === "$") this.#check(type === SEMICOLON, "a streamed string is broken off");
    if (type === COLON) this.#emit(int.isSafe ? int.value : int.toBigInt());
    else if (type === COMMA) this.#emit(float.value);
    else this.#readSize(type, int.value | 0);
  }

  /** The size that starts a string or an aggregate. */
  #readSize(type, size) {
    const kind = String.fromCharCode(type);
    if (IS_AGGREGATE[type]) return this.#begin(kind, HAS_PAIRS[type] ? 2 * size : size);
    if (kind === ";") this.#check(this.#open?.kind === "$", "a part stands outside a streamed string");
    if (kind === ";" && size === 0) return this.#close();
    this.#check(size + CRLF_LENGTH <= MAX_LENGTH, "a string is too long");
    this.#kind = kind;
    this.#size = size;
  }

  /** Any other line. */
  #readLine(bytes, start, end) {
    this.#check(this.#open?.kind !== "$", "a streamed string is broken off");
    const kind = String.fromCharCode(bytes[start]);
    const text = bytes.toString("utf8", start + 1, end);
    this.#check(!text.includes("\r"), "a value does not end in CRLF");
    if (kind === "+") return this.#emit(text);
    if (kind === "-") return this.#emit(new Error(text));
    const line = kind + text;
    if (line === "#t" || line === "#f") return this.#emit(text === "t");
    if (line === "_" || line === "$-1" || line === "*-1") return this.#emit(null);
    if (/^\([+-]?\d+$/.test(line)) return this.#emit(BigInt(text));
    // Before Redis 7.2, a NaN is whatever the C library prints.
    if (/^,[+-]?nan(\(\w*\))?$/i.test(line)) return this.#emit(NaN);
    if (
      /^,([+-]?inf|\+\d.*)$/.test(line) &&
      scanFloat(float, bytes, 64, start + 1, end) === Ok &&
      float.end === end
    )
      return this.#emit(float.value);
    if (/^[$*~%]\?$/.test(line)) return this.#begin(kind, Infinity);
    this.#check(line === "." && this.#open?.size === Infinity, `${JSON.stringify(line)} is not valid`);
    this.#close();
  }

  #readString(bytes, start, end) {
    const kind = this.#kind;
    this.#size = NONE;
    this.#check(bytes[end] === CR && bytes[end + 1] === LF, "a value does not end in CRLF");
    if (kind === "!") return this.#emit(new Error(bytes.toString("utf8", start, end)));
    if (kind === "=") {
      const text = start + "txt:".length;
      this.#check(text <= end && bytes[text - 1] === COLON, "a verbatim string has no format");
      return this.#emit(bytes.toString("utf8", text, end));
    }
    const keepsBytes = this.#binary || kind === ";";
    this.#emit(keepsBytes ? Buffer.from(bytes.subarray(start, end)) : bytes.toString("utf8", start, end));
  }

  #begin(kind, size) {
    this.#open = { kind, size, items: kind === ">" ? new Push() : [], outer: this.#open };
    if (size === 0) this.#close();
  }

  #emit(value) {
    if (this.#open === null) this.#onReply(value);
    else if (this.#open.items.push(value) === this.#open.size) this.#close();
  }

  #close() {
    const { kind, items, outer } = this.#open;
    this.#check(kind !== "%" || items.length % 2 === 0, "a streamed map lacks its last value");
    this.#open = outer;
    if (kind === ">") this.#deliverPush(items);
    else if (kind === "$") this.#emit(this.#binary ? Buffer.concat(items) : Buffer.concat(items).toString());
    else if (kind === "%")
      this.#emit(new Map(items.flatMap((key, i) => (i % 2 ? [] : [[key, items[i + 1]]]))));
    else if (kind !== "|") this.#emit(items); // Attributes are dropped.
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

  #check(holds, what) {
    if (holds) return;
    this.#failure = new Error(`RESP: ${what}`);
    throw this.#failure;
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
