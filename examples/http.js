// A streaming decoder for HTTP/1.1 responses, by the grammar of RFC 9112. A body passes through with no copy.

import { ByteReader, errorMessage, IntResult, Ok, scanUint } from "byteconv";

const [SPACE, TAB, COLON, CR, LF] = Buffer.from(" \t:\r\n");
/** A line's text has none of these. */
const LINE_END = "\r\n\0";
/** The ASCII characters that a field's name cannot have. */
const NO_TOKEN = `${String.fromCharCode(...Array(33).keys())}"(),/:;<=>?@[\\]{}\x7f`;
const NO_BYTES = new Uint8Array(0);

const number = new IntResult();

const isBlank = (byte) => byte === SPACE || byte === TAB;

export class ResponseDecoder {
  #handlers;
  /** The limit on a head, and on trailers, is the reader's default of 64 KiB. */
  #reader = new ByteReader();
  /** The method that reads the part of a response that comes next. */
  #readPart = this.#readHead;
  #isChunked = false;
  #isDraining = false;
  /** The bytes that are still to come of a body or of its chunk. It is `Infinity` if the connection's end will tell. */
  #left = 0;

  /**
   * - `onHead({ version, status, reason, headers })` gets names and values in turn, as in Node's `rawHeaders`. It
   *   returns true if the request was HEAD, whose response has no body, whatever its headers say.
   * - `onBody(bytes, start, end)` gets a piece of the body, which lasts until it returns.
   * - `onEnd(trailers)` ends each response, also an interim one such as `100 Continue`.
   */
  constructor({ onHead = () => {}, onBody = () => {}, onEnd = () => {} }) {
    this.#handlers = { onHead, onBody, onEnd };
  }

  /** Takes a chunk that may split anywhere. It throws if the bytes are not HTTP. */
  write(chunk) {
    if (this.#reader.push(chunk) !== Ok)
      throw new TypeError("HTTP: a chunk must be bytes, and come before the end");
    this.#drain();
  }

  /** Marks the end of the connection. It throws if a response is cut off. */
  end() {
    this.#reader.finish();
    this.#drain();
    if (this.#left === Infinity) this.#endResponse([]);
    if (this.#readPart !== this.#readHead) throw new Error("HTTP: the response is cut off");
  }

  #drain() {
    const reader = this.#reader;
    // What a handler writes is read after it returns. An empty chunk makes the reader copy what it has not read.
    if (this.#isDraining) return reader.push(NO_BYTES);
    this.#isDraining = true;
    try {
      while (reader.next()) this.#readPart(reader);
    } catch (error) {
      reader.push(NO_BYTES);
      throw error;
    } finally {
      this.#isDraining = false;
    }
    if (reader.code !== Ok) throw new Error(`HTTP: ${errorMessage(reader.code)} at byte ${reader.offset}`);
  }

  #readHead(reader) {
    reader.expect("HTTP/1.");
    const version = reader.skip("1") ? "1.1" : reader.expect("0") && "1.0";
    reader.expect(SPACE);
    const status = reader.int(3);
    if (status < 100) reader.fail();
    const reason = reader.skip(SPACE) && reader.until(LINE_END) ? reader.text() : "";
    reader.crlf();
    const headers = readFields(reader);
    const { isChunked, length } = framingOf(reader, headers);
    if (!reader.ok) return;

    // After 101 the connection has another protocol, which is passed on as a body with no end.
    const isEmpty = (status < 200 && status !== 101) || status === 204 || status === 304;
    this.#isChunked = isChunked && status !== 101;
    this.#left = status === 101 ? Infinity : isChunked ? 0 : length;
    this.#readPart = this.#isChunked ? this.#readChunkSize : this.#readBody;
    let hasNoBody = isEmpty || (length === 0 && status !== 101);
    try {
      hasNoBody = this.#handlers.onHead({ version, status, reason, headers }) === true || hasNoBody;
    } finally {
      if (hasNoBody) this.#endResponse([]);
    }
  }

  #readChunkSize(reader) {
    reader.accept(scanUint(number, reader.bytes, 16, 53, reader.pos, reader.limit), number);
    const size = number.value;
    if (reader.skip(";")) reader.until(LINE_END); // Extensions are dropped.
    if (!reader.crlf()) return;
    this.#left = size;
    this.#readPart = size > 0 ? this.#readBody : this.#readTrailers;
  }

  #readBody(reader) {
    this.#left -= reader.takeUpTo(this.#left);
    const isLast = this.#left === 0 && !this.#isChunked;
    if (this.#left === 0) this.#readPart = this.#readChunkEnd;
    try {
      this.#handlers.onBody(reader.bytes, reader.start, reader.end);
    } finally {
      if (isLast) this.#endResponse([]);
    }
  }

  #readChunkEnd(reader) {
    if (reader.crlf()) this.#readPart = this.#readChunkSize;
  }

  #readTrailers(reader) {
    const trailers = readFields(reader);
    if (reader.ok) this.#endResponse(trailers);
  }

  #endResponse(trailers) {
    this.#left = 0;
    this.#readPart = this.#readHead;
    this.#handlers.onEnd(trailers);
  }
}

/** Where each name and value starts and ends, from the start of the fields. */
const bounds = [];

/** Reads headers or trailers, and the empty line after them. */
function readFields(reader) {
  const { bytes, pos: first } = reader;
  let count = 0;
  while (reader.ok && !reader.skip(CR)) {
    reader.until(NO_TOKEN);
    if (reader.start === reader.end) reader.fail();
    bounds[count++] = reader.start - first;
    bounds[count++] = reader.end - first;
    reader.expect(COLON);
    while (isBlank(reader.peek())) reader.byte();
    reader.until(LINE_END);
    let { start, end } = reader;
    while (end > start && isBlank(bytes[end - 1])) end--;
    bounds[count++] = start - first;
    bounds[count++] = end - first;
    reader.crlf();
  }
  if (!reader.expect(LF) || count === 0) return [];
  // One string that is then sliced costs less than a string for each field. Each byte is a character, as in Node.
  const text = Buffer.from(bytes.buffer, bytes.byteOffset + first, reader.pos - first).toString("latin1");
  const fields = new Array(count / 2);
  for (let i = 0; i < fields.length; i++) fields[i] = text.slice(bounds[2 * i], bounds[2 * i + 1]);
  return fields;
}

const isNamed = (name, lowerCase) => name.length === lowerCase.length && name.toLowerCase() === lowerCase;

/** How the end of the body is told. Two answers are refused, since a proxy may have believed the other one. */
function framingOf(reader, headers) {
  let length = Infinity;
  let codings;
  for (let i = 0; i < headers.length; i += 2) {
    if (isNamed(headers[i], "transfer-encoding")) codings = headers[i + 1];
    if (!isNamed(headers[i], "content-length")) continue;
    if (length !== Infinity || !/^\d{1,15}$/.test(headers[i + 1])) reader.fail();
    length = Number(headers[i + 1]);
  }
  if (codings !== undefined && length !== Infinity) reader.fail();
  return { isChunked: codings !== undefined && /(^|,)[ \t]*chunked$/i.test(codings), length };
}
