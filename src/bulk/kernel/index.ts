// The SIMD kernel, in AssemblyScript. It splits input into cells and converts the ordinary ones. It never
// reports an error: what it cannot settle goes back to the core's scanners. ../simd.ts documents each export.

import { makeConstants } from "./constants";
import { Address } from "./memory";

export { findCodes, rememberCode } from "./columns/categories";
export { convertDurations, toDays, toMillis } from "./columns/durations";
export { convertFloats } from "./columns/floats";
export { convertBools, convertFixed, convertInts } from "./columns/ints";
export { findNovel } from "./columns/novel";
export { copyTexts, isSurelyUtf8 } from "./columns/text";
export { convertTimes } from "./columns/times";
export { dropValue, markMissing, trimCells } from "./columns/trim";
export { findUnsure, skipAlike } from "./columns/unsure";
export { keepWholeMessages } from "./formats/containers";
export { splitCsv } from "./formats/csv";
export { splitRecords } from "./formats/json";
export { findNewKind, listWritten } from "./formats/json-cells";
export { countLines } from "./formats/line-ends";
export { splitCells, splitEntries, splitLines } from "./formats/logs";
export { dropReturns, findSwallower, listRecords } from "./formats/records";
export { undoubleCells, unescapeCells, unescapeDumpCells } from "./formats/unescape";
export { splitLoose, splitTight } from "./list/split";
export { writeFloats, writeInts } from "./list/write";

export function clear(address: i32, size: i32): void {
  memory.fill(address, 0, size);
}

const PAGE_BITS = 16;
memory.grow((Address.End >> PAGE_BITS) + 1 - memory.size());
makeConstants();
