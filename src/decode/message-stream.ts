// The stream under a `ByteReader`: where a message starts, and how it is tried again.
//
// A message is read from one array, the window. That is the caller's chunk, unless the message started in an earlier
// one. The window is then the carry, to which the chunk is copied a part at a time until the message is whole. The
// next message is read from the chunk again.

import { ErrorCode } from "../errors.js";
import { asUint8Array, Fast, isBytes, isIndex, isRange } from "../range.js";
import { Carry } from "./carry.js";
import { checkLimit } from "./limit.js";
import { findStop } from "./stops.js";

interface ByteReaderOptions {
  /** The most bytes of a message that are not counted by `take` or `takeUpTo`. Default: 64 KiB. */
  maxLength?: number;
  /** The most bytes that a message may `take`, in all. Default: 16 MiB. */
  maxCount?: number;
}

/** The value of `stop` once a read has failed. It is before every position, so each later read fails its first test. */
const HALTED = -1;
/** A try in the carry gets this many bytes more than it is known to need, and half as many again as it had. */
const LEAST_AHEAD = 64;

export class MessageStream {
  /** What holds the message and all its spans until `next` or `push`: your chunk, or the reader's own `Uint8Array`. */
  bytes: Uint8Array;
  /** The index in `bytes` of the next byte to read. */
  pos = 0;
  /** The index of the latest span's first byte. */
  start = 0;
  /** The index after the latest span's last byte. */
  end = 0;
  /** Whether every read since `next` has succeeded. Act on a message only when it is true. */
  ok = false;
  /** `Ok`, also while the reader waits for bytes. An error stays until `reset`. */
  code: ErrorCode = ErrorCode.Ok;

  /** The end of the bytes in the window. @internal */
  protected size = 0;
  /** The bytes before this can be passed with no more checks. It lags behind `size` and `cap`, or is `HALTED`. @internal */
  protected stop = HALTED;
  /** The message's bytes that `take` has passed, and that `takeUpTo` has. @internal */
  protected taken = 0;
  /** @internal */
  protected streamed = 0;
  /** @internal */
  protected readonly maxCount: number;

  private readonly maxLength: number;
  /** Where the message starts in the window. */
  private mark = 0;
  /** A message that starts before this is read from the same window. It is `HALTED` after a failed read, or a move. */
  private windowEnd = 0;
  /** The place in the stream of the window's index 0. */
  private base = 0;

  private readonly carry = new Carry(Infinity);
  private chunk: Uint8Array | undefined;
  private chunkEnd = 0;
  /** While the window is the carry: the chunk's bytes before this have been copied to it. */
  private copied = 0;
  private isInChunk = false;
  private isFinished = false;

  /** A message that ran out is tried again when it has this many bytes. */
  private wanted = 0;
  /** If it ran out in `until`, it also waits for one of these stops. */
  private awaited: number | string | undefined;

  /** @throws A `TypeError` for a bad limit. */
  constructor({ maxLength = 2 ** 16, maxCount = 2 ** 24 }: ByteReaderOptions = {}) {
    this.maxLength = checkLimit(maxLength, "maxLength", Fast.Index);
    this.maxCount = checkLimit(maxCount, "maxCount", Fast.Index);
    this.bytes = this.carry.bytes;
  }

  /** How many bytes of the stream come before `pos`. After an error, that is where the failed read began. */
  get offset(): number {
    return this.base + this.pos;
  }

  /** The end of the range to give a scanner, whose result goes to `accept`. */
  get limit(): number {
    // A scanner must see the byte after a value, even one that ends at the cap.
    return this.ok ? Math.min(this.size, this.cap + 1) : this.pos;
  }

  /**
   * Adds bytes, after any that are still unread. The chunk may be reused once `next` has returned false, or after
   * the next `push`.
   * @returns `ErrSyntax` after `finish`, or for what is not bytes. Otherwise `Ok`.
   */
  push(chunk: Uint8Array): ErrorCode {
    if (this.chunk !== undefined) this.holdUnread(this.chunk);
    if (this.isFinished || !isBytes(chunk)) return ErrorCode.ErrSyntax;
    if (this.code !== ErrorCode.Ok) return ErrorCode.Ok;
    this.chunk = asUint8Array(chunk);
    this.chunkEnd = chunk.length;
    return ErrorCode.Ok;
  }

  /** Starts a message, or starts again one that ran out of bytes. It returns false when it needs more, and after an error. */
  next(): boolean {
    const { pos } = this;
    return pos > this.mark && pos < this.windowEnd ? this.begin(pos) : this.nextWindow();
  }

  /** Marks the message as bad, unless a read has already failed or run out. It returns false, as a failed read does. */
  fail(code: ErrorCode = ErrorCode.ErrSyntax): false {
    if (this.ok) this.code = isIndex(code) && code > 0 ? code : ErrorCode.ErrSyntax;
    return this.halt();
  }

  /** Marks the end of the stream. Go on calling `next`: a number may now end there, and a cut message is an error. */
  finish(): void {
    this.isFinished = true;
  }

  /** Forgets everything. Any bytes that are given are a whole, finished stream. A bad range sets `code` to `ErrSyntax`. */
  reset(bytes?: Uint8Array, start = 0, end: number = bytes?.length as number): void {
    this.code = ErrorCode.Ok;
    this.isFinished = bytes !== undefined;
    this.base = this.pos = this.wanted = 0;
    this.dropAll();
    if (bytes === undefined) return;
    if (!isRange(bytes, start, end)) this.code = ErrorCode.ErrSyntax;
    else {
      this.chunk = asUint8Array(bytes);
      this.chunkEnd = end;
      this.copied = start;
    }
  }

  /** The message may pass the bytes before this, by `maxLength`. @internal */
  protected get cap(): number {
    return this.mark + this.maxLength + this.taken + this.streamed;
  }

  /** Brings `stop` up to date. @internal */
  protected moveStop(): true {
    this.stop = Math.min(this.size, this.cap);
    return true;
  }

  /** Whether the window ends where the stream does. @internal */
  protected isAtEnd(): boolean {
    return this.isFinished && (this.isInChunk || this.copied === this.chunkEnd);
  }

  /** Fails a read that needs the bytes up to `end`, or one of `stops`, which the window lacks. @internal */
  protected runOut(end: number, stops?: number | string): false {
    if (!this.ok || this.isAtEnd()) return this.fail();
    this.wanted = end - this.mark;
    this.awaited = stops;
    return this.halt();
  }

  private halt(): false {
    this.ok = false;
    this.stop = this.windowEnd = HALTED;
    this.start = this.end = 0;
    return false;
  }

  private begin(pos: number): true {
    this.mark = pos;
    this.taken = this.streamed = 0;
    return true;
  }

  /** `next`, where the message may lie in another array than the last one did. */
  private nextWindow(): boolean {
    if (this.ok && this.pos === this.mark) this.fail(); // The same message would come for ever.
    if (this.code !== ErrorCode.Ok) return this.dropAll();
    if (this.ok) this.mark = this.pos;
    else this.pos = this.mark;
    this.halt();
    this.leaveWindow();

    const { carry, chunk } = this;
    if (carry.length <= this.copied) {
      // All that is held is also in the chunk.
      this.copied -= carry.length;
      carry.release(carry.length);
      if (chunk !== undefined && this.chunkEnd - this.copied >= Math.max(this.wanted, 1)) {
        this.isInChunk = true;
        this.moveWindow(chunk, this.copied, this.chunkEnd);
        return this.open();
      }
    }
    if (chunk !== undefined) this.copyWanted(chunk);
    const isReady = carry.length > 0 && (carry.length >= this.wanted || this.isFinished);
    if (!isReady && chunk !== undefined) this.endChunk();
    this.moveWindow(carry.bytes, carry.start, carry.end);
    return isReady && this.open();
  }

  private open(): true {
    this.ok = true;
    this.wanted = 0;
    this.windowEnd = this.isInChunk ? this.size : this.size - this.copied;
    this.begin(this.pos);
    return this.moveStop();
  }

  /** Leaves the stream from `mark` on as the carry's bytes, followed by the chunk's from `copied`. */
  private leaveWindow(): void {
    if (this.isInChunk) this.copied = this.mark;
    else this.carry.release(this.mark - this.carry.start);
    this.isInChunk = false;
  }

  /** Copies what the next try of the message is known to need, and some more. */
  private copyWanted(chunk: Uint8Array): void {
    const { carry, copied, chunkEnd, awaited } = this;
    const held = carry.length;
    if (awaited !== undefined && held > 0 && held + 1 === this.wanted) {
      const withStop = held + findStop(chunk, awaited, copied, chunkEnd) - copied + 1;
      this.wanted = Math.min(withStop, this.cap + 1 - this.mark);
    }
    const needed = Math.min(copied + Math.max(this.wanted - held, 0), chunkEnd);
    this.copied = Math.min(needed + LEAST_AHEAD + (held >>> 1), chunkEnd);
    carry.append(chunk, copied, this.copied, this.copied - needed);
  }

  /** Copies all that is unread of a chunk. The message in hand may still be read to its end. */
  private holdUnread(chunk: Uint8Array): void {
    const { carry } = this;
    this.leaveWindow();
    carry.append(chunk, this.copied, this.chunkEnd);
    this.endChunk();
    this.moveWindow(carry.bytes, carry.start, carry.end);
    this.windowEnd = HALTED;
  }

  private endChunk(): void {
    this.chunk = undefined;
    this.copied = this.chunkEnd = 0;
    this.carry.endChunk();
  }

  private dropAll(): false {
    this.carry.clear();
    this.endChunk();
    this.isInChunk = false;
    this.mark = this.pos;
    this.halt();
    this.moveWindow(this.carry.bytes, 0, 0);
    return false;
  }

  /** Makes `bytes` the window, with the message at `mark` in it. */
  private moveWindow(bytes: Uint8Array, mark: number, size: number): void {
    const shift = mark - this.mark;
    this.bytes = bytes;
    this.mark = mark;
    this.size = size;
    this.base -= shift;
    this.pos += shift;
    this.start = this.end = 0;
    if (this.ok) this.moveStop();
  }
}
