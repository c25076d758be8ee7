// Unpacks a WebAssembly module that the build has embedded. Inlining makes a module repeat itself, so it is packed
// as literals and copies (LZ77). That is written in hex, which gzip shrinks far better than base64.

import { PLAIN_VALUES } from "./alphabet.js";

/** A tag below `Copy` is followed by that many bytes. Any other copies `tag - Copy` bytes, from a distance in two bytes. */
const enum Tag {
  Copy = 64,
}

export function unpack(hex: string, size: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(size);
  let pos = 0;
  const next = () => 16 * PLAIN_VALUES[hex.charCodeAt(pos++)] + PLAIN_VALUES[hex.charCodeAt(pos++)];
  for (let out = 0; out < size; ) {
    const tag = next();
    if (tag < Tag.Copy) {
      for (const end = out + tag; out < end; out++) bytes[out] = next();
    } else {
      const from = out - next() - 256 * next();
      bytes.copyWithin(out, from, from + tag - Tag.Copy);
      out += tag - Tag.Copy;
    }
  }
  return bytes;
}
