// The reads of a `ByteReader`. Each has a short path for bytes before `stop`, and leaves the rest to a general one.
// What a read gives depends on the stream alone, and never on where the window happens to end.

import { Ascii } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { isByte, isIndex } from "../range.js";
import { decodeUtf8 } from "../text.js";
import { MessageStream } from "./message-stream.js";
import { findStop } from "./stops.js";

/** Nine digits always fit an int32. */
const SMALL_DIGITS = 9;

/**
 * Reads messages from a stream of chunks, from left to right. When the bytes run out, every further read fails, and
 * `next` starts the message again once more have come. So act on a message only when `ok` is true.
 * @example
 * reader.push(chunk);
 * while (reader.next()) {
 *   const n = reader.int();
 *   if (reader.crlf()) onNumber(n);
 * }
 * if (reader.code !== Ok) throw new Error(`bad number at byte ${reader.offset}`);
 */
export class ByteReader extends MessageStream {
  /** Where `readInt` leaves its result, since a double that is returned may be allocated. */
  private value = 0;

  /** Passes the next byte and returns it, or -1 if it fails. */
  byte(): number {
    const { pos } = this;
    if (pos < this.stop) {
      this.pos = pos + 1;
      return this.bytes[pos];
    }
    if (pos < this.size) this.fail(ErrorCode.ErrRange);
    else this.runOut(pos + 1);
    return -1;
  }

  /** Returns the next byte without passing it, or -1 if it fails. */
  peek(): number {
    const { pos } = this;
    if (this.ok && pos < this.size) return this.bytes[pos];
    this.runOut(pos + 1);
    return -1;
  }

  /** Passes a byte or an ASCII string that must be there, and returns `ok`. */
  expect(literal: number | string): boolean {
    return this.skip(literal) || this.fail();
  }

  /** Passes a byte or an ASCII string if it is there, and returns whether it was. */
  skip(literal: number | string): boolean {
    const { pos } = this;
    const byte = typeof literal === "string" && literal.length === 1 ? literal.charCodeAt(0) : literal;
    if (pos >= this.stop || typeof byte !== "number" || (byte & Ascii.Last) !== byte)
      return this.match(literal);
    if (this.bytes[pos] !== byte) return false;
    this.pos = pos + 1;
    return true;
  }

  /** Passes the CR and LF that must be there, and returns `ok`. */
  crlf(): boolean {
    const { bytes, pos } = this;
    if (pos + 1 < this.stop && bytes[pos] === Ascii.Return && bytes[pos + 1] === Ascii.LineFeed) {
      this.pos = pos + 2;
      return true;
    }
    return this.match("\r\n") || this.fail();
  }

  /** Passes an optional minus and decimal digits, and returns their value, or 0 if it fails. An unsafe integer is `ErrRange`. */
  int(): number {
    const { bytes, pos } = this;
    if (pos + SMALL_DIGITS < this.stop) {
      let value = 0;
      for (let i = pos; i <= pos + SMALL_DIGITS; i++) {
        const digit = bytes[i] ^ Ascii.Zero;
        if (digit > 9) {
          if (i === pos) break;
          this.pos = i;
          return value;
        }
        value = (value * 10 + digit) | 0;
      }
    }
    this.readInt();
    return this.value;
  }

  /**
   * Passes what a scanner has just read from `pos` to `limit`, and returns `ok`. It waits if more bytes could change that.
   * @example
   * reader.accept(scanFloat(x, reader.bytes, 64, reader.pos, reader.limit), x);
   */
  accept(code: ErrorCode, result: { readonly end: number; readonly hitEnd: boolean }): boolean {
    if (!this.ok || result == null) return this.fail();
    if (result.hitEnd && !this.mayEndAtLimit()) return false;
    if (code !== ErrorCode.Ok) return this.fail(code);
    const { end } = result;
    return isIndex(end) && end >= this.pos && end <= this.size ? this.passTo(end) : this.fail();
  }

  /** Makes a span of all before a byte, or before any byte of an ASCII string, and returns `ok`. It does not pass that byte. */
  until(stops: number | string): boolean {
    if (!this.ok || !(typeof stops === "string" ? stops !== "" : isByte(stops))) return this.fail();
    const { pos, size } = this;
    const end = findStop(this.bytes, stops, pos, size);
    if (end > this.cap) return this.fail(ErrorCode.ErrRange);
    return end < size ? this.span(end) : this.runOut(size + 1, stops);
  }

  /** Makes a span of `count` bytes, and returns `ok`. The message is not tried again until all of them have come. */
  take(count: number): boolean {
    if (!this.ok || !isIndex(count)) return this.fail();
    if (count > this.countLeft) return this.fail(ErrorCode.ErrRange);
    const end = this.pos + count;
    if (end > this.size) return this.runOut(end);
    this.countLeft -= count;
    return this.countedSpan(end);
  }

  /** Makes a span of up to `count` bytes that have come, and returns how many, or 0 if it fails. No limit applies to them. */
  takeUpTo(count: number): number {
    const { pos, size } = this;
    if (!this.ok || !(count === Infinity || isIndex(count))) this.fail();
    else if (pos === size && count > 0) this.runOut(pos + 1);
    else this.countedSpan(count < size - pos ? pos + count : size);
    return this.end - this.start;
  }

  /** The latest span as a string, as `textOf` gives it. */
  text(): string {
    return decodeUtf8(this.bytes, this.start, this.end);
  }

  /** `skip`, for any literal at any place. */
  private match(literal: number | string): boolean {
    const isText = typeof literal === "string";
    if (!this.ok || !(isText || isByte(literal))) return this.fail();
    const { bytes, pos, size } = this;
    const length = isText ? literal.length : 1;
    for (let k = 0; k < length; k++) {
      const byte = isText ? literal.charCodeAt(k) : literal;
      if (isText && byte > Ascii.Last) return this.fail();
      if (pos + k === size) return !this.isAtEnd() && this.runOut(size + 1);
      if (bytes[pos + k] !== byte) return false;
    }
    return this.passTo(pos + length);
  }

  /** `int`, for any number at any place. */
  private readInt(): void {
    this.value = 0;
    if (!this.ok) return;
    const { bytes, pos, limit } = this;
    const first = pos < limit && bytes[pos] === Ascii.Minus ? pos + 1 : pos;
    let value = 0;
    let i = first;
    // The sum is exact while it is safe, and rounding never makes an unsafe one safe.
    for (; i < limit && (bytes[i] ^ Ascii.Zero) <= 9; i++) value = value * 10 + (bytes[i] ^ Ascii.Zero);
    if (value > Number.MAX_SAFE_INTEGER) this.fail(ErrorCode.ErrRange);
    else if (i === limit && !this.mayEndAtLimit()) return;
    else if (i === first) this.fail();
    else if (this.passTo(i)) this.value = first > pos ? 0 - value : value;
  }

  /** Whether a value that reaches `limit` is whole. If it is not, the read fails. */
  private mayEndAtLimit(): boolean {
    if (this.size > this.cap) return this.fail(ErrorCode.ErrRange);
    return this.isAtEnd() || this.runOut(this.size + 1);
  }

  private passTo(end: number): boolean {
    if (end > this.cap) return this.fail(ErrorCode.ErrRange);
    this.pos = end;
    return true;
  }

  private countedSpan(end: number): true {
    this.cap += end - this.pos;
    this.stop = Math.min(this.size, this.cap);
    return this.span(end);
  }

  private span(end: number): true {
    this.start = this.pos;
    this.end = this.pos = end;
    return true;
  }
}
