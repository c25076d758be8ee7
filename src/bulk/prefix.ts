export const UTF8_BOM = /* @__PURE__ */ Uint8Array.of(0xef, 0xbb, 0xbf);

/** Whether a prefix that is not empty stands at `start`. */
export function startsWith(bytes: Uint8Array, start: number, end: number, prefix: Uint8Array): boolean {
  if (prefix.length === 0 || prefix.length > end - start) return false;
  for (let i = 0; i < prefix.length; i++) if (bytes[start + i] !== prefix[i]) return false;
  return true;
}
