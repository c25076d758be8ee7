// The SIMD kernel, in AssemblyScript. It splits input into cells and converts the ordinary ones. It never
// reports an error: what it cannot settle goes back to the core's scanners. ../simd.ts documents each export.

import { Address } from "./layout";
import { makeTables } from "./tables";

export { convertFloats } from "./floats";
export { convertBools, convertFixed, convertInts } from "./ints";
export { splitLoose, splitTight } from "./split-list";
export { countLines, splitRows } from "./split-table";
export { copyTexts, isSurelyUtf8 } from "./text";
export { markMissing, trimCells } from "./trim";
export { writeFloats, writeInts } from "./write";

const PAGE_BITS = 16;
memory.grow((Address.End >> PAGE_BITS) + 1 - memory.size());
makeTables();
