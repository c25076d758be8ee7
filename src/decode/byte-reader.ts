// The reads of a `ByteReader`. Each has a short path for bytes before `stop`, and leaves the rest to a general one.
// What a read gives depends on the stream alone, and never on where the window happens to end.

import { Ascii, isDigit } from "../ascii.js";
import { ErrorCode } from "../errors.js";
import { Fast, isByte, isIndex } from "../range.js";
import { decodeUtf8 } from "../text.js";
import { MessageStream } from "./message-stream.js";
import { findStop } from "./stops.js";

/** What the result of every scanner has. */
interface Scanned {
  readonly end: number;
  readonly hitEnd: boolean;
}

/** So many digits always fit an int32, and a safe integer. */
const enum Digits {
  Small = 9,
  Safe = 15,
}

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
  /** The result of `readInt`. A double that a call returns is allocated, and `int` is so small that it is never a call. */
  private value = 0;

  /** Passes the next byte and returns it, or -1 if it fails. */
  byte(): number {
    const { pos } = this;
    if (pos >= this.stop) return this.anyByte();
    this.pos = pos + 1;
    return this.bytes[pos];
  }

  /** Returns the next byte without passing it, or -1 if it fails. */
  peek(): number {
    const { pos } = this;
    return pos < this.stop || this.has(pos + 1) ? this.bytes[pos] : -1;
  }

  /** Passes a byte or an ASCII string that must be there, and returns `ok`. */
  expect(literal: number | string): boolean {
    return this.skip(literal) || this.fail();
  }

  /** Passes a byte or an ASCII string if it is there, and returns whether it was. */
  skip(literal: number | string): boolean {
    const { pos } = this;
    if (typeof literal === "string") return this.skipText(literal);
    if (pos >= this.stop || !isByte(literal)) return this.match(literal);
    if (this.bytes[pos] !== literal) return false;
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
    return this.expect("\r\n");
  }

  /**
   * Passes an optional minus and decimal digits, and returns their value, or 0 if it fails. An unsafe integer is `ErrRange`.
   * @param maxDigits The number ends after this many digits, even if more follow.
   */
  int(maxDigits?: number): number {
    this.readInt(maxDigits);
    return this.value;
  }

  /**
   * Passes what a scanner has just read from `pos` to `limit`, and returns `ok`. It waits if more bytes could change that.
   * @example
   * reader.accept(scanFloat(x, reader.bytes, 64, reader.pos, reader.limit), x);
   */
  accept(code: ErrorCode, result: Scanned): boolean {
    const end = result?.end;
    if (
      code !== ErrorCode.Ok ||
      !(isIndex(end) && end > this.pos && end < this.stop) ||
      result.hitEnd === true
    )
      return this.acceptAny(code, result);
    this.pos = end;
    return true;
  }

  /** Makes a span of all before a byte, or before any byte of an ASCII string, and returns `ok`. It does not pass that byte. */
  until(stops: number | string): boolean {
    const { pos, size } = this;
    const end = this.ok ? findStop(this.bytes, stops, pos, size) : -1;
    if (end < 0) return this.fail();
    if (end < this.stop) return this.span(end);
    if (end > this.cap) return this.fail(ErrorCode.ErrRange);
    return end < size ? this.moveStop() && this.span(end) : this.runOut(size + 1, stops);
  }

  /** Makes a span of `count` bytes, and returns `ok`. The message is not tried again until all of them have come. */
  take(count: number): boolean {
    const { pos } = this;
    const isSmall = typeof count === "number" && (count & Fast.Index) === count;
    if (!isSmall || pos + count > this.stop || this.taken + count > this.maxCount) return this.takeAny(count);
    this.taken += count;
    return this.span(pos + count);
  }

  /** Makes a span of up to `count` bytes that have come, and returns how many, or 0 if it fails. No limit applies to them. */
  takeUpTo(count: number): number {
    const { pos, size } = this;
    if (!(count === Infinity || isIndex(count))) this.fail();
    else if (this.has(count > 0 ? pos + 1 : pos)) this.span(count < size - pos ? pos + count : size);
    const length = this.end - this.start;
    this.streamed += length;
    return length;
  }

  /** The latest span as a string, as `textOf` gives it. */
  text(): string {
    return decodeUtf8(this.bytes, this.start, this.end);
  }

  /** `byte`, at any place. */
  private anyByte(): number {
    return this.has(this.pos + 1) && this.passTo(this.pos + 1) ? this.bytes[this.pos - 1] : -1;
  }

  private skipText(literal: string): boolean {
    const { bytes, pos } = this;
    if (pos + literal.length > this.stop) return this.match(literal);
    for (let k = 0; k < literal.length; k++) {
      const code = literal.charCodeAt(k);
      if (code > Ascii.Last) return this.fail();
      if (bytes[pos + k] !== code) return false;
    }
    this.pos = pos + literal.length;
    return true;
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

  /** Sums the first nine digits and the next six apart, since each sum is then an int32. */
  private readInt(maxDigits: number = Fast.Index): void {
    const { bytes, pos } = this;
    const mayBeLong = typeof maxDigits === "number" && maxDigits >= Digits.Safe;
    if (pos + Digits.Safe < this.stop && mayBeLong && isDigit(bytes[pos])) {
      let high = 0;
      let i = pos;
      for (; i < pos + Digits.Small && (bytes[i] ^ Ascii.Zero) <= 9; i++)
        high = (high * 10 + (bytes[i] ^ Ascii.Zero)) | 0;
      this.value = high;
      this.pos = i;
      if (i < pos + Digits.Small) return;
      for (let low = 0, scale = 1; i <= pos + Digits.Safe; i++) {
        const digit = bytes[i] ^ Ascii.Zero;
        if (digit > 9) {
          this.value = high * scale + low;
          this.pos = i;
          return;
        }
        low = (low * 10 + digit) | 0;
        scale = (scale * 10) | 0;
      }
      this.pos = pos;
    }
    this.readAnyInt(maxDigits);
  }

  /** `readInt`, for any number at any place. */
  private readAnyInt(maxDigits: number): void {
    this.value = 0;
    if (!(maxDigits === Infinity || isIndex(maxDigits))) return void this.fail();
    const { bytes, pos, limit } = this;
    const first = pos < limit && bytes[pos] === Ascii.Minus ? pos + 1 : pos;
    let value = 0;
    let i = first;
    // The sum is exact while it is safe, and rounding never makes an unsafe one safe.
    for (; i < limit && i - first < maxDigits && isDigit(bytes[i]); i++)
      value = value * 10 + (bytes[i] - Ascii.Zero);
    if (value > Number.MAX_SAFE_INTEGER) this.fail(ErrorCode.ErrRange);
    else if (i === limit && i - first < maxDigits && !this.mayEndAtLimit()) return;
    else if (i === first) this.fail();
    else if (this.passTo(i)) this.value = first > pos ? 0 - value : value;
  }

  /** `accept`, for any result at any place. */
  private acceptAny(code: ErrorCode, result: Scanned): boolean {
    if (result?.hitEnd && !this.mayEndAtLimit()) return false;
    if (code !== ErrorCode.Ok) return this.fail(code);
    return this.ok && isIndex(result?.end) && result.end >= this.pos && result.end <= this.size
      ? this.passTo(result.end)
      : this.fail();
  }

  /** `take`, for any count at any place. */
  private takeAny(count: number): boolean {
    if (!isIndex(count)) return this.fail();
    if (this.taken + count > this.maxCount) return this.fail(ErrorCode.ErrRange);
    if (!this.has(this.pos + count)) return false;
    this.taken += count;
    return this.moveStop() && this.span(this.pos + count);
  }

  /** Whether the bytes up to `end` have come. If they have not, the read fails. */
  private has(end: number): boolean {
    return (this.ok && end <= this.size) || this.runOut(end);
  }

  /** Whether a value that reaches `limit` is whole. If it is not, the read fails. */
  private mayEndAtLimit(): boolean {
    if (this.size > this.cap) return this.fail(ErrorCode.ErrRange);
    return this.isAtEnd() || this.runOut(this.size + 1);
  }

  private passTo(end: number): boolean {
    if (end > this.cap) return this.fail(ErrorCode.ErrRange);
    this.pos = end;
    return this.moveStop();
  }

  private span(end: number): true {
    this.start = this.pos;
    this.end = this.pos = end;
    return true;
  }
}
