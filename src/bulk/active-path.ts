import { getKernel } from "./simd.js";

/** Which path reads long inputs here. Asking starts the kernel. */
export function activePath(): "simd" | "typescript" {
  return getKernel() ? "simd" : "typescript";
}
