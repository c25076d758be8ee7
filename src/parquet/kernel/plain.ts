// Parquet's plain encoding.

import { addressOf, copy, lengthOf } from "./bytes";
import { Physical } from "./layout";

function writeBooleans(out: i32, values: i32, count: i32): i32 {
  for (let first = 0; first < count; first += 8) {
    let bits = 0;
    for (let i = first; i < min(first + 8, count); i++)
      bits |= i32(load<i32>(values + 8 * i) === 1) << (i - first);
    store<u8>(out++, bits);
  }
  return out;
}

export function writePlain(out: i32, values: i32, count: i32, physical: i32): i32 {
  const end = values + 8 * count;
  switch (physical) {
    case Physical.Boolean:
      return writeBooleans(out, values, count);
    case Physical.Int32:
      for (let at = values; at < end; at += 8, out += 4) store<i32>(out, load<i32>(at));
      return out;
    case Physical.Float:
      for (let at = values; at < end; at += 8, out += 4) store<f32>(out, f32(load<f64>(at)));
      return out;
    case Physical.FixedLength:
      // A decimal has 128 bits, with the high byte first.
      for (let at = values; at < end; at += 8, out += 16) {
        store<i64>(out, load<i64>(at) >> 63);
        store<i64>(out, bswap<i64>(load<i64>(at)), 8);
      }
      return out;
    case Physical.ByteArray:
      for (let at = values; at < end; at += 8) {
        const text = load<u64>(at);
        store<i32>(out, lengthOf(text));
        out = copy(out + 4, addressOf(text), lengthOf(text));
      }
      return out;
    default:
      return copy(out, values, 8 * count);
  }
}
