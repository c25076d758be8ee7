// Encodes the gathered rows of a group. Each column becomes one data page, after a dictionary page if that pays.

import type { Column } from "./columns.js";
import type { Gathered } from "./gather.js";
import { Address, Physical } from "./kernel/layout.js";
import { Thrift } from "./thrift.js";
import type { Kernel } from "./wasm.js";

/** These three have Parquet's numbers. */
export const enum Codec {
  None,
  Snappy,
  Gzip,
  Zstd = 6,
}

export const enum Encoding {
  Plain = 0,
  Rle = 3,
  Dictionary = 8,
}

const enum PageType {
  Data = 0,
  Dictionary = 2,
}

export interface Compression {
  readonly codec: Codec;
  readonly compress?: (bytes: Uint8Array) => Uint8Array;
}

/** What the footer says of one column of a group. Its sizes include the headers of its pages. */
export interface Chunk {
  nulls: number;
  size: number;
  plainSize: number;
  /** It is 0 if there is no dictionary. */
  dictionarySize: number;
  bounds: readonly Uint8Array[] | undefined;
}

export interface Encoded {
  readonly rows: number;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly chunks: readonly Chunk[];
}

/** A dictionary pays if at most this share of the values are distinct. Snappy does little for text that repeats from afar. */
const [MOST_DISTINCT_NUMBERS, MOST_DISTINCT_TEXTS] = [0.5, 0.8];
/** Longer text is no bound, since it would swell the footer. */
const MAX_BOUND = 1024;
/** The kernel may touch this much beyond each of its areas. */
const SLACK = 64;
/** A page takes at most this for a row, besides its text: a decimal and its level. */
const MAX_ROW_BYTES = 17;
/** Snappy grows its input by less than this. */
const MAX_GROWTH = 1.2;

/** @param expected A guess at the size of the result. */
export function encodeGroup(
  kernel: Kernel,
  columns: readonly Column[],
  group: Gathered,
  compression: Compression,
  expected: number,
): Encoded {
  const encoder = new GroupEncoder(kernel, group, compression, new Thrift(expected));
  const chunks = columns.map((column) => encoder.encode(column));
  return { rows: group.rows, bytes: encoder.output.written, chunks };
}

class GroupEncoder {
  /** The areas after the gathered rows, in order. The last has a page, and then that page compressed. */
  private readonly cursors: number;
  private readonly mask: number;
  private readonly values: number;
  private readonly entries: number;
  private readonly codes: number;
  private readonly page: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly group: Gathered,
    private readonly compression: Compression,
    readonly output: Thrift,
  ) {
    const { rows, slices, end } = group;
    const after = (area: number, size: number) => SLACK * Math.ceil((area + size) / SLACK + 1);
    this.cursors = after(end, 0);
    this.mask = after(this.cursors, 4 * slices.length);
    this.values = after(this.mask, rows / 8);
    this.entries = after(this.values, 8 * rows);
    this.codes = after(this.entries, 8 * rows);
    // A page takes the place of the dictionary's table, which has served by then.
    this.page = after(this.codes, 4 * rows);
    kernel.reserve(after(this.page, 16 * rows), end);
    new Int32Array(kernel.bytes.buffer, this.cursors).set(slices);
  }

  encode({ widening, size, physical, order }: Column): Chunk {
    const { kernel, group, mask, values, entries, codes, page } = this;
    const { rows } = group;
    kernel.bytes.fill(0, mask, values);
    const count = kernel.run.joinColumn(this.cursors, group.slices.length, widening, size, mask, values);
    const mostBytes = kernel.view.getInt32(Address.TextSize, true) + MAX_ROW_BYTES * rows + 2 * SLACK;
    kernel.reserve(page + (1 + MAX_GROWTH) * mostBytes, entries);

    const { run } = kernel;
    const isText = physical === Physical.ByteArray;
    const most =
      physical === Physical.Boolean ? 0 : count * (isText ? MOST_DISTINCT_TEXTS : MOST_DISTINCT_NUMBERS);
    const distinct = most >= 1 ? run.buildDictionary(values, count, isText, most, entries, codes) : 0;
    const chunk: Chunk = { nulls: rows - count, size: 0, plainSize: 0, dictionarySize: 0, bounds: undefined };
    if (distinct > 0) {
      this.addPage(
        chunk,
        PageType.Dictionary,
        Encoding.Plain,
        distinct,
        run.writePlain(page, entries, distinct, physical),
      );
      chunk.dictionarySize = chunk.size;
    }
    const levelsEnd = run.writeLevels(page, mask, rows);
    if (distinct > 0)
      this.addPage(
        chunk,
        PageType.Data,
        Encoding.Dictionary,
        rows,
        run.writeCodes(levelsEnd, codes, count, distinct),
      );
    else
      this.addPage(
        chunk,
        PageType.Data,
        Encoding.Plain,
        rows,
        run.writePlain(levelsEnd, values, count, physical),
      );

    const [list, length] = distinct > 0 ? [entries, distinct] : [values, isText ? 0 : count];
    if (length > 0 && run.findBounds(list, length, order)) chunk.bounds = this.boundsOf(physical);
    return chunk;
  }

  /** They are plain values, but text has no length before it. */
  private boundsOf(physical: Physical): Chunk["bounds"] {
    const { kernel, page } = this;
    const start = physical === Physical.ByteArray ? page + 4 : page;
    const bounds = [0, 8].map((at) =>
      kernel.bytes.slice(start, kernel.run.writePlain(page, Address.Bounds + at, 1, physical)),
    );
    return bounds.every(({ length }) => length <= MAX_BOUND) ? bounds : undefined;
  }

  private addPage(chunk: Chunk, type: PageType, encoding: Encoding, count: number, end: number): void {
    const { output, page } = this;
    const [body, start] = [this.compressed(end), output.length];
    output.fields(() => {
      output
        .int32(1, type)
        .int32(2, end - page)
        .int32(3, body.length);
      if (type === PageType.Dictionary) output.struct(7, () => output.int32(1, count).int32(2, encoding));
      else
        output.struct(5, () =>
          output.int32(1, count).int32(2, encoding).int32(3, Encoding.Rle).int32(4, Encoding.Rle),
        );
    });
    chunk.plainSize += output.length - start + end - page;
    output.raw(body);
    chunk.size += output.length - start;
  }

  private compressed(end: number): Uint8Array {
    const { bytes, run } = this.kernel;
    const { codec, compress } = this.compression;
    if (codec === Codec.Snappy)
      return bytes.subarray(end + SLACK, run.writeSnappy(end + SLACK, this.page, end));
    const plain = bytes.subarray(this.page, end);
    const body = compress ? compress(plain) : plain;
    if (body?.[Symbol.toStringTag] !== "Uint8Array")
      throw new TypeError("The function in the option compression must return a Uint8Array, at once");
    return body;
  }
}
