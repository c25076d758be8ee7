// The memory of the pieces that wait to be encoded. It is reused, since a new buffer for each has the engine collect
// all its garbage again and again, which took a fifth of a conversion's time.

import { copyShared } from "../../files/threads/copy.js";

export class PieceMemory {
  /** The size of those that are in use. */
  bytes = 0;
  private readonly used: Uint8Array[] = [];
  private readonly free: SharedArrayBuffer[] = [];

  /** Joins chunks into a piece that another thread can read. */
  add(chunks: readonly Uint8Array[]): Uint8Array {
    const size = chunks.reduce((sum, { length }) => sum + length, 0);
    const last = this.free.pop();
    const piece = new Uint8Array(
      last && last.byteLength >= size ? last : new SharedArrayBuffer(2 * size),
      0,
      size,
    );
    let pos = 0;
    for (const chunk of chunks) {
      copyShared(piece, pos, chunk);
      pos += chunk.length;
    }
    this.used.push(piece);
    this.bytes += size;
    return piece;
  }

  releaseOldest(): void {
    const { buffer, length } = this.used.shift() as Uint8Array<SharedArrayBuffer>;
    this.bytes -= length;
    this.free.push(buffer);
  }
}
