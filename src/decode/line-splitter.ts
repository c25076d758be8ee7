import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { Fast, isByte, isBytes, isIndex } from "../range.js";
import { Carry } from "./carry.js";
import { findByte } from "./find-byte.js";
import { checkLimit } from "./limit.js";

/** In place of a terminator. */
const NONE = -1;

/** After a record of up to `Short` bytes, a loop looks at the next `Near`, which is done before `indexOf` has started. */
const enum Line {
  Short = 16,
  Near = 24,
}

interface LineSplitterOptions {
  /** The most bytes in a record, without its line end. It limits a count too. Default: 1 MiB. */
  maxLineLength?: number;
}

/**
 * Splits a stream of chunks into records: lines, or what ends at another byte, or a count of bytes. It copies only a
 * record that crosses chunks.
 * @example
 * lines.push(chunk);
 * while (lines.next()) decode(lines.bytes, lines.start, lines.end);
 */
export class LineSplitter {
  /** What holds the record until the next call of `next` or `take`: your chunk, or the splitter's own `Uint8Array`. */
  bytes: Uint8Array = new Uint8Array(0);
  /** The index of the record's first byte. */
  start = 0;
  /** The index after the record's last byte, without its line end. */
  end = 0;
  /** The bytes of line end that were left out: 2 for CRLF, 1 for LF or a terminator, or 0. */
  ending = 0;
  /** `ErrRange` for a record over the limit, which is given as an empty one. `ErrSyntax` for a bad argument. Otherwise `Ok`. */
  code: ErrorCode = ErrorCode.Ok;

  private readonly limit: number;
  /** The chunk that is being split, and where its next record starts. */
  private chunk: Uint8Array | undefined;
  private at = 0;
  /** The chunk's end, if the last record was a short one in it. Otherwise 0. */
  private nearEnd = 0;
  /** The bytes that came in earlier chunks, and are the stream's next. */
  private readonly carry: Carry;
  /** So many of the held bytes are known to lack this terminator, and are not searched again. */
  private searched = 0;
  private searchedFor = NONE;
  /** What is still to come of a record that was over the limit: a count of bytes, or all up to a terminator. */
  private dropCount = 0;
  private dropUntil = NONE;
  private isFinished = false;

  /** @throws A `TypeError` for a bad limit. */
  constructor({ maxLineLength = 2 ** 20 }: LineSplitterOptions = {}) {
    this.limit = checkLimit(maxLineLength, "maxLineLength", Fast.Index);
    this.carry = new Carry(this.limit);
  }

  /**
   * Takes the next chunk. Its memory may be reused once `next` or `take` has returned false.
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

  /** Forgets everything, so that the splitter can take another stream. */
  reset(): void {
    this.carry.clear();
    this.searched = this.dropCount = 0;
    this.dropUntil = NONE;
    this.isFinished = false;
    this.wait();
  }

  /**
   * Moves to the next line, and returns whether there is one.
   * @param terminator A byte that ends the record, in place of LF or CRLF. A CR is then data.
   */
  next(terminator?: number): boolean {
    const { bytes, at } = this;
    const isLine = terminator === undefined;
    const byte = isLine ? Ascii.LineFeed : terminator;
    const near = Math.min(at + Line.Near, this.nearEnd);
    for (let i = at; i < near; i++) {
      if ((bytes[i] & 0xff) !== byte) continue;
      const end = isLine && i > at && bytes[i - 1] === Ascii.Return ? i - 1 : i;
      this.at = i + 1;
      this.start = at;
      this.end = end;
      this.ending = i + 1 - end;
      return true;
    }
    return this.nextFar(byte, isLine);
  }

  /** Moves to the next `count` bytes, whatever they are, and returns whether all of them have come. */
  take(count: number): boolean {
    if (!isIndex(count)) return this.refuseCall();
    if (this.isDropping() && !this.drop()) return this.wait();
    const { chunk, at } = this;
    if (chunk === undefined || this.carry.length > 0 || count > chunk.length - at || count > this.limit)
      return this.takeHeld(count);
    this.at = at + count;
    return this.show(chunk, at, at + count, 0, ErrorCode.Ok);
  }

  /** `next`, for any record. */
  private nextFar(byte: number, isLine: boolean): boolean {
    if (!isByte(byte)) return this.refuseCall();
    if (this.isDropping() && !this.drop()) return this.wait();
    const { chunk, at } = this;
    if (chunk === undefined || this.carry.end > 0) return this.nextHeld(byte, isLine);
    const stop = chunk.indexOf(byte, at);
    if (stop < 0) return this.keepRest(byte, isLine);
    this.at = stop + 1;
    this.giveLine(chunk, at, stop, isLine);
    if (stop - at <= Line.Short && this.limit >= Line.Near) this.nearEnd = chunk.length;
    return true;
  }

  /** `next`, for a record that does not start in the chunk. */
  private nextHeld(byte: number, isLine: boolean): boolean {
    const { chunk, carry } = this;
    const from = carry.start + (byte === this.searchedFor ? this.searched : 0);
    let stop = findByte(carry.bytes, byte, from, carry.end);
    if (stop < carry.end)
      return this.giveLine(carry.bytes, this.release(stop + 1 - carry.start), stop, isLine);

    stop = chunk === undefined ? -1 : chunk.indexOf(byte, this.at);
    if (stop < 0) return this.keepRest(byte, isLine);
    const fits = this.keepLine(stop, isLine);
    this.at = stop + 1;
    if (!fits) return this.refuse();
    const { end } = carry;
    return this.giveLine(carry.bytes, this.release(carry.length), end, isLine);
  }

  /** `take`, for a record that the chunk does not hold whole, or that is over the limit. */
  private takeHeld(count: number): boolean {
    if (count > this.limit) {
      this.dropCount = count - this.carry.length;
      return this.refuse();
    }
    if (count > this.carry.length) this.keep(Math.min(this.at + count - this.carry.length, this.chunkEnd()));
    return count > this.carry.length ? this.wait() : this.giveHeld(count);
  }

  /** Holds the start of a record whose terminator has not come. At the end of the stream, that is the last record. */
  private keepRest(byte: number, isLine: boolean): boolean {
    if (!this.keepLine(this.chunkEnd(), isLine && !this.isFinished)) {
      this.at = this.chunkEnd();
      this.dropUntil = byte;
      return this.refuse();
    }
    const held = this.carry.length;
    this.searched = held;
    this.searchedFor = byte;
    return this.isFinished && held > 0 ? this.giveHeld(held) : this.wait();
  }

  /** Holds the chunk up to `end`, unless the record is then sure to be over the limit. A last CR may belong to a line end. */
  private keepLine(end: number, isLine: boolean): boolean {
    const { chunk, at } = this;
    const excess = this.carry.length + end - at - this.limit;
    if (excess > +isLine) return false;
    if (excess > 0) {
      const last = chunk !== undefined && end > at ? chunk[end - 1] : this.carry.bytes[this.carry.end - 1];
      if (last !== Ascii.Return) return false;
    }
    this.keep(end);
    return true;
  }

  /** Moves the chunk's bytes up to `end` to the carry. */
  private keep(end: number): void {
    const { chunk, at } = this;
    if (chunk === undefined || end <= at) return;
    this.carry.append(chunk, at, end);
    this.at = end;
  }

  /** Lets go of the first held bytes, and returns where they start in the carry. */
  private release(count: number): number {
    this.searched = Math.max(this.searched - count, 0);
    return this.carry.release(count);
  }

  private chunkEnd(): number {
    return this.chunk === undefined ? this.at : this.chunk.length;
  }

  private isDropping(): boolean {
    return this.dropCount > 0 || this.dropUntil !== NONE;
  }

  /** Passes over the rest of a record that was over the limit, and returns whether it ends in this chunk. */
  private drop(): boolean {
    const { chunk, at } = this;
    if (chunk === undefined) return false;
    if (this.dropUntil === NONE) {
      const count = Math.min(this.dropCount, chunk.length - at);
      this.dropCount -= count;
      this.at = at + count;
      return this.dropCount === 0;
    }
    this.at = chunk.indexOf(this.dropUntil, at) + 1;
    if (this.at > 0) this.dropUntil = NONE;
    return this.at > 0;
  }

  /** Gives the record whose terminator is at `stop`. */
  private giveLine(bytes: Uint8Array, start: number, stop: number, isLine: boolean): true {
    const end = isLine && stop > start && bytes[stop - 1] === Ascii.Return ? stop - 1 : stop;
    if (end - start > this.limit) return this.show(this.carry.bytes, 0, 0, 0, ErrorCode.ErrRange);
    return this.show(bytes, start, end, stop + 1 - end, ErrorCode.Ok);
  }

  private giveHeld(count: number): true {
    const start = this.release(count);
    return this.show(this.carry.bytes, start, start + count, 0, ErrorCode.Ok);
  }

  /** Gives a record that is over the limit, and has all the held bytes in it, as an empty one. */
  private refuse(): true {
    this.release(this.carry.length);
    return this.show(this.carry.bytes, 0, 0, 0, ErrorCode.ErrRange);
  }

  private refuseCall(): false {
    this.code = ErrorCode.ErrSyntax;
    this.nearEnd = 0;
    return false;
  }

  /** The chunk is used up, so its memory is free. */
  private wait(): false {
    if (this.chunk !== undefined) this.carry.endChunk();
    this.chunk = undefined;
    this.show(this.carry.bytes, 0, 0, 0, ErrorCode.Ok);
    return false;
  }

  private show(bytes: Uint8Array, start: number, end: number, ending: number, code: ErrorCode): true {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.ending = ending;
    this.code = code;
    this.nearEnd = 0;
    return true;
  }
}
