// The bulk module twice: as it is, and in a copy that found no WebAssembly when it started.

import * as simd from "byteconv/bulk";

const plain = await import(`${import.meta.resolve("byteconv/bulk")}?plain`);
const { WebAssembly } = globalThis;
globalThis.WebAssembly = undefined;
plain.activePath();
globalThis.WebAssembly = WebAssembly;

export { plain, simd };
export const PATHS = [simd, plain];
