// A streaming decoder for InfluxDB's line protocol. Once it has seen the names, it allocates nothing.
//
//   weather,city=New\ York temp=21.5,gusts=3i,note="say \"hi\"",dry=T 1700000000000000001
//   measurement,tag=value... field=value,... time
//
// As the protocol's reference says, a line feed always ends a point, so a string cannot hold one. Tag values are
// interned like names. If they are unbounded, as ids are, call `names.clear()` now and then, and drop the ids that you kept.

import {
  atoi,
  BoolResult,
  ErrRange,
  ErrSyntax,
  FloatResult,
  Interner,
  IntResult,
  LineSplitter,
  Ok,
  parseBool,
  parseUint,
  scanFloat,
} from "byteconv";

const [TAB, SPACE, QUOTE, HASH, COMMA, EQUALS, BACKSLASH, I, U, NINE] = Buffer.from('\t "#,=\\iu9');
const MAX_LINE = 65536;
/** In place of a position: the line is malformed. */
const BAD = -1;

/** The bytes that end a name, unless a backslash is before them. */
const stopsAt = (stops) => new Uint8Array(256).map((_, byte) => stops.includes(byte));
const [MEASUREMENT_STOPS, KEY_STOPS] = [stopsAt([COMMA, SPACE]), stopsAt([COMMA, SPACE, EQUALS])];

class Field {
  key = 0;
  /** "float", "int", "uint", "bool" or "string". It says which of the others holds the value. */
  type = "float";
  float = new FloatResult();
  int = new IntResult();
  bool = new BoolResult();
  /** A string's range in the point's `text`. */
  start = 0;
  end = 0;
}

/** One object serves every line. Its names and tag values are ids, which `names.text` turns into strings. */
class Point {
  names = new Interner();
  measurement = 0;
  /** A key and a value for each tag. */
  tags = [];
  tagCount = 0;
  fields = [];
  fieldCount = 0;
  time = new IntResult();
  hasTime = false;
  text = Buffer.alloc(MAX_LINE);
}

export class LineProtocolDecoder {
  #lines = new LineSplitter({ maxLineLength: MAX_LINE });
  #lineNumber = 0;
  #point = new Point();
  /** The id of the last name, and the bytes of the point's `text` that are in use. */
  #id = 0;
  #used = 0;
  /** Whether new names are added, and whether the line has one that has no id. */
  #isAdding = false;
  #lacksId = false;

  /**
   * `onPoint` gets each point, which is valid until it returns. `onBadLine` gets a line's number, and `ErrSyntax`, or
   * `ErrRange` if the line is too long or the names are full.
   */
  constructor(onPoint, onBadLine) {
    this.onPoint = onPoint;
    this.onBadLine = onBadLine;
  }

  write(chunk) {
    if (this.#lines.push(chunk) !== Ok)
      throw new TypeError("Write bytes, and none after end() or a callback's error");
    this.#drain();
  }

  end() {
    this.#lines.finish();
    this.#drain();
  }

  #drain() {
    const lines = this.#lines;
    while (lines.next()) {
      this.#lineNumber++;
      const { bytes, end } = lines;
      const start = skipBlanks(bytes, lines.start, end);
      if (lines.code === Ok && (start === end || bytes[start] === HASH)) continue;
      const code = lines.code === Ok ? this.#decode(bytes, start, end) : lines.code;
      if (code === Ok) this.onPoint(this.#point);
      else this.onBadLine(this.#lineNumber, code);
    }
  }

  /** A line with new names is read twice, so that only a good line takes room for them. */
  #decode(bytes, start, end) {
    this.#isAdding = this.#lacksId = false;
    if (!this.#readPoint(bytes, start, end)) return ErrSyntax;
    if (!this.#lacksId) return Ok;
    this.#isAdding = true;
    this.#lacksId = false;
    this.#readPoint(bytes, start, end);
    return this.#lacksId ? ErrRange : Ok;
  }

  #lookUp(bytes, start, end) {
    const { names } = this.#point;
    this.#id = this.#isAdding ? names.intern(bytes, start, end) : names.find(bytes, start, end);
    if (this.#id < 0) this.#lacksId = true;
  }

  #readPoint(bytes, start, end) {
    const point = this.#point;
    point.tagCount = point.fieldCount = this.#used = 0;
    let pos = this.#readName(bytes, start, end, MEASUREMENT_STOPS);
    point.measurement = this.#id;
    while (pos !== BAD && bytes[pos] === COMMA) {
      pos = this.#readName(bytes, pos + 1, end, KEY_STOPS);
      if (pos === BAD || bytes[pos] !== EQUALS) return false;
      point.tags[2 * point.tagCount] = this.#id;
      pos = this.#readName(bytes, pos + 1, end, KEY_STOPS);
      point.tags[2 * point.tagCount++ + 1] = this.#id;
    }
    if (pos === BAD || bytes[pos] !== SPACE) return false;

    pos = skipBlanks(bytes, pos, end) - 1;
    do {
      pos = this.#readName(bytes, pos + 1, end, KEY_STOPS);
      if (pos === BAD || bytes[pos] !== EQUALS || pos + 1 === end) return false;
      if (point.fieldCount === point.fields.length) point.fields.push(new Field());
      const field = point.fields[point.fieldCount++];
      field.key = this.#id;
      pos =
        bytes[pos + 1] === QUOTE
          ? this.#readString(field, bytes, pos + 2, end)
          : readValue(field, bytes, pos + 1, end);
      if (pos === BAD) return false;
    } while (pos < end && bytes[pos] === COMMA);
    if (pos < end && bytes[pos] !== SPACE) return false;

    let last = end;
    while (last > pos && bytes[last - 1] === SPACE) last--;
    point.hasTime = last > pos;
    return !point.hasTime || atoi(point.time, bytes, skipBlanks(bytes, pos, last), last) === Ok;
  }

  /** Finds the id of a name, and returns the position of the byte that ends it. */
  #readName(bytes, start, end, stops) {
    let pos = start;
    while (pos < end && stops[bytes[pos]] === 0) pos++;
    if (pos === start || pos === end) return BAD;
    if (bytes[pos - 1] === BACKSLASH) return this.#readEscapedName(bytes, start, end, stops);
    this.#lookUp(bytes, start, pos);
    return pos;
  }

  #readEscapedName(bytes, start, end, stops) {
    const { text } = this.#point;
    let out = this.#used;
    let pos = start;
    for (; pos < end && stops[bytes[pos]] === 0; pos++) {
      if (bytes[pos] === BACKSLASH && pos + 1 < end && stops[bytes[pos + 1]] === 1) pos++;
      text[out++] = bytes[pos];
    }
    this.#lookUp(text, this.#used, out);
    return pos === end ? BAD : pos;
  }

  /** Only a quote and a backslash are escaped. Any other backslash is itself. */
  #readString(field, bytes, start, end) {
    const { text } = this.#point;
    let out = this.#used;
    let pos = start;
    for (; pos < end && bytes[pos] !== QUOTE; pos++) {
      if (
        bytes[pos] === BACKSLASH &&
        pos + 1 < end &&
        (bytes[pos + 1] === QUOTE || bytes[pos + 1] === BACKSLASH)
      )
        pos++;
      text[out++] = bytes[pos];
    }
    field.type = "string";
    field.start = this.#used;
    field.end = this.#used = out;
    return pos < end ? pos + 1 : BAD;
  }
}

/** Reads a bool or a number, and returns the position after it. */
function readValue(field, bytes, start, end) {
  let stop = start;
  while (stop < end && bytes[stop] !== COMMA && bytes[stop] !== SPACE) stop++;
  let isGood;
  if (bytes[start] > NINE) {
    field.type = "bool";
    isGood = parseBool(field.bool, bytes, start, stop) === Ok;
  } else if (bytes[stop - 1] === I) {
    field.type = "int";
    isGood = atoi(field.int, bytes, start, stop - 1) === Ok;
  } else if (bytes[stop - 1] === U) {
    field.type = "uint";
    isGood = parseUint(field.int, bytes, 10, 64, start, stop - 1) === Ok;
  } else {
    // `parseFloat` would take hex and underscores too. The protocol has no infinity.
    const { float } = field;
    field.type = "float";
    isGood =
      scanFloat(float, bytes, 64, start, stop) === Ok && float.end === stop && Number.isFinite(float.value);
  }
  return isGood ? stop : BAD;
}

function skipBlanks(bytes, start, end) {
  let pos = start;
  while (pos < end && (bytes[pos] === SPACE || bytes[pos] === TAB)) pos++;
  return pos;
}
