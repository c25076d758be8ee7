import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { copyBytes } from "../format/bytes.js";
import { Fast, isBytes } from "../range.js";
import { checkLimit } from "./limit.js";

/**
 * Splits a stream of chunks into lines that end in LF or CRLF. It copies only a line that crosses chunks.
 * @example
 * lines.push(chunk);
 * while (lines.next()) decode(lines.bytes, lines.start, lines.end);
 */
export class LineSplitter {
  /** What holds the line until the next call of `next`: your chunk, or the splitter's own `Uint8Array`. */
  bytes: Uint8Array = new Uint8Array(0);
  /** The index of the line's first byte. */
  start = 0;
  /** The index after the line's last byte, without its line end. */
  end = 0;
  /** `ErrRange` for a line over the limit, which is given as an empty one. Otherwise `Ok`. */
  code: ErrorCode = ErrorCode.Ok;

  private readonly limit: number;
  /** The chunk that is being split, and where its next line starts. */
  private chunk: Uint8Array | undefined;
  private at = 0;
  /** The start of a line that an earlier chunk held. */
  private carry: Uint8Array = this.bytes;
  private carried = 0;
  /** Whether the rest of a line that was over the limit is still to come. */
  private isDropping = false;
  private isFinished = false;

  /**
   * @param options `maxLineLength` is in bytes, without the line end. Default: 1 MiB.
   * @throws A `TypeError` for a bad limit.
   */
  constructor({ maxLineLength = 2 ** 20 }: { maxLineLength?: number } = {}) {
    this.limit = checkLimit(maxLineLength, "maxLineLength", Fast.Index);
  }

  /**
   * Takes the next chunk. Its memory may be reused once `next` has returned false.
   * @returns `ErrSyntax` before that, after `finish`, or for what is no bytes. Otherwise `Ok`.
   */
  push(chunk: Uint8Array): ErrorCode {
    if (this.chunk !== undefined || this.isFinished || !isBytes(chunk)) return ErrorCode.ErrSyntax;
    this.chunk = chunk;
    this.at = 0;
    return ErrorCode.Ok;
  }

  /** Marks the end of the stream, so that `next` also gives a last line that has no line end. */
  finish(): void {
    this.isFinished = true;
  }

  /** Moves to the next line, and returns whether there is one. */
  next(): boolean {
    const { chunk, at } = this;
    if (chunk === undefined) return this.takeLast();
    const feed = chunk.indexOf(Ascii.LineFeed, at);
    if (feed < 0) return this.keepRest(chunk);
    this.at = feed + 1;
    if (this.isDropping) {
      this.isDropping = false;
      return this.next();
    }
    if (this.carried === 0) return this.give(chunk, at, beforeReturn(chunk, at, feed));
    if (!this.keep(chunk, at, feed)) return this.refuse();
    return this.give(this.carry, 0, beforeReturn(this.carry, 0, this.carried));
  }

  private keepRest(chunk: Uint8Array): boolean {
    const { at } = this;
    if (this.isDropping || this.keep(chunk, at, chunk.length)) {
      this.chunk = undefined;
      return this.takeLast();
    }
    this.isDropping = true;
    return this.refuse();
  }

  /** Adds to the carry, unless the line is then sure to be over the limit. A last CR may belong to its line end. */
  private keep(chunk: Uint8Array, start: number, end: number): boolean {
    if (start >= end) return true;
    const size = this.carried + end - start;
    if (size - +(chunk[end - 1] === Ascii.Return) > this.limit) return false;
    if (size > this.carry.length) {
      const larger = new Uint8Array(Math.min(2 * size, this.limit + 1));
      larger.set(this.carry);
      this.carry = larger;
    }
    this.carried = copyBytes(this.carry, this.carried, chunk, start, end);
    return true;
  }

  private takeLast(): boolean {
    if (this.isFinished && this.carried > 0) return this.give(this.carry, 0, this.carried);
    this.show(this.carry, 0, 0, ErrorCode.Ok);
    return false;
  }

  private give(bytes: Uint8Array, start: number, end: number): true {
    if (end - start > this.limit) return this.refuse();
    this.carried = 0;
    return this.show(bytes, start, end, ErrorCode.Ok);
  }

  private refuse(): true {
    this.carried = 0;
    return this.show(this.carry, 0, 0, ErrorCode.ErrRange);
  }

  private show(bytes: Uint8Array, start: number, end: number, code: ErrorCode): true {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.code = code;
    return true;
  }
}

function beforeReturn(bytes: Uint8Array, start: number, feed: number): number {
  return feed > start && bytes[feed - 1] === Ascii.Return ? feed - 1 : feed;
}
