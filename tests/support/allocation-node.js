// Prints the allocation results of this Node as JSON. The argument may be `plain` or `parsers`.

import { getHeapStatistics } from "node:v8";
import { measureAllocation } from "./allocation.js";

const [mode] = process.argv.slice(2);
if (mode === "plain") globalThis.WebAssembly = undefined;
const results = await measureAllocation(() => getHeapStatistics().used_heap_size, mode === "parsers");
console.log(JSON.stringify(results));
