import { ErrorCode } from "../../errors.js";
import type { ColumnReaderOptions, ColumnSpecs, Table } from "./api.js";
import type { Problem } from "./problem.js";
import { check, checkCount } from "./settings.js";
import { Stream } from "./stream.js";

const DEFAULT_BATCH_ROWS = 8192;

const enum State {
  Open,
  /** Inside `write` or `end`. A callback that throws leaves the reader so. */
  Busy,
  Ended,
}

/** Reads a table or a log from chunks that split anywhere, and delivers typed columns in batches. */
export class ColumnReader<const Specs extends ColumnSpecs = ColumnSpecs> {
  private readonly stream: Stream;
  private readonly onBatch: (batch: Table) => void;
  private state = State.Open;
  /** The views of a full batch, and the bytes of text that they were made for. */
  private fullBatch: Table | undefined;
  private textRoom = 0;

  /** @throws For an option that is not valid. */
  constructor(options: ColumnReaderOptions<Specs>) {
    this.stream = new Stream(options, () => this.deliver());
    check(typeof options.onBatch === "function", "onBatch", "a function");
    this.onBatch = options.onBatch as (batch: Table) => void;
    this.stream.lines.store.resize(checkCount(options.batchRows ?? DEFAULT_BATCH_ROWS, "batchRows"));
  }

  /** What stopped the reader, after `write` or `end` has returned an error. */
  get problem(): Problem | undefined {
    return this.stream.lines.progress.problem;
  }

  /**
   * Reads a chunk, whose memory is free for reuse afterwards. After an error, the rows before it have been
   * delivered, and every later call returns the same code.
   */
  write(chunk: Uint8Array): ErrorCode {
    if (this.enter()) {
      this.stream.write(chunk);
      if (this.problem) this.deliver();
      this.state = State.Open;
    }
    return this.problem?.code ?? ErrorCode.Ok;
  }

  /** Reads a last line that has no line end, and delivers the remaining rows. */
  end(): ErrorCode {
    if (this.state !== State.Ended && this.enter()) {
      this.stream.end();
      this.deliver();
      this.state = State.Ended;
    }
    return this.problem?.code ?? ErrorCode.Ok;
  }

  private enter(): boolean {
    if (this.state === State.Ended) this.stream.fail("The reader was written to after its end.");
    if (this.state === State.Busy)
      this.stream.fail("The reader was used inside its own callback, or after one threw.");
    if (this.problem) return false;
    this.state = State.Busy;
    return true;
  }

  private deliver(): void {
    const { store } = this.stream.lines;
    if (store.rows === 0) return;
    let textRoom = 0;
    for (let n = 0; n < store.columns.length; n++) textRoom += store.columns[n].text.length;
    let batch = this.fullBatch;
    if (!batch || store.rows < store.capacity || textRoom !== this.textRoom) batch = store.toTable(false);
    this.fullBatch = batch;
    this.textRoom = textRoom;
    store.rows = 0;
    const { onBatch } = this;
    onBatch(batch);
  }
}
