// The first stage: joins chunks that split anywhere into whole lines of UTF-8, and keeps the place.

import { Ascii } from "../../../ascii.js";
import {
  countLines,
  endOfLines,
  findLineEnd,
  NO_BYTES,
  skipFiller,
  startsWith,
  viewOf,
} from "../../bytes.js";
import type { ColumnOptions } from "../../table/api.js";
import { checkCount } from "../checks.js";
import type { Copy } from "../threads/parsed-chunk.js";
import { explainBinary, mayBeBinary } from "./binary.js";
import { BOMS, encodingOf, type Transcoder, transcoderFor } from "./encoding.js";

const DEFAULT_LINE_LENGTH = 16 * 2 ** 20;
const LONGEST_BOM = 3;
export const DETACHED =
  "A chunk's buffer was detached or shrunk before it was read. Transfer it only after the reading.";
const LOOK_AHEAD = 4096;
const CONTROL_Z = 0x1a;
/** A chunk is taken in slices, which stay in the processor's cache with all that is made of them. */
const SLICE = 2 ** 17;
/** A record of many lines is tried after each of this many. Later tries wait until it doubles, to stay linear. */
const EAGER_TRIES = 8;

/** What may no longer wait for lines that have not come. */
export const enum Flush {
  None,
  /** The choice of a header, and any record that is complete. */
  Rows,
  /** An entry that later lines could still continue, too. */
  Entries,
}

export class LineBuffer {
  /** Its length is a power of two. */
  bytes: Uint8Array = new Uint8Array(256);
  /** The cursor, the end of the last whole line, and the end of all the bytes. */
  start = 0;
  end = 0;
  private length = 0;
  /** The cursor's place in the stream. */
  line = 1;
  offset = 0;
  /** Whether the cursor stays where it is, since its record is to be read again. */
  isHeld = false;
  /** Changes whenever the bytes do. */
  version = 0;
  /** Whether no more bytes will come, or whether the reader should do what it can without them. */
  isFinal = false;
  flush = Flush.None;
  readonly maxLineLength: number;
  /** Whether a CR is data. A format sets this before any input. */
  onlyFeedsEndLines = false;
  /** Whether records end at line ends. If not, `end` is that of all the bytes. */
  hasLines = true;
  /** Whether a BOM at the start of a later line is data, as it is in a database's dump. */
  private readonly keepsBoms: boolean;

  private chunk: Uint8Array = NO_BYTES;
  private chunkLength = 0;
  private copy: Copy | undefined;
  private taken = 0;
  /** Where the chunk starts in the stream. */
  chunkOffset = 0;
  /** Why no more bytes can be taken, if that is so. */
  refusal: string | undefined;
  /** The offset from which another thread has read on. Few bytes beyond it are taken, as they are not likely to be needed. */
  barrier = Infinity;
  private isEnding = false;
  /** The first bytes, until they show whether there is a BOM. */
  private head: number[] | undefined = [];
  private readonly encoding: string;
  private transcoder: Transcoder | undefined;
  /** The offset after the last BOM or hole. */
  private fillerEnd = 0;
  private afterReturn = false;
  private readonly skipLines: number;
  private linesToDrop: number;
  /** The bytes from the cursor on that a reader has found too few, and how often. */
  tried = 0;
  private tries = 0;
  /** The last answer of `lineAt`, so that many problems in one row stay linear. */
  private countedTo = 0;
  private counted = 0;

  constructor({ encoding, maxLineLength, nulls, skipLines = 0 }: ColumnOptions) {
    this.keepsBoms = nulls !== undefined;
    this.encoding = encoding === undefined ? "utf-8" : encodingOf(encoding);
    this.maxLineLength = checkCount(maxLineLength ?? DEFAULT_LINE_LENGTH, "maxLineLength");
    this.skipLines = checkCount(skipLines, "skipLines", 0);
    this.linesToDrop = skipLines;
  }

  get isFlushing(): boolean {
    return this.flush !== Flush.None;
  }

  /** Whether the input is known to be UTF-8, so that its offsets are those of its own bytes. */
  get isUtf8(): boolean {
    return !this.head && !this.transcoder;
  }

  /** Whether the cursor is at the start of a line, where another reader could take over. */
  get isAtLineStart(): boolean {
    return this.linesToDrop === 0 && !this.afterReturn;
  }

  /** Starts another stream, at its first byte or else at the start of some line. */
  restart(isAtFirstByte: boolean): void {
    this.push(NO_BYTES);
    this.chunkOffset = 0;
    this.jump(0, 1 - this.line);
    this.isEnding = false;
    this.isFinal = false;
    this.head = isAtFirstByte ? [] : undefined;
    this.transcoder = undefined;
    this.afterReturn = false;
    this.fillerEnd = -1;
    this.linesToDrop = isAtFirstByte ? this.skipLines : 0;
  }

  /** Moves the cursor to an offset within the chunk, past so many line ends, and forgets the bytes that it holds. */
  jump(offset: number, lineEnds: number): void {
    this.start = 0;
    this.end = 0;
    this.length = 0;
    this.forgetTries();
    this.countedTo = -1;
    this.offset = offset;
    this.line += lineEnds;
    this.taken = offset - this.chunkOffset;
  }

  /** The chunk must stay as it is until `refill` returns false. One in shared memory comes with its `copy`. */
  push(chunk: Uint8Array, copy?: Copy): void {
    this.copy = copy;
    this.chunkOffset += this.chunkLength;
    this.chunk = chunk;
    this.chunkLength = chunk.length;
    this.taken = 0;
  }

  finish(): void {
    this.isEnding = true;
  }

  /** Takes in more of the input, and returns false once that brings nothing to read. */
  refill(): boolean {
    while (this.taken < this.chunkLength) {
      if (this.chunk.length < this.chunkLength) this.refusal = DETACHED;
      else this.takeSlice();
      if (this.refusal) return false;
      const whole = this.end - this.start;
      const isWorthTrying = whole > this.tried && (this.tries < EAGER_TRIES || whole >= 2 * this.tried);
      if (isWorthTrying || this.isOverLimit(this.start)) return true;
    }
    this.push(NO_BYTES);
    if (!this.isEnding || this.isFinal) return false;
    if (this.head) this.readHead(this.head);
    if (this.transcoder) this.append(this.transcoder(NO_BYTES, true));
    // DOS ended a text file with this byte.
    while (this.length > this.start && this.bytes[this.length - 1] === CONTROL_Z) this.length--;
    this.end = this.length;
    this.isFinal = true;
    return true;
  }

  /** Whether a record may start at the cursor. */
  hasRecord(): boolean {
    return this.start < this.end || this.isOverLimit(this.start);
  }

  /** Moves the cursor past any BOMs and zeros, and returns whether there were any. */
  passFiller(): boolean {
    if (this.keepsBoms && this.bytes[this.start] !== 0) return false;
    const next = skipFiller(this.bytes, this.start, this.length);
    // One zero is damage, and no hole, unless it ends a hole or starts the input.
    const isLoneZero = next === this.start + 1 && this.offset !== this.fillerEnd;
    if (next === this.start || isLoneZero) return false;
    this.moveTo(next);
    this.fillerEnd = this.offset;
    return true;
  }

  /** Whether there are more bytes from `start` on than a record may have. */
  isOverLimit(start: number): boolean {
    return this.length - start > this.maxLineLength;
  }

  /** The index of the first line end in a range, or `end`. */
  findLineEnd(start: number, end: number): number {
    if (!this.onlyFeedsEndLines) return findLineEnd(this.bytes, start, end);
    let i = start;
    while (i < end && this.bytes[i] !== Ascii.LineFeed) i++;
    return i;
  }

  /** How far the reader of a record at `start` may look. */
  limitOf(start: number): number {
    return this.isOverLimit(start) ? start + this.maxLineLength + 1 : this.end;
  }

  /** Whether the input ends at that limit. */
  endsAtLimit(start: number): boolean {
    return this.isFinal && !this.isOverLimit(start);
  }

  /** Notes that the whole lines so far do not finish the record at the cursor. */
  wait(): void {
    this.tried = this.end - this.start;
    this.tries++;
  }

  forgetTries(): void {
    this.tried = 0;
    this.tries = 0;
  }

  /** Whether the record at the cursor has been tried, and more bytes could still join it. */
  mayStillWait(): boolean {
    return this.isWaiting() && !this.isOverLimit(this.start);
  }

  isWaiting(): boolean {
    return this.tries > 0 && !this.isFinal;
  }

  /** Moves the cursor to the start of a later line, past `lineEnds` of them. */
  advance(to: number, lineEnds: number): void {
    if (this.isHeld) return;
    let next = to;
    if (next > this.start && this.bytes[next - 1] === Ascii.Return && !this.onlyFeedsEndLines) {
      if (next === this.length) this.afterReturn = true;
      else if (this.bytes[next] === Ascii.LineFeed) next++;
    }
    this.moveTo(next);
    this.line += lineEnds;
  }

  /** Moves the cursor past a record that stops at a line end or at the input's end. */
  passRecord(stop: number, lineEnds: number): void {
    if (this.hasLines) this.passLine(stop, lineEnds);
    else this.advance(stop, lineEnds);
  }

  private passLine(stop: number, lineEnds: number): void {
    if (stop < this.length) this.advance(stop + 1, lineEnds + 1);
    else this.advance(stop, lineEnds);
  }

  /** Drops everything up to the end of the line that `index` is in, even if that is still to come. */
  dropThrough(index: number): void {
    if (this.isHeld) return;
    this.line = this.lineAt(index);
    this.moveTo(index);
    this.countedTo = -1;
    this.linesToDrop = 1;
    this.drop();
  }

  lineAt(index: number): number {
    // Such a record is one line.
    if (this.onlyFeedsEndLines) return this.line;
    if (this.countedTo < this.start || this.countedTo > index) {
      this.countedTo = this.start;
      this.counted = 0;
    }
    this.counted += countLines(this.bytes, this.countedTo, index);
    this.countedTo = index;
    return this.line + this.counted;
  }

  offsetAt(index: number): number {
    return this.offset + index - this.start;
  }

  private moveTo(index: number): void {
    if (index === this.start) return;
    this.offset += index - this.start;
    this.start = index;
    this.forgetTries();
    this.countedTo = -1;
  }

  private drop(): void {
    while (this.linesToDrop > 0 && this.start < this.length) {
      const stop = this.findLineEnd(this.start, this.length);
      if (stop < this.length) this.linesToDrop--;
      this.passLine(stop, 0);
    }
  }

  private takeSlice(): void {
    const { chunk, head } = this;
    if (head) {
      head.push(chunk[this.taken++]);
      // A live reader must not hold back a short first line.
      if ((head.length >= LONGEST_BOM || head[0] <= Ascii.Last) && !mayBeBinary(head)) this.readHead(head);
      return;
    }
    const from = this.taken;
    const toBarrier = this.barrier - this.chunkOffset - from;
    this.taken = Math.min(from + Math.min(toBarrier > 0 ? toBarrier : LOOK_AHEAD, SLICE), chunk.length);
    const slice = this.taken - from === chunk.length ? chunk : viewOf(chunk, from, this.taken);
    this.append(this.transcoder ? this.transcoder(slice, false) : slice);
  }

  private readHead(head: number[]): void {
    this.refusal = explainBinary(head);
    const bytes = Uint8Array.from(this.refusal ? [] : head);
    const bom = BOMS.find(({ mark }) => startsWith(bytes, 0, bytes.length, mark));
    this.head = undefined;
    this.transcoder = transcoderFor(bom?.encoding ?? this.encoding);
    if (bom) this.offset = LONGEST_BOM;
    this.fillerEnd = this.offset;
    const rest = bytes.subarray(bom?.mark.length ?? 0);
    this.append(this.transcoder ? this.transcoder(rest, false) : rest);
  }

  private append(slice: Uint8Array): void {
    if (slice.length === 0) return;
    const kept = this.length - this.start;
    if (this.start > 0) this.bytes.copyWithin(0, this.start, this.length);
    this.end = Math.max(this.end - this.start, 0);
    this.start = 0;
    this.countedTo = -1;
    this.length = kept + slice.length;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(2 ** (32 - Math.clz32(this.length - 1)));
      larger.set(this.bytes.subarray(0, kept));
      this.bytes = larger;
    }
    const { bytes } = this;
    if (this.copy) this.copy(bytes, kept, slice);
    else bytes.set(slice, kept);
    this.version++;

    const end = this.hasLines ? endOfLines(bytes, kept, this.length, this.onlyFeedsEndLines) : this.length;
    if (end > kept) this.end = end;
    if (this.afterReturn && bytes[0] === Ascii.LineFeed) this.moveTo(1);
    this.afterReturn = false;
    this.drop();
  }
}
