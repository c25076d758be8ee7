import { copyBytes } from "../format/bytes.js";

const enum Copy {
  /** A native copy beats a loop from this many bytes. */
  LeastNative = 128,
  /** A chunk up to this length is copied whole, which needs no view. Twice this is `Memory.Spare`. */
  SmallChunk = 4096,
}

const enum Memory {
  /** The array may be this much longer than twice its record. */
  Spare = 8192,
  /** A longer array is given back after this many chunks that did not need it. */
  IdleChunks = 16,
}

/** Holds the bytes that cross chunks, from `start` to `end`. Its array follows what has come, both up and down. */
export class Carry {
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;

  private readonly most: number;
  /** The longest record that was held during this chunk. */
  private need = 0;
  private idleChunks = 0;

  /** @param most No record is longer than this, so the array need not double beyond it. */
  constructor(most: number) {
    this.most = most;
  }

  get length(): number {
    return this.end - this.start;
  }

  /**
   * Adds a range of a chunk.
   * @param ahead So many of its last bytes may belong to a later record, and earn no spare room.
   */
  append(chunk: Uint8Array, from: number, to: number, ahead = 0): void {
    const count = to - from;
    const held = this.length;
    const isNative = count >= Copy.LeastNative;
    const isSmall = chunk.length <= Copy.SmallChunk && held + chunk.length <= this.most;
    const copiesAll = isNative && (count === chunk.length || isSmall || Array.isArray(chunk));
    this.need = Math.max(this.need, held + count - ahead);
    this.reserve(held + (copiesAll ? chunk.length : count), ahead);

    const { bytes, end } = this;
    if (copiesAll) {
      bytes.set(chunk, end);
      if (from > 0) bytes.copyWithin(end, end + from, end + to);
    } else if (isNative) {
      bytes.set(new Uint8Array(chunk.buffer, chunk.byteOffset + from, count), end);
    } else {
      copyBytes(bytes, end, chunk, from, to);
    }
    this.end = end + count;
  }

  /** Lets go of the first bytes, and returns where they start. They stay in place until the next `append`. */
  release(count: number): number {
    const { start } = this;
    this.start = start + count;
    if (this.start === this.end) this.start = this.end = 0;
    return start;
  }

  /** Counts a chunk as passed, and gives back an array that has long been too large. */
  endChunk(): void {
    const isIdle = this.bytes.length > 2 * this.need + Memory.Spare;
    this.need = this.length;
    this.idleChunks = isIdle ? this.idleChunks + 1 : 0;
    if (this.idleChunks >= Memory.IdleChunks) this.moveTo(2 * this.length);
  }

  /** Forgets the bytes, and keeps only a small array. */
  clear(): void {
    this.start = this.end = this.need = 0;
    if (this.bytes.length > Memory.Spare) this.moveTo(0);
  }

  /** Makes room for `size` bytes from the first held one. */
  private reserve(size: number, ahead: number): void {
    if (this.start + size <= this.bytes.length) return;
    const room = Math.max(size, Math.min(2 * (size - ahead), this.most));
    if (room > this.bytes.length) this.moveTo(room);
    else this.bytes.copyWithin(0, this.start, this.end);
    this.end -= this.start;
    this.start = 0;
  }

  private moveTo(room: number): void {
    const held = this.bytes.subarray(this.start, this.end);
    this.bytes = new Uint8Array(room);
    this.bytes.set(held);
    this.start = this.idleChunks = 0;
    this.end = held.length;
  }
}
