// The footer, which has the schema and says where each column of each row group is. The ids of the fields are those of
// parquet.thrift, in Apache Parquet's format.

import { asciiBytes } from "../ascii.js";
import { isFloat, isSigned, Type } from "../bulk/arrays.js";
import { encodeLong } from "../bulk/utf8.js";
import { arrowSchemaOf } from "./arrow-schema.js";
import { type Column, PRECISION, TimeUnit, unitOf } from "./columns.js";
import { Physical } from "./kernel/layout.js";
import { type Chunk, type Codec, type Encoded, Encoding } from "./pages.js";
import { Thrift, Wire } from "./thrift.js";

declare const VERSION: string;

const MAGIC = "PAR1";
const OPTIONAL = 1;
const DECIMAL_BYTES = 16;

/** The members of the union LogicalType. */
const enum Logical {
  String = 1,
  Decimal = 5,
  Date,
  Timestamp = 8,
  Integer = 10,
}

/** The older annotations, which some readers still need. The four sizes of an integer follow each other. */
const enum Converted {
  Utf8 = 0,
  Decimal = 5,
  Date,
  TimestampMillis = 9,
  TimestampMicros,
  Uint8,
  Int8 = 15,
}

/** The last fields of a SchemaElement, which say what a physical type stands for. */
function annotate(out: Thrift, column: Column): void {
  const { kind, storage, physical, scale, size, isLocal } = column;
  const logical = (member: Logical, write?: () => void) => out.struct(10, () => out.struct(member, write));
  if (physical === Physical.ByteArray) {
    out.int32(6, Converted.Utf8);
    logical(Logical.String);
  } else if (kind === "date") {
    out.int32(6, Converted.Date);
    logical(Logical.Date);
  } else if (kind === "fixed") {
    out.int32(6, Converted.Decimal).int32(7, scale).int32(8, PRECISION);
    logical(Logical.Decimal, () => out.int32(1, scale).int32(2, PRECISION));
  } else if (kind === "time") {
    const unit = unitOf(column);
    if (!isLocal && unit !== TimeUnit.Nanos)
      out.int32(6, unit === TimeUnit.Millis ? Converted.TimestampMillis : Converted.TimestampMicros);
    logical(Logical.Timestamp, () => out.bool(1, !isLocal).struct(2, () => out.struct(unit)));
  } else if (kind === "number" && !isFloat(storage) && storage !== Type.Int32 && storage !== Type.Int64) {
    const hasSign = isSigned(storage);
    out.int32(6, (hasSign ? Converted.Int8 : Converted.Uint8) + Math.log2(size));
    logical(Logical.Integer, () => out.int8(1, 8 * size).bool(2, hasSign));
  }
}

export class Footer {
  /** The bytes of the file so far. */
  private size = 0;
  private rows = 0;
  /** The RowGroup structs so far, and their count. */
  private readonly groups = new Thrift();
  private count = 0;
  private readonly names: readonly Uint8Array[];

  constructor(
    private readonly columns: readonly Column[],
    private readonly codec: Codec,
  ) {
    this.names = columns.map(({ key }) => encodeLong(key));
  }

  /** Makes a group the next of the file, and returns the bytes to write. */
  add({ rows, bytes, chunks }: Encoded): Uint8Array<ArrayBuffer>[] {
    const [out, start] = [this.groups, this.start()];
    const offset = this.size;
    out.fields(() => {
      out.list(1, Wire.Struct, chunks.length);
      for (const [n, chunk] of chunks.entries()) {
        out.fields(() => out.int64(2, 0).struct(3, () => this.describeChunk(chunk, n, rows)));
        this.size += chunk.size;
      }
      out.int64(
        2,
        chunks.reduce((sum, { plainSize }) => sum + plainSize, 0),
      );
      out.int64(3, rows).int64(5, offset).int64(6, bytes.length);
    });
    this.rows += rows;
    this.count++;
    return [...start, bytes];
  }

  /** The rest of the file: a FileMetaData, its length and the magic word. */
  end(): Uint8Array<ArrayBuffer>[] {
    const { columns, groups } = this;
    const out = new Thrift();
    out.fields(() => {
      out.int32(1, 1).list(2, Wire.Struct, columns.length + 1);
      out.fields(() => out.binary(4, "schema").int32(5, columns.length));
      for (const [n, column] of columns.entries()) {
        out.fields(() => {
          out.int32(1, column.physical);
          if (column.physical === Physical.FixedLength) out.int32(2, DECIMAL_BYTES);
          annotate(out.int32(3, OPTIONAL).binary(4, this.names[n]), column);
        });
      }
      out.int64(3, this.rows).list(4, Wire.Struct, this.count).raw(groups.written);
      out
        .list(5, Wire.Struct, 1)
        .fields(() => out.binary(1, "ARROW:schema").binary(2, arrowSchemaOf(columns)));
      out.binary(6, `byteconv version ${VERSION}`);
      // Each column's bounds are in the order of its type. Readers ignore them unless this says so.
      out.list(7, Wire.Struct, columns.length);
      for (const _ of columns) out.fields(() => out.struct(1));
    });
    const tail = asciiBytes(`size${MAGIC}`);
    new DataView(tail.buffer).setUint32(0, out.length, true);
    out.raw(tail);
    return [...this.start(), out.written];
  }

  private start(): Uint8Array<ArrayBuffer>[] {
    if (this.size > 0) return [];
    this.size = MAGIC.length;
    return [asciiBytes(MAGIC) as Uint8Array<ArrayBuffer>];
  }

  /** A ColumnMetaData. */
  private describeChunk(
    { nulls, size, plainSize, dictionarySize, bounds }: Chunk,
    n: number,
    rows: number,
  ): void {
    const out = this.groups;
    out.int32(1, this.columns[n].physical);
    out
      .list(2, Wire.Int32, dictionarySize > 0 ? 3 : 2)
      .number(Encoding.Plain)
      .number(Encoding.Rle);
    if (dictionarySize > 0) out.number(Encoding.Dictionary);
    out.list(3, Wire.Binary, 1).sized(this.names[n]);
    out.int32(4, this.codec).int64(5, rows).int64(6, plainSize).int64(7, size);
    out.int64(9, this.size + dictionarySize);
    if (dictionarySize > 0) out.int64(11, this.size);
    out.struct(12, () => {
      out.int64(3, nulls);
      if (bounds) out.binary(5, bounds[1]).binary(6, bounds[0]).bool(7, true).bool(8, true);
    });
  }
}
