// The record of each row that had a problem. Only the plain path meets one.

import { ErrorCode } from "../../../errors.js";
import { NO_BYTES, withRoom } from "../../bytes.js";
import { repairUtf8 } from "../../utf8.js";
import { type Block, roomToRewrite } from "../spans.js";
import type { Verdict } from "./column.js";
import { TextBuilder } from "./text.js";

export class RejectedBuilder extends TextBuilder {
  private repaired: Uint8Array = NO_BYTES;

  override store(row: number, bytes: Uint8Array, start: number, end: number): Verdict {
    if (this.reporter.isRejected) {
      this.repaired = withRoom(this.repaired, roomToRewrite(end - start));
      return super.store(row, this.repaired, 0, repairUtf8(this.repaired, 0, bytes, start, end));
    }
    this.storeMissing(row);
    return ErrorCode.Ok;
  }

  override storeBlock(_: Block, __: number, row: number, count: number): number {
    for (let i = 0; i < count; i++) this.storeMissing(row + i);
    return count;
  }
}
