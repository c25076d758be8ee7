// The fragments of one stream's line, while they wait for the last.

import { Ascii } from "../../../../ascii.js";
import { copyBytes } from "../../../../format/bytes.js";
import { NO_BYTES, withRoom } from "../../../bytes.js";
import { Container } from "../../../kernel/settings/containers.js";
import { Cell, type Row } from "../../spans.js";

/** Bytes that grow at their end. */
class Pile {
  bytes: Uint8Array = NO_BYTES;
  length = 0;

  add(bytes: Uint8Array, start: number, end: number): void {
    this.bytes = withRoom(this.bytes, this.length + end - start);
    this.length = copyBytes(this.bytes, this.length, bytes, start, end);
  }
}

const LINE_FEED = /* @__PURE__ */ Uint8Array.of(Ascii.LineFeed);

export class Fragments {
  /** Where the first fragment is. The line is 0 while there is none. */
  line = 0;
  offset = 0;
  /** Whether the line grew too long and was reported, so that its other fragments are dropped. */
  isDropped = false;
  /** The first fragment's time and stream, and the message so far, by their slots. */
  readonly cells = [new Pile(), new Pile(), new Pile()];
  readonly isPresent = [false, false, true];
  /** The fragments' lines as they are written, if a column wants them. */
  readonly lines = new Pile();
  markedAt = -1;
  private readonly marked = { line: 0, message: 0, lines: 0 };

  begin(row: Row, { line, offset }: { line: number; offset: number }): void {
    this.line = line;
    this.offset = offset;
    this.isDropped = false;
    this.lines.length = 0;
    for (let slot = 0; slot < this.cells.length; slot++) this.cells[slot].length = 0;
    for (let slot = 0; slot < Container.Message; slot++) {
      this.isPresent[slot] = row.cells[slot] === Cell.Plain;
      if (this.isPresent[slot]) this.addCell(row, slot);
    }
  }

  /** Notes what `undo` goes back to, before the line at an offset is added. */
  mark(offset: number): void {
    this.markedAt = offset;
    this.marked.line = this.line;
    this.marked.message = this.cells[Container.Message].length;
    this.marked.lines = this.lines.length;
  }

  undo(): void {
    this.line = this.marked.line;
    this.cells[Container.Message].length = this.marked.message;
    this.lines.length = this.marked.lines;
  }

  addCell(row: Row, slot: number): void {
    this.cells[slot].add(row.bytesOf(slot), row.starts[slot], row.ends[slot]);
  }

  addLine(bytes: Uint8Array, start: number, end: number): void {
    if (this.lines.length > 0) this.lines.add(LINE_FEED, 0, 1);
    this.lines.add(bytes, start, end);
  }
}
