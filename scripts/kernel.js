// Compiles a kernel to WebAssembly.

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { cached } from "./cache.js";
import { pack } from "./pack.js";

/** Vectors pass between the kernel's own functions only. */
const VECTOR_EXCHANGE_WARNING = "112";

/** @param paths Gets the files that it reads. */
async function compile(entry, flags, paths) {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
  let binary;
  const options = ["-O3", "--enable", "simd", "--runtime", "stub", "--noAssert", "--outFile", "kernel.wasm"];
  const { error } = await asc.main(
    [entry, ...options, ...flags, "--disableWarning", VECTOR_EXCHANGE_WARNING],
    {
      stderr: process.stderr,
      readFile(path) {
        paths.push(path);
        return existsSync(path) ? readFileSync(path, "utf8") : null;
      },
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
  return Buffer.from(module.emitBinary());
}

/** The kernel of a folder in src/, as the constants that its loader declares. */
export function kernelOf(folder, ...flags) {
  return cached(`${folder}-kernel`, async () => {
    const paths = ["scripts/kernel.js", "scripts/pack.js", "package-lock.json"];
    const bytes = await compile(`src/${folder}/kernel/index.ts`, flags, paths);
    const result = {
      KERNEL_PACKED: JSON.stringify(pack(bytes)),
      KERNEL_SIZE: `${bytes.length}`,
      KERNEL_ID: JSON.stringify(createHash("sha256").update(bytes).digest("hex").slice(0, 16)),
    };
    return { paths, result };
  });
}
