// Packs a WebAssembly module in the form that src/packed.ts reads.

const COPY_TAG = 64;
const [MIN_COPY, MAX_COPY, MAX_DISTANCE] = [6, 255 - COPY_TAG, 2 ** 16 - 1];
/** How many earlier places to try for each copy. */
const MAX_TRIES = 200;

export function pack(bytes) {
  const [packed, literals, places] = [[], [], new Map()];
  const keyAt = (at) => bytes.toString("latin1", at, at + MIN_COPY);
  const flush = () => literals.length > 0 && packed.push(literals.length, ...literals.splice(0));
  for (let at = 0; at < bytes.length; ) {
    let [length, distance] = [0, 0];
    for (const from of places.get(keyAt(at))?.slice(-MAX_TRIES) ?? []) {
      // A copy does not overlap its source.
      const most = at - from > MAX_DISTANCE ? 0 : Math.min(MAX_COPY, at - from, bytes.length - at);
      let same = 0;
      while (same < most && bytes[from + same] === bytes[at + same]) same++;
      if (same >= Math.max(length, MIN_COPY)) [length, distance] = [same, at - from];
    }
    if (length > 0 || literals.length === COPY_TAG - 1) flush();
    if (length > 0) packed.push(COPY_TAG + length, distance % 256, distance >> 8);
    else literals.push(bytes[at]);
    for (const end = at + (length || 1); at < end; at++) {
      if (!places.has(keyAt(at))) places.set(keyAt(at), []);
      places.get(keyAt(at)).push(at);
    }
  }
  flush();
  return Buffer.from(packed).toString("hex");
}
