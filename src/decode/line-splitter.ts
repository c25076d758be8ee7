import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { copyBytes } from "../format/bytes.js";
import { Fast, isByte, isBytes, isIndex } from "../range.js";
import { findByte } from "./find-byte.js";
import { checkLimit } from "./limit.js";

/** In place of a terminator. */
const NONE = -1;

/** `set` beats a loop from `Least` bytes, and copies about `Speedup` bytes in the time that the loop takes for one. */
const enum FastCopy {
  Least = 64,
  Speedup = 16,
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
  /** The `held` bytes from `heldAt` in the carry came in earlier chunks, and are the stream's next. */
  private carry: Uint8Array = this.bytes;
  private heldAt = 0;
  private held = 0;
  /** So many of the held bytes are known to lack this terminator, and are not searched again. */
  private searched = 0;
  private searchedFor = NONE;
  /** What is still to come of a record that was over the limit: a count of bytes, or all up to a terminator. */
  private dropCount = 0;
  private dropUntil = NONE;
  private isFinished = false;

  /**
   * @param options `maxLineLength` is in bytes, without the line end, and limits a count too. Default: 1 MiB.
   * @throws A `TypeError` for a bad limit.
   */
  constructor({ maxLineLength = 2 ** 20 }: { maxLineLength?: number } = {}) {
    this.limit = checkLimit(maxLineLength, "maxLineLength", Fast.Index);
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

  /**
   * Moves to the next line, and returns whether there is one.
   * @param terminator A byte that ends the record, in place of LF or CRLF. A CR is then data.
   */
  next(terminator?: number): boolean {
    const isLine = terminator === undefined;
    if (!isLine && !isByte(terminator)) return this.refuseCall();
    const byte = isLine ? Ascii.LineFeed : terminator;
    if (this.isDropping() && !this.drop()) return this.wait();
    const { chunk, at } = this;
    if (chunk === undefined || this.held > 0) return this.nextHeld(byte, isLine);
    const stop = chunk.indexOf(byte, at);
    if (stop < 0) return this.keepRest(byte, isLine);
    this.at = stop + 1;
    return this.giveLine(chunk, at, stop, isLine);
  }

  /** Moves to the next `count` bytes, whatever they are, and returns whether all of them have come. */
  take(count: number): boolean {
    if (!isIndex(count)) return this.refuseCall();
    if (this.isDropping() && !this.drop()) return this.wait();
    const { chunk, at } = this;
    if (chunk === undefined || this.held > 0 || count > chunk.length - at || count > this.limit)
      return this.takeHeld(count);
    this.at = at + count;
    return this.show(chunk, at, at + count, 0, ErrorCode.Ok);
  }

  /** `next`, for a record that does not start in the chunk. */
  private nextHeld(byte: number, isLine: boolean): boolean {
    const { chunk, heldAt, held } = this;
    const from = heldAt + (byte === this.searchedFor ? this.searched : 0);
    let stop = findByte(this.carry, byte, from, heldAt + held);
    if (stop < heldAt + held) return this.giveLine(this.carry, this.release(stop + 1 - heldAt), stop, isLine);

    stop = chunk === undefined ? -1 : chunk.indexOf(byte, this.at);
    if (stop < 0) return this.keepRest(byte, isLine);
    const fits = this.keepLine(stop, isLine);
    this.at = stop + 1;
    if (!fits) return this.refuse();
    const end = this.heldAt + this.held;
    return this.giveLine(this.carry, this.release(this.held), end, isLine);
  }

  /** `take`, for a record that the chunk does not hold whole, or that is over the limit. */
  private takeHeld(count: number): boolean {
    if (count > this.limit) {
      this.dropCount = count - this.held;
      return this.refuse();
    }
    if (count > this.held) this.keep(Math.min(this.at + count - this.held, this.chunkEnd()));
    return count > this.held ? this.wait() : this.giveHeld(count);
  }

  /** Holds the start of a record whose terminator has not come. At the end of the stream, that is the last record. */
  private keepRest(byte: number, isLine: boolean): boolean {
    if (!this.keepLine(this.chunkEnd(), isLine && !this.isFinished)) {
      this.at = this.chunkEnd();
      this.dropUntil = byte;
      return this.refuse();
    }
    const { held } = this;
    this.searched = held;
    this.searchedFor = byte;
    return this.isFinished && held > 0 ? this.giveHeld(held) : this.wait();
  }

  /** Holds the chunk up to `end`, unless the record is then sure to be over the limit. A last CR may belong to a line end. */
  private keepLine(end: number, isLine: boolean): boolean {
    const { chunk, at } = this;
    const excess = this.held + end - at - this.limit;
    if (excess > +isLine) return false;
    if (excess > 0) {
      const last = chunk !== undefined && end > at ? chunk[end - 1] : this.carry[this.heldAt + this.held - 1];
      if (last !== Ascii.Return) return false;
    }
    this.keep(end);
    return true;
  }

  /** Moves the chunk's bytes up to `end` to the carry, which grows with what has come and not with a count. */
  private keep(end: number): void {
    const { chunk, at, held } = this;
    if (chunk === undefined || end <= at) return;
    const count = end - at;
    // A view of a part of the chunk would be allocated, so `set` copies all of it, and the part is moved down.
    const copiesAll =
      count >= FastCopy.Least &&
      count * FastCopy.Speedup >= chunk.length &&
      held + chunk.length <= this.limit;
    this.grow(held + (copiesAll ? chunk.length : count));
    const pos = this.heldAt + held;
    if (copiesAll) {
      this.carry.set(chunk, pos);
      if (at > 0) this.carry.copyWithin(pos, pos + at, pos + end);
    } else {
      copyBytes(this.carry, pos, chunk, at, end);
    }
    this.held = held + count;
    this.at = end;
  }

  /** Makes room for `size` bytes from the first held one. */
  private grow(size: number): void {
    const { carry, heldAt } = this;
    if (heldAt + size <= carry.length) return;
    carry.copyWithin(0, heldAt, heldAt + this.held);
    this.heldAt = 0;
    const room = Math.max(size, Math.min(2 * size, this.limit));
    if (room <= carry.length) return;
    this.carry = new Uint8Array(room);
    this.carry.set(carry);
  }

  /** Lets go of the first held bytes, and returns where they start in the carry. */
  private release(count: number): number {
    const start = this.heldAt;
    this.held -= count;
    this.heldAt = this.held > 0 ? start + count : 0;
    this.searched = Math.max(this.searched - count, 0);
    return start;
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
    if (end - start > this.limit) return this.show(this.carry, 0, 0, 0, ErrorCode.ErrRange);
    return this.show(bytes, start, end, stop + 1 - end, ErrorCode.Ok);
  }

  private giveHeld(count: number): true {
    const start = this.release(count);
    return this.show(this.carry, start, start + count, 0, ErrorCode.Ok);
  }

  /** Gives a record that is over the limit, and has all the held bytes in it, as an empty one. */
  private refuse(): true {
    this.release(this.held);
    return this.show(this.carry, 0, 0, 0, ErrorCode.ErrRange);
  }

  private refuseCall(): false {
    this.code = ErrorCode.ErrSyntax;
    return false;
  }

  /** The chunk is used up, so its memory is free. */
  private wait(): false {
    this.chunk = undefined;
    this.show(this.carry, 0, 0, 0, ErrorCode.Ok);
    return false;
  }

  private show(bytes: Uint8Array, start: number, end: number, ending: number, code: ErrorCode): true {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.ending = ending;
    this.code = code;
    return true;
  }
}
