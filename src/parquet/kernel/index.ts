// The Parquet encoder's loops, in AssemblyScript. The caller lays out the memory, and ../wasm.ts documents each export.

export { findBounds } from "./bounds";
export { buildDictionary } from "./dictionary";
export { addValues, joinColumn, makeMask, sizeOfTexts } from "./gather";
export { writePlain } from "./plain";
export { writeCodes, writeLevels } from "./runs";
export { writeSnappy } from "./snappy";
