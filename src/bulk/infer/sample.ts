// The start of a source, which can be read any number of times.

import { Ascii } from "../../ascii.js";
import { findLineEnd, NO_BYTES } from "../bytes.js";
import { MAX_COUNT } from "../read/checks.js";
import type { MakeColumn } from "../read/columns/kinds.js";
import { before } from "../read/feeder.js";
import { skipSpace } from "../read/formats/jsonl/tokens.js";
import { hasInputs, INPUTS, type Input, type InputSource } from "../read/input/inputs.js";
import { LineBuffer } from "../read/input/line-buffer.js";
import { bytesOf, type Chunks, type ColumnSource, chunksOf, iterate, useUp } from "../read/input/sources.js";
import { batchesOf } from "../read/read-batches.js";
import type { BatchOptions, ColumnOptions, Table } from "../table/api.js";
import type { TextColumn } from "../table/text-columns.js";
import { encodeLong } from "../utf8.js";

const SAMPLE_BYTES = 0x100000;
const SLICE_BYTES = 0x10000;
export const BATCH_ROWS = 8192;
/** A sample grows up to this while it has no line to read, or further if the options allow longer lines. */
const MAX_BYTES = 0x1000000;
/** What a trial's source throws where the sample stops short, so that its last line is no row. */
const CUT = "cut";

interface KeptChunk {
  readonly name: string | undefined;
  readonly modified: number;
  readonly chunks: unknown[];
  isWhole: boolean;
}

export const encodeLines = (lines: readonly string[]): Uint8Array => encodeLong(`${lines.join("\n")}\n`);

/** The format is judged by this many lines, and the columns by all. */
export const HEAD_LINES = 400;

/** Whether an input's first bytes show an array of objects or, where those are allowed, an array of arrays. */
export function startsArray(head: Uint8Array, orArrays = true): boolean {
  const open = skipSpace(head, 0, head.length, true);
  const first = head[skipSpace(head, open + 1, head.length, true)];
  return (
    head[open] === Ascii.OpenBracket &&
    (first === Ascii.OpenBrace || (orArrays && first === Ascii.OpenBracket))
  );
}

export class Sample {
  private readonly pieces: KeptChunk[] = [];
  private size = 0;
  /** Whether the sample has a line that the options can read, and the sample's size when that was last checked. */
  private hasLine = false;
  private lookedAt = 0;
  private deadline = Infinity;

  /** Whether some input can be read only once. */
  isLive = false;
  /** The source, if it has files. For any other source: its open iterator, and the chunks that were taken beyond the sample. */
  private files: InputSource | undefined;
  private rest: Chunks | undefined;
  private readonly beyond: unknown[] = [];

  private constructor(
    private readonly given: Partial<ColumnOptions> = {},
    private readonly bytes = SAMPLE_BYTES,
  ) {}

  /**
   * @param maxDelay How long to wait for more of a live source, once it has given a line.
   * @param keepsRest Whether a stream stays open until `release`.
   */
  static async take(
    source: ColumnSource,
    given: Partial<ColumnOptions>,
    maxDelay = Infinity,
    keepsRest = false,
  ): Promise<Sample> {
    const sample = new Sample(given);
    if (!hasInputs(source)) {
      const chunks = chunksOf(source);
      useUp(source);
      if (keepsRest) sample.rest = chunks;
      await sample.add({ modified: Date.now() }, chunks, maxDelay).catch(async (error) => {
        await sample.release();
        throw error;
      });
      return sample;
    }
    const inputs = await source[INPUTS](true);
    sample.files = source;
    sample.isLive = inputs.list.some(({ isLive }) => isLive);
    try {
      for (const input of inputs.list) {
        const chunks = iterate(input.chunks(() => undefined));
        if (!(await sample.add(input, chunks, input.isLive ? maxDelay : Infinity))) break;
      }
    } finally {
      await inputs.close();
    }
    return sample;
  }

  static of(lines: readonly string[]): Sample {
    const sample = new Sample();
    const chunks = [encodeLines(lines)];
    sample.pieces.push({ name: undefined, modified: Date.now(), chunks, isWhole: true });
    return sample;
  }

  /** The part of the sample that belongs to the first input which is not empty. */
  first(): Sample {
    const sample = new Sample(this.given);
    sample.pieces.push(...this.pieces.filter(({ chunks }) => chunks.length > 0).slice(0, 1));
    return sample;
  }

  /** The first lines of each file, if there are several. */
  async *heads(): AsyncGenerator<string[]> {
    if (!this.files || this.files.paths.length < 2) return;
    const inputs = await this.files[INPUTS](true);
    try {
      for (const input of inputs.list.filter(({ isLive }) => !isLive)) {
        const head = new Sample(this.given, SLICE_BYTES);
        await head.add(input, iterate(input.chunks(() => undefined)), Infinity);
        yield await head.lines();
      }
    } finally {
      await inputs.close();
    }
  }

  async release(): Promise<void> {
    await this.rest?.release(false);
  }

  /** The name of the first file, if the source has files. */
  get name(): string | undefined {
    return this.pieces[0]?.name;
  }

  /** Whether all of the source can be read, any number of times. */
  get canReread(): boolean {
    return this.files !== undefined && !this.isLive;
  }

  /** Whether a line may have been dropped for its length. */
  get hasLongLine(): boolean {
    return this.size > (this.given.maxLineLength ?? MAX_BYTES);
  }

  /** Whether it holds all of the source. */
  get isWhole(): boolean {
    return this.pieces.every(({ isWhole }) => isWhole);
  }

  /** Reads the sample or its whole source, and skips bad lines. It throws only what would stop any reading. */
  async *batches(
    options: ColumnOptions,
    make?: MakeColumn,
    onProblem?: () => void,
    readsAll = false,
  ): AsyncGenerator<Table> {
    const skip = () => onProblem?.() ?? "skip";
    try {
      const own = {
        ...options,
        batchRows: BATCH_ROWS,
        batchBytes: undefined,
        maxDelay: undefined,
        onProblem: skip,
        onWarning() {},
      };
      yield* batchesOf(readsAll ? this.whole() : this.source(), own as BatchOptions, make);
    } catch (error) {
      if (error !== CUT) throw error;
    }
  }

  /** Counts the rows and the problems of a reading, and gives the cells of one column of text. */
  async read(options: ColumnOptions, key = ""): Promise<{ rows: number; problems: number; texts: string[] }> {
    const trial = { rows: 0, problems: 0, texts: [] as string[] };
    for await (const { rows, columns } of this.batches(options, undefined, () => void trial.problems++)) {
      trial.rows += rows;
      if (key) trial.texts.push(...(columns[key] as TextColumn));
    }
    return trial;
  }

  /** The start of the first input that is not empty, as UTF-8, whether or not it has lines. */
  head(): Uint8Array {
    const buffer = new LineBuffer({ ...this.given, maxLineLength: MAX_COUNT, columns: {} });
    buffer.hasLines = false;
    for (const chunk of this.pieces.find(({ chunks }) => chunks.length > 0)?.chunks ?? []) {
      buffer.push(bytesOf(chunk) ?? NO_BYTES);
      while (buffer.refill());
      if (buffer.end > this.bytes) break;
    }
    buffer.finish();
    buffer.refill();
    return buffer.bytes.subarray(buffer.start, buffer.end);
  }

  /** Its lines that are not blank, as the options decode them. */
  async lines(): Promise<string[]> {
    const { encoding, skipLines, maxLineLength, header, order } = this.given;
    // A saved table that lacks the option `header` has its names in a comment.
    const comment = order && header === undefined ? undefined : this.given.comment;
    const format = { pattern: "<all>" };
    return (
      await this.read(
        { format, columns: { line: "line" }, encoding, skipLines, comment, maxLineLength },
        "line",
      )
    ).texts;
  }

  /** Takes chunks until there are enough, and returns whether the input ended first. */
  private async add(
    { name, modified }: Pick<KeptChunk, "modified"> & { name?: string | undefined },
    chunks: Chunks,
    maxDelay: number,
  ): Promise<boolean> {
    const piece: KeptChunk = { name, modified, chunks: [], isWhole: false };
    let isWaiting = false;
    this.pieces.push(piece);
    try {
      while (this.room > 0) {
        if (this.hasLine) this.deadline = Math.min(this.deadline, performance.now() + maxDelay);
        const awaited = Promise.resolve(chunks.next());
        const next = await before(this.deadline, awaited);
        isWaiting = !next;
        if (!next) awaited.catch(() => {});
        piece.isWhole = next?.done === true;
        if (!next || next.done) break;
        // A value that is not bytes is kept as it is, for the reader to refuse.
        const bytes = bytesOf(next.value);
        if (!bytes) piece.chunks.push(next.value);
        if (!bytes) break;
        await this.keep(piece, bytes, maxDelay < Infinity);
      }
    } catch (error) {
      // A file that is cut off can still be described. Its reading will fail in the same place.
      if (!this.hasLine || this.rest) throw error;
    } finally {
      if (!this.rest) await chunks.release(isWaiting);
    }
    return piece.isWhole;
  }

  private hasRecords(): boolean {
    const { format, records } = this.given;
    return format === undefined ? startsArray(this.head()) || records !== undefined : format === "json";
  }

  private get room(): number {
    const most = Math.max(MAX_BYTES, this.given.maxLineLength ?? 0) + SLICE_BYTES;
    return (this.hasLine ? this.lookedAt + this.bytes : most) - this.size;
  }

  /** Copies what is wanted of a chunk, whose memory may be reused. */
  private async keep(piece: KeptChunk, bytes: Uint8Array, isLive: boolean): Promise<void> {
    let at = 0;
    while (at < bytes.length && this.room > 0) {
      const slice = new Uint8Array(bytes.subarray(at, at + Math.min(this.room, SLICE_BYTES)));
      at += slice.length;
      this.size += slice.length;
      piece.chunks.push(slice);
      // Each check reads the whole sample, so the next waits until it has grown by an eighth, unless a live source is about to pause.
      const isDue = 8 * this.size > 9 * this.lookedAt || (isLive && this.size < SLICE_BYTES);
      // A document may be all on one line.
      if (!this.hasLine && this.size >= this.bytes && this.size - slice.length < this.bytes)
        this.hasLine = this.hasRecords();
      if (this.hasLine || !isDue || findLineEnd(slice, 0, slice.length) === slice.length) continue;
      this.hasLine = (await this.lines()).length > 0;
      if (!this.hasLine) this.lookedAt = this.size;
    }
    if (this.rest) this.beyond.push(bytes.subarray(at));
  }

  /** All of the source, for a reading whose columns no other thread could fill. */
  private whole(): InputSource {
    const { files } = this;
    return files
      ? { paths: files.paths, [INPUTS]: () => files[INPUTS](false, true) }
      : this.source(this.rest);
  }

  private source(rest?: Chunks): InputSource {
    const { beyond } = this;
    const list = this.pieces.map(({ name, modified, chunks, isWhole }) => ({
      name,
      modified,
      isLive: false,
      async *chunks() {
        yield* chunks;
        if (isWhole) return;
        if (!rest) throw CUT;
        yield* beyond;
        for (let next = await rest.next(); !next.done; next = await rest.next()) yield next.value;
      },
    }));
    return {
      paths: [],
      [INPUTS]: async () => ({ list: list as Input[], size: this.size, async close() {} }),
    };
  }
}
