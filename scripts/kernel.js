// Compiles the SIMD kernel to WebAssembly.

import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

/** Vectors pass between the kernel's own functions only. */
const VECTOR_EXCHANGE_WARNING = "112";

export async function compileKernel() {
  let binary;
  const options = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--outFile", "kernel.wasm"];
  const { error } = await asc.main(
    ["src/bulk/kernel/index.ts", ...options, "--disableWarning", VECTOR_EXCHANGE_WARNING],
    {
      stderr: process.stderr,
      writeFile(_, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw error;

  // Engines do not inline WebAssembly calls, and a call empties every vector register. So inline them all.
  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, NontrappingFPToInt, SignExt } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | NontrappingFPToInt | SignExt);
  binaryen.setAlwaysInlineMaxSize(1000);
  module.runPasses(["inlining-optimizing"]);
  if (!module.validate()) throw new Error("The kernel is not valid WebAssembly");
  return module.emitBinary();
}
