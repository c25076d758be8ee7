// A streaming decoder and an encoder for FIX 4.4. Once warm, neither allocates. With | for the byte 1, a message is:
//
//   8=FIX.4.4|9=5|35=0|10=163|
//   version, the length of the body, the body's fields, and the sum of all the bytes before "10="
//
// Sessions, sequence numbers and the meaning of the fields are left to the caller.

import {
  appendBytes,
  appendFixed,
  appendInt,
  appendText,
  appendTime,
  atoi,
  ErrRange,
  ErrSyntax,
  findByte,
  IntResult,
  LineSplitter,
  Ok,
  parseFixed,
  parseTime,
  parseUint,
  TimeLayout,
} from "byteconv";

const [SOH, EQUALS, ZERO] = Buffer.from("\x01=0");
const [VERSION, LENGTH_TAG, CHECKSUM_TAG] = ["8=FIX.4.4", "9=", "10="].map((text) => Buffer.from(text));
const MESSAGE_TYPE = 35;
const CHECKSUM_DIGITS = 3;
/** A checksum is the low byte of a sum. */
const LOW_BYTE = 0xff;
const TRAILER_LENGTH = CHECKSUM_TAG.length + CHECKSUM_DIGITS + 1;
const MAX_TAG = 99999999;

/** A price is an integer with this many decimal places: 1.5 is 150000000. */
export const PRICE_SCALE = 8;
/** FIX 4.4 has milliseconds or none. Many peers send more places, so any number is read. */
const [READ_TIME, WRITE_TIME] = [new TimeLayout("%Y%m%d-%T%.f"), new TimeLayout("%Y%m%d-%T.%3f")];

/** A data field may hold any byte, so the field before it gives its length. This maps a length's tag to its data's. */
const DATA_TAGS = new Uint16Array(622);
for (const tag of [90, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445, 618, 621])
  DATA_TAGS[tag] = tag + 1;
DATA_TAGS[93] = 89;
const dataTagAfter = (tag) => (tag < DATA_TAGS.length ? DATA_TAGS[tag] : 0);

const int = new IntResult();

function sumOf(bytes, start, end) {
  let sum = 0;
  for (let i = start; i < end; i++) sum = (sum + bytes[i]) | 0;
  return sum;
}

function startsWith(bytes, start, end, prefix) {
  if (end - start < prefix.length) return false;
  for (let i = 0; i < prefix.length; i++) if (bytes[start + i] !== prefix[i]) return false;
  return true;
}

const VERSION_SUM = sumOf(VERSION, 0, VERSION.length) + SOH;

/** The fields of a body, in their order, as ranges of `bytes`. One object serves every message. */
class Message {
  bytes = new Uint8Array(0);
  count = 0;
  tags = [];
  starts = [];
  ends = [];

  /** The index of the first field with this tag, or -1. To go through a repeating group, pass `from`. */
  find(tag, from = 0) {
    for (let i = from; i < this.count; i++) if (this.tags[i] === tag) return i;
    return -1;
  }

  #has(i) {
    return i >= 0 && i < this.count;
  }

  // Each of these reads the field at an index, and returns an error code. An index with no field is ErrSyntax.

  int(out, i) {
    return this.#has(i) ? atoi(out, this.bytes, this.starts[i], this.ends[i]) : ErrSyntax;
  }

  price(out, i) {
    return this.#has(i) ? parseFixed(out, this.bytes, PRICE_SCALE, this.starts[i], this.ends[i]) : ErrSyntax;
  }

  time(out, i) {
    return this.#has(i) ? parseTime(out, this.bytes, READ_TIME, this.starts[i], this.ends[i]) : ErrSyntax;
  }
}

/** What a decoder reads next. After a bad message it is lost, and passes over fields until one ends in the version. */
const [AT_VERSION, AT_LENGTH, AT_BODY, LOST] = [0, 1, 2, 3];

export class FixDecoder {
  #lines;
  #maxBodyLength;
  #message = new Message();
  #state = AT_VERSION;
  #bodyLength = 0;
  #headerSum = 0;

  /**
   * `onMessage` gets each message, which is valid until it returns. `onBadMessage` gets "version", "length",
   * "checksum" or "field", and decoding goes on with the next message. Neither may throw.
   */
  constructor(onMessage, onBadMessage, { maxBodyLength = 65536 } = {}) {
    this.onMessage = onMessage;
    this.onBadMessage = onBadMessage;
    this.#maxBodyLength = maxBodyLength;
    this.#lines = new LineSplitter({ maxLineLength: maxBodyLength + TRAILER_LENGTH });
  }

  /** Takes a chunk that may split anywhere. */
  write(chunk) {
    const lines = this.#lines;
    if (lines.push(chunk) !== Ok) throw new Error("FIX: a chunk is not bytes, or a callback has thrown");
    while (this.#state === AT_BODY ? lines.take(this.#bodyLength + TRAILER_LENGTH) : lines.next(SOH)) {
      const { bytes, start, end } = lines;
      if (this.#state === AT_BODY) this.#readBody(bytes, start, end);
      else if (this.#state === AT_LENGTH) this.#readLength(bytes, start, end);
      else this.#readVersion(bytes, start, end);
    }
  }

  /** Junk before a message, such as a log's line end, is reported. The message is still read. */
  #readVersion(bytes, start, end) {
    const first = Math.max(end - VERSION.length, start);
    const isVersion = startsWith(bytes, first, end, VERSION);
    if (this.#state !== LOST && (!isVersion || first > start)) this.#refuse("version");
    if (isVersion) this.#state = AT_LENGTH;
  }

  #readLength(bytes, start, end) {
    const isLength =
      startsWith(bytes, start, end, LENGTH_TAG) &&
      parseUint(int, bytes, 10, 30, start + LENGTH_TAG.length, end) === Ok;
    if (!isLength || int.value === 0 || int.value > this.#maxBodyLength) return this.#refuse("length");
    this.#bodyLength = int.value | 0;
    this.#headerSum = VERSION_SUM + sumOf(bytes, start, end) + SOH;
    this.#state = AT_BODY;
  }

  #readBody(bytes, start, end) {
    const trailer = end - TRAILER_LENGTH;
    if (
      bytes[trailer - 1] !== SOH ||
      !startsWith(bytes, trailer, end, CHECKSUM_TAG) ||
      bytes[end - 1] !== SOH
    )
      return this.#refuse("length");
    const sum = (this.#headerSum + sumOf(bytes, start, trailer)) & LOW_BYTE;
    if (parseUint(int, bytes, 10, 8, trailer + CHECKSUM_TAG.length, end - 1) !== Ok || int.value !== sum)
      return this.#refuse("checksum");
    if (!splitFields(this.#message, bytes, start, trailer)) return this.#refuse("field");
    this.#state = AT_VERSION;
    this.onMessage(this.#message);
  }

  #refuse(reason) {
    this.#state = LOST;
    this.onBadMessage(reason);
  }
}

/** Lists the fields of a body, and returns whether all are well formed. Its last byte is a separator, which stops each search. */
function splitFields(message, bytes, start, end) {
  const { tags, starts, ends } = message;
  let count = 0;
  let dataTag = 0;
  let dataLength = 0;
  for (let pos = start; pos < end; count++) {
    let tag = 0;
    for (; bytes[pos] >= ZERO && bytes[pos] <= ZERO + 9 && tag <= MAX_TAG; pos++)
      tag = 10 * tag + bytes[pos] - ZERO;
    if (tag === 0 || bytes[pos++] !== EQUALS || (dataTag !== 0 && tag !== dataTag)) return false;
    const stop = dataTag === 0 ? findByte(bytes, SOH, pos, end) : pos + dataLength;
    if (stop === pos || stop >= end || bytes[stop] !== SOH) return false;
    dataTag = dataTagAfter(tag);
    if (dataTag !== 0) {
      if (parseUint(int, bytes, 10, 30, pos, stop) !== Ok) return false;
      dataLength = int.value | 0;
    }
    tags[count] = tag;
    starts[count] = pos;
    ends[count] = stop;
    pos = stop + 1;
  }
  message.bytes = bytes;
  message.count = count;
  return dataTag === 0 && tags[0] === MESSAGE_TYPE;
}

/** Most bodies have a length of three digits. Any other is moved once its length is known. */
const USUAL_DIGITS = 3;

/** Like a formatter, it passes a failure on. */
function appendByte(dst, pos, byte) {
  if (pos < 0) return pos;
  if (pos >= dst.length) return -ErrRange;
  dst[pos] = byte;
  return pos + 1;
}

/** Writes one message at a time: `encoder.begin(dst, 0, "D").text(55, "IBM").price(44, price).end()`. */
export class FixEncoder {
  #dst = new Uint8Array(0);
  #start = 0;
  #body = 0;
  /** Negative after a failure, which every later call passes on. */
  #pos = -ErrSyntax;

  begin(dst, pos, type) {
    this.#dst = dst;
    this.#start = pos;
    const length = appendBytes(dst, appendByte(dst, appendBytes(dst, pos, VERSION), SOH), LENGTH_TAG);
    this.#body = this.#pos = length < 0 ? length : length + USUAL_DIGITS + 1;
    return this.text(MESSAGE_TYPE, type);
  }

  /** Text that is empty or holds the separator is ErrSyntax. Send the latter as `data`. */
  text(tag, text) {
    const start = this.#open(tag);
    const end = appendText(this.#dst, start, text);
    return this.#close(
      end >= 0 && (end === start || findByte(this.#dst, SOH, start, end) < end) ? -ErrSyntax : end,
    );
  }

  int(tag, value) {
    return this.#close(appendInt(this.#dst, this.#open(tag), value));
  }

  price(tag, value) {
    return this.#close(appendFixed(this.#dst, this.#open(tag), value, PRICE_SCALE, 0));
  }

  /** `time` is epoch milliseconds, or a `TimeResult`. The engine may allocate the first to pass it. */
  time(tag, time) {
    return this.#close(appendTime(this.#dst, this.#open(tag), time, WRITE_TIME));
  }

  /** Writes a length and its data. `lengthTag` is the first one's tag, such as 95 for RawData. */
  data(lengthTag, bytes) {
    const tag = dataTagAfter(lengthTag);
    if (!tag || !bytes?.length) return this.#close(-ErrSyntax);
    this.int(lengthTag, bytes.length);
    return this.#close(appendBytes(this.#dst, this.#open(tag), bytes));
  }

  /** Adds the length and the checksum. It returns the position after the message, or the negated code of a failure. */
  end() {
    const dst = this.#dst;
    const bodyEnd = this.#pos;
    if (bodyEnd < 0) return bodyEnd;
    this.#pos = -ErrSyntax;
    const bodyLength = bodyEnd - this.#body;
    const lengthAt = this.#body - USUAL_DIGITS - 1;
    let digits = 1;
    for (let rest = bodyLength; rest >= 10; rest = (rest / 10) | 0) digits++;
    const trailer =
      digits === USUAL_DIGITS ? bodyEnd : appendBytes(dst, lengthAt + digits + 1, dst, this.#body, bodyEnd);
    if (trailer < 0) return trailer;
    appendByte(dst, appendInt(dst, lengthAt, bodyLength), SOH);
    const sum = sumOf(dst, this.#start, trailer) & LOW_BYTE;
    return appendByte(
      dst,
      appendInt(dst, appendBytes(dst, trailer, CHECKSUM_TAG), sum, 10, CHECKSUM_DIGITS),
      SOH,
    );
  }

  #open(tag) {
    if (!(tag >= 1 && tag <= MAX_TAG)) return -ErrSyntax;
    return appendByte(this.#dst, appendInt(this.#dst, this.#pos, tag), EQUALS);
  }

  #close(pos) {
    this.#pos = appendByte(this.#dst, pos, SOH);
    return this;
  }
}
