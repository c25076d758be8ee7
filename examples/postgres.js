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

const toBoolean = (bytes, start) => bytes[start] === TRUE;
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

function readInt16(reader) {
  if (!reader.take(2)) return 0;
  const { bytes, start } = reader;
  return (bytes[start] << 8) | bytes[start + 1];
}

function readInt32(reader) {
  if (!reader.take(4)) return 0;
  const { bytes, start } = reader;
  return (bytes[start] << 24) | (bytes[start + 1] << 16) | (bytes[start + 2] << 8) | bytes[start + 3];
}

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
   * `type` is the protocol's letter for it.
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
      while (reader.next()) this.#read(reader, this.#body);
    } catch (error) {
      reader.push(NO_BYTES); // The reader copies what is left, so the caller may reuse the chunk.
      throw error;
    }
    if (reader.code !== Ok)
      throw new Error(`Postgres: ${errorMessage(reader.code)} at byte ${reader.offset}`);
  }

  #read(reader, body) {
    const type = reader.byte();
    if (!reader.take(readInt32(reader) - 4)) return; // The length counts its own bytes.
    body.reset(reader.bytes, reader.start, reader.end);
    body.next();
    const value = type === DATA_ROW ? this.#readRow(body) : this.#readOther(body, String.fromCharCode(type));
    // Only a type that is passed on as bytes may have none.
    const isWhole =
      reader.start === reader.end ? value.body !== undefined : body.ok && body.pos === reader.end;
    if (!isWhole) reader.fail();
    else if (type === DATA_ROW) this.#onRow(value);
    else this.#onMessage(value);
  }

  #readRow(body) {
    const converters = this.#converters;
    if (readInt16(body) !== converters.length) body.fail();
    const row = new Array(converters.length);
    for (let i = 0; i < row.length; i++) {
      const length = readInt32(body);
      row[i] =
        length !== NULL_LENGTH && body.take(length) ? converters[i](body.bytes, body.start, body.end) : null;
    }
    return row;
  }

  #readOther(body, type) {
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
      case "E":
      case "N": {
        // An error or a notice. Among its fields, `C` is the code and `M` the message.
        const fields = {};
        while (body.ok && !body.skip(0)) fields[String.fromCharCode(body.byte())] = readString(body);
        return { type, fields };
      }
      default:
        body.takeUpTo(Infinity);
        return { type, body: toBuffer(body.bytes, body.start, body.end) };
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
