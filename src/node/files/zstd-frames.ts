// Follows the sizes in zstd's headers (RFC 8878), because Node overlooks a cut in the first bytes of a frame.

/** The first byte of a frame that is not skippable. */
const FRAME_LEAD = 0x28;
/** The bytes that give a size: a magic number and a descriptor, a magic number and a length, or a block's header. */
const enum Head {
  Frame = 5,
  Skippable = 8,
  Block = 3,
}
/** A block of this type holds one byte, and its size is how often that repeats. */
const RUN_LENGTH = 1;

export class ZstdFrames {
  private readonly head = Buffer.alloc(Head.Skippable);
  private headLength = 0;
  private toSkip = 0;
  private isInFrame = false;
  private checksumBytes = 0;

  get isBetweenFrames(): boolean {
    return !this.isInFrame && this.headLength === 0 && this.toSkip === 0;
  }

  /** Yields the chunks as they are. */
  async *follow(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      for (let i = 0; i < chunk.length; ) {
        const skipped = Math.min(this.toSkip, chunk.length - i);
        this.toSkip -= skipped;
        i += skipped;
        if (i < chunk.length) this.take(chunk[i++]);
      }
      yield chunk;
    }
  }

  private take(byte: number): void {
    const { head } = this;
    if (byte === 0 && this.isBetweenFrames) return;
    head[this.headLength++] = byte;
    const kind = this.isInFrame ? Head.Block : head[0] === FRAME_LEAD ? Head.Frame : Head.Skippable;
    if (this.headLength < kind) return;
    this.headLength = 0;
    if (kind === Head.Skippable) {
      this.toSkip = head.readUInt32LE(4);
    } else if (kind === Head.Frame) {
      // From the top bit: the width of the content's size (2), a single segment (1), unused (2), a checksum (1) and the
      // width of a dictionary's id (2). A single segment has no byte for its window, and always has a size.
      const isSingle = (byte >> 5) & 1;
      this.toSkip = 1 - isSingle + [0, 1, 2, 4][byte & 3] + [isSingle, 2, 4, 8][byte >> 6];
      this.checksumBytes = 4 * ((byte >> 2) & 1);
      this.isInFrame = true;
    } else {
      // From the lowest bit: whether it is the last (1), its type (2) and its size (21).
      const block = head.readUIntLE(0, Head.Block);
      this.isInFrame = (block & 1) === 0;
      this.toSkip =
        (((block >> 1) & 3) === RUN_LENGTH ? 1 : block >> 3) + (this.isInFrame ? 0 : this.checksumBytes);
    }
  }
}
