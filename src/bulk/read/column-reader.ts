import { ErrorCode } from "../../errors.js";
import type { ColumnReaderOptions, ColumnSpecs, Table } from "../table/api.js";
import type { Problem } from "../table/problem.js";
import { check } from "./checks.js";
import { Flush } from "./input/line-buffer.js";
import type { Chunk } from "./input/sources.js";
import { batchRowsOf, Pipeline } from "./pipeline.js";

const PROMISE_WARNING =
  "The option onBatch returns a promise, which is not awaited, so the next batch overwrites the arrays. Use readBatches to wait.";

const enum State {
  Open,
  /** Inside a method. A callback that throws leaves the reader so. */
  Busy,
  Ended,
}

/** Reads a table or a log from chunks that split anywhere, and delivers typed columns in batches. */
export class ColumnReader<const Specs extends ColumnSpecs = ColumnSpecs> {
  private readonly pipeline: Pipeline;
  private readonly batchRows: number;
  private readonly onBatch: (batch: Table) => unknown;
  private state = State.Open;

  /** @throws For an option that is not valid. */
  constructor(options: ColumnReaderOptions<Specs>) {
    this.pipeline = new Pipeline(options, ["onBatch"]);
    check(typeof options.onBatch === "function", "onBatch", "a function");
    this.onBatch = options.onBatch as (batch: Table) => unknown;
    this.batchRows = batchRowsOf(options);
    if (options.strict && Object.prototype.toString.call(this.onBatch) === "[object AsyncFunction]")
      throw new TypeError(PROMISE_WARNING);
  }

  /** What stopped the reader, after a method has returned an error. */
  get problem(): Problem | undefined {
    return this.pipeline.problem;
  }

  /**
   * Reads a chunk, whose memory is free for reuse afterwards. After an error, the rows before it have been
   * delivered, and every later call returns the same code.
   */
  write(chunk: Chunk): ErrorCode {
    if (!this.enter()) return this.code();
    this.pipeline.push(chunk);
    return this.readOn(false, State.Open);
  }

  /** Delivers the complete rows so far, for a log that is still growing. */
  flush(): ErrorCode {
    if (this.state === State.Ended || !this.enter()) return this.code();
    this.pipeline.setFlush(Flush.Entries);
    this.readOn(true, State.Open);
    this.pipeline.setFlush(Flush.None);
    return this.code();
  }

  /** Reads a last line that has no line end, and delivers the remaining rows. */
  end(): ErrorCode {
    if (this.state === State.Ended || !this.enter()) return this.code();
    this.pipeline.finish(true);
    return this.readOn(true, State.Ended);
  }

  private code(): ErrorCode {
    return this.problem?.code ?? ErrorCode.Ok;
  }

  private enter(): boolean {
    if (this.state === State.Ended) this.pipeline.fail("The reader got more input after end() was called.");
    if (this.state === State.Busy)
      this.pipeline.fail("The reader was used inside its own callback, or after one threw.");
    if (this.problem) return false;
    this.state = State.Busy;
    return true;
  }

  private readOn(deliversAll: boolean, next: State): ErrorCode {
    const { pipeline } = this;
    while (pipeline.fillBatch(this.batchRows)) this.deliver();
    if ((deliversAll || pipeline.problem) && pipeline.rows > 0) this.deliver();
    this.state = next;
    return this.code();
  }

  private deliver(): void {
    const { onBatch, pipeline } = this;
    const result = onBatch(pipeline.takeBatch()) as PromiseLike<unknown> | undefined;
    if (typeof result?.then === "function") pipeline.warnOfPromise(PROMISE_WARNING);
  }
}
