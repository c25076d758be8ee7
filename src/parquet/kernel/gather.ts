// Keeps the slices of columns without their missing cells, and later joins those of one column.

import { Address, Header, Widening } from "./layout";

const NANOS_PER_MILLI = 1e6;
const NANOS_PER_MICRO = 1000;
/** The largest double that fits an int64. */
const MAX_INT64: f64 = 2.0 ** 63 - 1024;

function maskSize(rows: i32): i32 {
  return ((rows + 31) >> 5) << 2;
}

export function makeMask(rows: i32): i32 {
  v128.store(Address.Valid + rows, i8x16.splat(0));
  store<u32>(Address.Mask + maskSize(rows) - 4, 0);
  let count = 0;
  for (let row = 0; row < rows; row += 16) {
    // A byte of 1 is negated, so that it has its top bit.
    const bits = i8x16.bitmask(i8x16.neg(v128.load(Address.Valid + row)));
    store<u16>(Address.Mask + (row >> 3), bits);
    count += popcnt(bits);
  }
  return count;
}

export function addValues(out: i32, rows: i32, size: i32): i32 {
  for (let row = 0; row < rows; row += 32) {
    for (let bits = load<u32>(Address.Mask + (row >> 3)); bits !== 0; bits &= bits - 1) {
      store<u64>(out, load<u64>(Address.Values + (row + ctz(bits)) * size));
      out += size;
    }
  }
  memory.copy(out, Address.Mask, maskSize(rows));
  return out + maskSize(rows);
}

export function sizeOfTexts(rows: i32): i32 {
  let size = 0;
  for (let row = 0; row < rows; row += 32) {
    for (let bits = load<u32>(Address.Mask + (row >> 3)); bits !== 0; bits &= bits - 1) {
      const at = Address.Values + 4 * (row + ctz(bits));
      size += load<i32>(at, 4) - load<i32>(at);
    }
  }
  return size;
}

/** As `Math.round` does it. */
function toInt64(value: f64): i64 {
  const above = ceil(value);
  return i64(max(min(above - 0.5 > value ? above - 1 : above, MAX_INT64), -MAX_INT64));
}

function widened(from: i32, i: i32, widening: i32): i64 {
  switch (widening) {
    case Widening.Int8:
      return load<i8>(from + i);
    case Widening.Uint8:
      return load<u8>(from + i);
    case Widening.Int16:
      return load<i16>(from + 2 * i);
    case Widening.Uint16:
      return load<u16>(from + 2 * i);
    case Widening.Int32:
      return load<i32>(from + 4 * i);
    case Widening.Uint32:
      return load<u32>(from + 4 * i);
    case Widening.Float32:
      return reinterpret<i64>(f64(load<f32>(from + 4 * i)));
    case Widening.WholeMillis:
      return toInt64(load<f64>(from + 8 * i));
    case Widening.MillisToNanos:
      return toInt64(load<f64>(from + 8 * i) * NANOS_PER_MILLI);
    default: {
      // Toward the past.
      const nanos = load<i64>(from + 8 * i);
      return nanos / NANOS_PER_MICRO - i64(nanos % NANOS_PER_MICRO < 0);
    }
  }
}

function listTexts(out: i32, text: i32, start: u32, ends: i32, count: i32): void {
  const base = text - start;
  for (let i = 0; i < count; i++) {
    const end = load<u32>(ends + 4 * i);
    store<u32>(out + 8 * i, base + start);
    store<u32>(out + 8 * i, end - start, 4);
    start = end;
  }
}

/** Sets the bits of a slice in a mask that is clear, from the bit `first` on. With no `from`, all of them are set. */
function appendMask(mask: i32, first: i32, from: i32, rows: i32): void {
  for (let row = 0; row < rows; row += 32) {
    const bits = from !== 0 ? load<u32>(from + (row >> 3)) : u32.MAX_VALUE >> max(row + 32 - rows, 0);
    const at = mask + (((first + row) >> 5) << 2);
    store<u64>(at, u64(load<u32>(at)) | (u64(bits) << (first & 31)));
  }
}

export function joinColumn(cursors: i32, slices: i32, widening: i32, size: i32, mask: i32, values: i32): i32 {
  let row = 0;
  let out = values;
  let allText = 0;
  for (let cursor = cursors; cursor < cursors + 4 * slices; cursor += 4) {
    const header = load<i32>(cursor);
    const rows = load<i32>(header, Header.Rows);
    const count = load<i32>(header, Header.Count);
    const textSize = load<i32>(header, Header.TextSize);
    const from = header + Header.Size + textSize;
    if (widening === Widening.None) memory.copy(out, from, 8 * count);
    else if (widening === Widening.Text)
      listTexts(out, header + Header.Size, load<u32>(header, Header.TextStart), from, count);
    else for (let i = 0; i < count; i++) store<i64>(out + 8 * i, widened(from, i, widening));

    const end = from + count * size;
    const hasMask = count > 0 && count < rows;
    if (count > 0) appendMask(mask, row, hasMask ? end : 0, rows);
    store<i32>(cursor, hasMask ? end + maskSize(rows) : end);
    row += rows;
    out += 8 * count;
    allText += textSize;
  }
  store<i32>(Address.TextSize, allText);
  return (out - values) >> 3;
}
