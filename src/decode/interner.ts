import { ErrorCode } from "../errors.js";
import { Fast, isRange } from "../range.js";
import { decodePortably } from "../utf8.js";
import { KeyTable } from "./key-table.js";
import { checkLimit } from "./limit.js";

/** Each key may take eight words of the table, whose indexes stay small integers. */
const MOST_ENTRIES = 0x8000000;

interface InternerOptions {
  /** The most keys. Default: 2 ** 20. */
  maxEntries?: number;
  /** The most bytes in all the keys. Default: 64 MiB. */
  maxBytes?: number;
}

/** Turns keys into small ids, with no string. It allocates only to grow, and chosen keys cannot make it slow. */
export class Interner {
  private readonly table: KeyTable;
  private readonly texts: (string | undefined)[] = [];

  /** @throws A `TypeError` for a bad limit. */
  constructor({ maxEntries = 2 ** 20, maxBytes = 2 ** 26 }: InternerOptions = {}) {
    this.table = new KeyTable(
      checkLimit(maxEntries, "maxEntries", MOST_ENTRIES),
      checkLimit(maxBytes, "maxBytes", Fast.Index),
    );
  }

  /** The number of keys, which is also the next id. */
  get size(): number {
    return this.table.size;
  }

  /**
   * The id of a key: 0, 1, 2 and so on, in the order of first appearance.
   * @returns `-ErrRange` for a new key when the interner is full, and `-ErrSyntax` for a bad range.
   */
  intern(bytes: Uint8Array, start = 0, end: number = bytes?.length): number {
    const id = this.find(bytes, start, end);
    if (id !== -1) return id;
    return this.table.hasRoom(1, end - start) ? this.table.addMissed(bytes, start, end) : -ErrorCode.ErrRange;
  }

  /** Like `intern`, but it adds nothing, and gives -1 for a new key. */
  find(bytes: Uint8Array, start = 0, end: number = bytes?.length): number {
    return isRange(bytes, start, end) ? this.table.find(bytes, start, end) : -ErrorCode.ErrSyntax;
  }

  /** A key as a string, which is made on the first call only. Invalid UTF-8 becomes U+FFFD. It is undefined for an unknown id. */
  text(id: number): string | undefined {
    const { bytes, offsets, size } = this.table;
    if (typeof id !== "number" || id >>> 0 !== id || id >= size) return undefined;
    this.texts[id] ??= decodePortably(bytes, offsets[id], offsets[id + 1]);
    return this.texts[id];
  }

  /** Forgets every key, and keeps the memory. Ids start at 0 again. */
  clear(): void {
    this.table.clear();
    this.texts.length = 0;
  }
}
