// Joins chunks that split anywhere into whole records of UTF-8.

import { ErrorCode } from "../../errors.js";
import { copyBytes } from "../../format/bytes.js";
import { startsWith } from "../prefix.js";
import { viewOf } from "../simd.js";
import { Type, typeOf } from "../types.js";
import type { ColumnOptions } from "./api.js";
import { findLineEnd, withRoom } from "./bytes.js";
import { BOMS, encodingOf, type Transcoder, transcoderFor } from "./encoding.js";
import { Lines } from "./lines.js";

const LONGEST_BOM = 3;
/** A chunk is read in slices of at most these sizes: so that indexes stay small, and so that copies do. */
const MAX_SLICE = 2 ** 29;
const MAX_TRANSCODED = 2 ** 17;

export class Stream {
  readonly lines: Lines;
  /** The first bytes, until they show whether there is a BOM. */
  private head: number[] | undefined = [];
  private readonly encoding: string;
  private transcoder: Transcoder | undefined;
  /** The start of a record that the last chunk did not finish. */
  private pending: Uint8Array = new Uint8Array(256);
  private pendingLength = 0;
  /** Inside quotes, a line end may not finish the record. To stay linear, it is tried again at this length. */
  private retryLength = 0;

  constructor(options: ColumnOptions, onFull: () => void) {
    this.lines = new Lines(options, onFull);
    this.encoding = options.encoding === undefined ? "utf-8" : encodingOf(options.encoding);
  }

  write(chunk: Uint8Array): void {
    if (typeOf(chunk) !== Type.Uint8) {
      this.fail(`A chunk must be a Uint8Array, not ${typeof chunk}. Read the source with no encoding set.`);
      return;
    }
    let i = 0;
    if (this.head) {
      while (i < chunk.length && this.head.length < LONGEST_BOM) this.head.push(chunk[i++]);
      if (this.head.length === LONGEST_BOM) this.readHead(this.head);
    }
    const size = this.transcoder ? MAX_TRANSCODED : MAX_SLICE;
    for (; i < chunk.length && !this.lines.progress.problem; i += size) {
      const slice =
        i === 0 && chunk.length <= size ? chunk : viewOf(chunk, i, Math.min(i + size, chunk.length));
      this.join(this.transcoder ? this.transcoder(slice, false) : slice);
    }
  }

  end(): void {
    if (this.head) this.readHead(this.head);
    if (this.transcoder) this.join(this.transcoder(new Uint8Array(0), true));
    this.readPending(true);
  }

  /** Stops the stream for a reason that is not in its bytes. */
  fail(message: string): void {
    const { line, offset } = this.lines.progress;
    this.lines.progress.problem ??= {
      code: ErrorCode.ErrSyntax,
      line,
      column: undefined,
      offset,
      text: "",
      message,
    };
  }

  private readHead(head: number[]): void {
    const bytes = Uint8Array.from(head);
    const bom = BOMS.find(({ mark }) => startsWith(bytes, 0, bytes.length, mark));
    this.head = undefined;
    this.transcoder = transcoderFor(bom?.encoding ?? this.encoding);
    if (bom) this.lines.progress.offset = LONGEST_BOM;
    const rest = bytes.subarray(bom?.mark.length ?? 0);
    this.join(this.transcoder ? this.transcoder(rest, false) : rest);
  }

  private join(bytes: Uint8Array): void {
    const { lines } = this;
    const { progress } = lines;
    const limit = lines.settings.maxLineLength;
    let i = 0;
    while (this.pendingLength > 0 && i < bytes.length && !progress.problem) {
      const end = Math.min(bytes.length, i + limit + 1 - this.pendingLength);
      const lineEnd = findLineEnd(bytes, i, end);
      const next = Math.min(lineEnd + 1, end);
      this.hold(bytes, i, next);
      i = next;
      if (this.pendingLength > limit || (lineEnd < end && this.pendingLength >= this.retryLength))
        this.readPending(false);
    }
    if (i === bytes.length || progress.problem) return;
    i = lines.read(bytes, i, bytes.length, false);
    this.retryLength = 0;
    if (!progress.problem) this.hold(bytes, i, bytes.length);
  }

  private hold(bytes: Uint8Array, start: number, end: number): void {
    this.pending = withRoom(this.pending, this.pendingLength + end - start);
    this.pendingLength = copyBytes(this.pending, this.pendingLength, bytes, start, end);
  }

  private readPending(final: boolean): void {
    const used = this.lines.read(this.pending, 0, this.pendingLength, final);
    if (used > 0) this.pending.copyWithin(0, used, this.pendingLength);
    this.pendingLength -= used;
    this.retryLength = 2 * this.pendingLength;
  }
}
