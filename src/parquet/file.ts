// The three steps that make a file: gather a group's rows, encode them, and give them their place in the footer.

import { type NumericArray, Type, typeOf } from "../bulk/arrays.js";
import type { Table } from "../bulk/table/api.js";
import type { Description } from "../bulk/table/description.js";
import { type Column, checkSameColumns, columnOf } from "./columns.js";
import { Footer } from "./footer.js";
import { type Gathered, Gatherer } from "./gather.js";
import { Address, Widening } from "./kernel/layout.js";
import { type Compression, type Encoded, encodeGroup } from "./pages.js";
import type { Kernel } from "./wasm.js";

export interface Settings extends Compression {
  readonly micros: boolean;
  readonly rowGroupRows: number;
}

/** A group gets this much more room than the last one suggests. Far more would make the collector run more often. */
const ROOM = 1.1;

export class ParquetFile {
  readonly columns: readonly Column[];
  readonly footer: Footer;
  private readonly gatherer: Gatherer;
  /** The last group's size in the file, over its size as it was gathered. */
  private shrinkage = 0.5;

  /** @param described The columns of the last table, which need no second check. */
  constructor(
    private readonly kernel: Kernel,
    private described: Description["columns"],
    private readonly settings: Settings,
  ) {
    this.columns = described.map((column) => columnOf(column, settings.micros));
    this.footer = new Footer(this.columns, settings.codec);
    this.gatherer = new Gatherer(kernel, this.columns, settings.rowGroupRows);
  }

  /** Throws if these rows cannot go into the file. */
  check(table: Table, { columns }: Description, start: number, end: number): void {
    if (columns !== this.described) checkSameColumns(this.columns, columns);
    this.described = columns;
    for (const { key, kind, storage, widening } of this.columns) {
      const [cells, stored] = [table.columns[key] as NumericArray, kind === "bool" ? Type.Uint8 : storage];
      if (widening !== Widening.Text && (typeOf(cells) !== stored || cells.length < end))
        throw new TypeError(
          `The column ${JSON.stringify(key)} has another kind of array than it was read into`,
        );
      if (kind !== "time" || storage !== Type.Float64) continue;
      const times = (cells as Float64Array).subarray(start, end);
      if (times.includes(Infinity) || times.includes(-Infinity))
        throw new RangeError(
          `The column ${JSON.stringify(key)} has an infinite time, which Parquet cannot hold`,
        );
    }
  }

  /** Adds rows, and yields each group that they fill. It lasts until the next is asked for. */
  *gather(table: Table, start: number, end: number): Generator<Gathered> {
    const { gatherer } = this;
    for (let row = start; row < end; ) {
      row = gatherer.addSlice(table, row, end);
      if (gatherer.isFull) yield gatherer.take();
    }
  }

  /** The last group, if it has any rows. */
  rest(): Gathered[] {
    return this.gatherer.group.rows > 0 ? [this.gatherer.take()] : [];
  }

  encode(group: Gathered): Encoded {
    const size = group.end - Address.Rows;
    const expected = Math.ceil(size * this.shrinkage * ROOM);
    const encoded = encodeGroup(this.kernel, this.columns, group, this.settings, expected);
    this.shrinkage = encoded.bytes.length / size;
    return encoded;
  }
}
