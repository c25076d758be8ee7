// A streaming decoder for what a Postgres server sends, in version 3 of its protocol. A row's numbers and times
// are read from their text with no string.

import {
  ByteReader,
  errorMessage,
  FloatResult,
  IntResult,
  Ok,
  parseFloat,
  parseInt,
  parseTime,
  SqlTime,
  TimeResult,
  textOf,
} from "byteconv";

/** The server's own limit on a message. */
const MAX_MESSAGE = 2 ** 30 - 1;
/** The most milliseconds that a `Date` holds. */
const LAST_DATE = 8.64e15;
const NULL_LENGTH = -1;
const BINARY_FORMAT = 1;
const NO_BYTES = new Uint8Array(0);
const [DATA_ROW, TRUE] = Buffer.from("Dt");

const [int, float, time] = [new IntResult(), new FloatResult(), new TimeResult()];

// Each of these gives a cell's value. A text that has no such value, as the time `infinity` has none, stays text.

function toInteger(bytes, start, end) {
  if (parseInt(int, bytes, 10, 64, start, end) !== Ok) return textOf(bytes, start, end);
  return int.isSafe ? int.value : int.toBigInt();
}

const toFloat = (bytes, start, end) =>
  parseFloat(float, bytes, 64, start, end) === Ok ? float.value : textOf(bytes, start, end);

/** A `Date` has milliseconds, so it drops the microseconds. A time with no offset is read as UTC. */
function toDate(bytes, start, end) {
  const fits = parseTime(time, bytes, SqlTime, start, end) === Ok && Math.abs(time.millis) <= LAST_DATE;
  return fits ? new Date(time.millis) : textOf(bytes, start, end);
}

const toBoolean = (bytes, start, end) => start < end && bytes[start] === TRUE;
const toBuffer = (bytes, start, end) => Buffer.from(bytes.subarray(start, end));

/** By the ids in the catalog `pg_type`. Any other type is text. */
const CONVERTERS = new Map([
  [16, toBoolean],
  [20, toInteger], // bigint
  [21, toInteger], // smallint
  [23, toInteger], // integer
  [26, toInteger], // oid
  [700, toFloat], // real
  [701, toFloat], // double precision
  [1114, toDate], // timestamp
  [1184, toDate], // timestamp with time zone
]);

const int16At = (bytes, at) => (bytes[at] << 8) | bytes[at + 1];
const int32At = (bytes, at) => (int16At(bytes, at) << 16) | int16At(bytes, at + 2);

const readInt16 = (reader) => (reader.take(2) ? int16At(reader.bytes, reader.start) : 0);
const readInt32 = (reader) => (reader.take(4) ? int32At(reader.bytes, reader.start) : 0);
const readString = (reader) => (reader.until(0) && reader.expect(0) ? reader.text() : "");

export class PostgresDecoder {
  #onRow;
  #onMessage;
  /** Finds each message's end by its length. */
  #reader = new ByteReader({ maxCount: MAX_MESSAGE });
  /** Reads the inside of one whole message, and so cannot pass its end. */
  #body = new ByteReader({ maxCount: MAX_MESSAGE, maxLength: MAX_MESSAGE });
  /** One for each column of the latest `RowDescription`. */
  #converters = [];

  /**
   * `onRow` gets the values of each `DataRow` as an array. `onMessage` gets each other message as an object, whose
   * `type` is the protocol's letter for it. One that is not decoded here has its bytes as `body`.
   */
  constructor(onRow, onMessage = () => {}) {
    this.#onRow = onRow;
    this.#onMessage = onMessage;
  }

  /** Takes a chunk that may split anywhere. It throws if the bytes are not such messages. */
  write(chunk) {
    const reader = this.#reader;
    if (reader.push(chunk) !== Ok) throw new TypeError("Postgres: a chunk must be bytes");
    try {
      while (reader.next()) this.#read(reader);
    } catch (error) {
      reader.push(NO_BYTES); // The reader copies what is left, so the caller may reuse the chunk.
      throw error;
    }
    if (reader.code !== Ok)
      throw new Error(`Postgres: ${errorMessage(reader.code)} at byte ${reader.offset}`);
  }

  #read(reader) {
    const type = reader.byte();
    if (!reader.take(readInt32(reader) - 4)) return; // The length counts its own bytes.
    const value =
      type === DATA_ROW ? this.#rowOf(reader) : this.#messageOf(reader, String.fromCharCode(type));
    if (value === undefined) reader.fail();
    else if (type === DATA_ROW) this.#onRow(value);
    else this.#onMessage(value);
  }

  /** A count, and then each cell's length and text. Rows are read in place, which is a fifth faster than by `#body`. */
  #rowOf({ bytes, start, end }) {
    const converters = this.#converters;
    if (start + 2 > end || int16At(bytes, start) !== converters.length) return undefined;
    const row = new Array(converters.length);
    let pos = start + 2;
    for (let i = 0; i < row.length; i++) {
      if (pos + 4 > end) return undefined;
      const length = int32At(bytes, pos);
      const cell = pos + 4;
      pos = cell + Math.max(length, 0);
      if (length < NULL_LENGTH || pos > end) return undefined;
      row[i] = length === NULL_LENGTH ? null : converters[i](bytes, cell, pos);
    }
    return pos === end ? row : undefined;
  }

  #messageOf({ bytes, start, end }, type) {
    if (!"TCSAZEN".includes(type)) return { type, body: toBuffer(bytes, start, end) };
    const body = this.#body;
    body.reset(bytes, start, end);
    body.next();
    const message = this.#readBody(body, type);
    return body.ok && body.pos === end ? message : undefined;
  }

  #readBody(body, type) {
    switch (type) {
      case "T":
        return { type, columns: this.#readColumns(body) };
      case "C":
        return { type, tag: readString(body) };
      case "S":
        return { type, name: readString(body), value: readString(body) };
      case "A":
        return { type, processId: readInt32(body), channel: readString(body), payload: readString(body) };
      case "Z":
        return { type, status: String.fromCharCode(body.byte()) };
      default: {
        // An error or a notice. Among its fields, `C` is the code and `M` the message.
        const fields = {};
        while (body.ok && !body.skip(0)) fields[String.fromCharCode(body.byte())] = readString(body);
        return { type, fields };
      }
    }
  }

  #readColumns(body) {
    const columns = Array.from({ length: readInt16(body) }, () => {
      const name = readString(body);
      body.take(6); // The table's id, and the column's number in it.
      const typeId = readInt32(body);
      body.take(6); // The type's size and modifier.
      return { name, typeId, isBinary: readInt16(body) === BINARY_FORMAT };
    });
    this.#converters = columns.map(({ typeId, isBinary }) =>
      isBinary ? toBuffer : (CONVERTERS.get(typeId) ?? textOf),
    );
    return columns;
  }
}

function encodeMessage(type, body) {
  const length = Buffer.alloc(4);
  length.writeInt32BE(4 + body.length);
  return Buffer.concat([Buffer.from(type), length, body]);
}

/** A client's first message, which has no type, and starts with the version 3.0. Passwords are left to you. */
export function encodeStartup({ user, database }) {
  const settings = ["user", user, "database", database, "client_encoding", "UTF8", "DateStyle", "ISO"];
  return encodeMessage("", Buffer.from(`\0\x03\0\0${settings.join("\0")}\0\0`));
}

export const encodeQuery = (sql) => encodeMessage("Q", Buffer.from(`${sql}\0`));
