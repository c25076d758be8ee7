// V8's `set` copies shared memory a byte at a time, or a word where both sides are aligned: 18 or 3 times slower
// than other memory. Node's `fill` is a plain `memcpy` when its pattern is as long as the range.

import type { Copy } from "../../../bulk/read/threads/parsed-chunk.js";

/** Below this, the call costs more than it saves. Deno's `fill` is a loop in JavaScript, and never saves. */
const MIN_FILL = "Deno" in globalThis ? Infinity : 512;

export const copyShared: Copy = (dst, pos, source) => {
  if (source.length < MIN_FILL) dst.set(source, pos);
  else Buffer.prototype.fill.call(dst, source, pos, pos + source.length);
};
