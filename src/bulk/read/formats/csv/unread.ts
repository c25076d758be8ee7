// Finds the values in a row that no column reads.

import { skipBlanks } from "../../../bytes.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import { Answer, type Reporter, Warning } from "../../reporter.js";
import type { FieldMap } from "./field-map.js";
import type { Splitter, Visitor } from "./splitter.js";

export class Unread {
  /** How many fields at the start of a row are all read. */
  readonly leadingRead: number = 0;
  /** Whether an audit hears of each such row, in place of the one warning. */
  private readonly isHeard: boolean;
  private readonly read: ReadonlySet<number>;
  /** The row's width, the fields that were found in it, and the range of the first. */
  private count = 0;
  private readonly found: number[] = [];
  private start = 0;
  private end = 0;

  constructor(
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    private readonly fieldMap: FieldMap,
    private readonly splitter: Splitter,
  ) {
    this.isHeard = reporter.audit?.onSurprise !== undefined;
    this.read = new Set(fieldMap.fields);
    while (this.read.has(this.leadingRead)) this.leadingRead++;
  }

  /** Tells the audit of those in the last split. */
  audit(): void {
    if (this.isHeard && this.find()) this.reporter.surprise({ kind: "fields", unread: [...this.found] });
  }

  /** Or else warns of the first, and returns whether to go on with the row. */
  check(): boolean {
    if (this.isHeard || !this.find()) return true;
    const what = `is in a field, at index ${this.found[0]},`;
    return this.reporter.warnOfUnread(this.start, this.end, what) === Answer.Keep;
  }

  private find(): boolean {
    const { lines, splitter } = this;
    if (!this.reporter.isOpen(Warning.Unread) || splitter.filled <= this.leadingRead) return false;
    this.count = splitter.count;
    this.found.length = 0;
    splitter.split(lines.bytes, lines.start, splitter.stop, true, this.fieldMap.delimiter, this.visit);
    return this.found.length > 0;
  }

  private readonly visit: Visitor = (field, start, end) => {
    const isRead = this.read.has(field) || this.read.has(field - this.count);
    if (isRead || skipBlanks(this.lines.bytes, start, end) === end || this.found.push(field) > 1) return;
    this.start = start;
    this.end = end;
  };
}
