// A decoder must give one result however its bytes are cut, damaged ones included.

import { same } from "./calls.js";
import { rounds } from "./environment.js";
import { Random } from "./random.js";

/** Each chunk is a copy, and is overwritten when the next is asked for. */
function* chunksOf(bytes, lengthOf) {
  for (let at = 0; at < bytes.length; ) {
    const chunk = Uint8Array.from(bytes.subarray(at, at + lengthOf(at)));
    at += chunk.length;
    yield chunk;
    chunk.fill(0x21);
  }
}

/** `decode(chunks, events)` adds what it finds to `events`. An error's message is the last of them. */
export function eventsOf(decode, chunks) {
  const events = [];
  try {
    decode(chunks, events);
  } catch (error) {
    events.push(`${error}`);
  }
  return events;
}

/** Compares the whole bytes with single bytes and with random cuts, and then does so after each of some seeded changes. */
export function checkChunkings(decode, bytes, changes = rounds(50, 200)) {
  const random = new Random(33);
  let refused = 0;
  for (let n = 0; n <= changes; n++) {
    const changed = Buffer.from(bytes);
    if (n > 0)
      changed[random.int(0, bytes.length - 1)] = random.pick([
        0,
        10,
        13,
        32,
        45,
        48,
        57,
        58,
        255,
        random.int(0, 255),
      ]);
    const expected = eventsOf(decode, [changed]);
    if (/^\w*Error/.test(expected.at(-1))) {
      same(/^Error: (RESP|HTTP|Postgres): /.test(expected.at(-1)), true, expected.at(-1));
      refused++;
    }
    for (const most of n % 10 === 0 ? [1, 9, 300] : [9, 300])
      same(
        eventsOf(
          decode,
          chunksOf(changed, () => random.int(1, most)),
        ),
        expected,
        n,
      );
  }
  same(refused > 0, true);
}
