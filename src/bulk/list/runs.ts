// The hot loops of the TypeScript path. Each carries on from `out.end` and `out.count` while the fields are
// ordinary, and leaves the first other one to fields.ts. The separator must not be part of any number.

import { Ascii } from "../../ascii.js";
import { ErrorCode } from "../../errors.js";
import { scanFloat } from "../../index.js";
import { countLeading, joinFour, joinLeading, QUAD_POWERS, Quad } from "../../math/quad.js";
import { isBeyond32Bits, isFloat, isSigned, type NumericArray, sizeOf, Type } from "../arrays.js";
import { float, int, scanInteger, storeHalves, storeInteger } from "../values.js";
import type { ListResult } from "./result.js";
import { endsField, isSkipped } from "./separators.js";

/** Integers below this are exact in a double. */
const MAX_SHORT = 1e15;

/**
 * Takes integers of up to 15 digits. This repeats the scanners' digit loop, because without their calls and
 * checks it measured a fifth to a third faster.
 */
export function readShortRun(
  out: ListResult,
  type: Type,
  dst: NumericArray,
  halves: Int32Array | undefined,
  bytes: Uint8Array,
  separator: number,
  end: number,
): void {
  const signBits = isFloat(type) ? 1 : +isSigned(type);
  const limit = isBeyond32Bits(type) ? MAX_SHORT : (1 << (8 * sizeOf(type) - 2)) * (signBits ? 2 : 4);
  const room = dst.length;
  let { count, end: start } = out;
  for (; start < end && count < room; start++) {
    const lead = bytes[start];
    if (isSkipped(lead, separator)) continue;
    const minus = (((lead ^ Ascii.Minus) - 1) >>> 31) & signBits;
    let i = start + minus;
    let digits = 0;
    let after = -1;
    while (after < 0 && end - i >= 4) {
      const quad =
        (bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24)) ^ Quad.Zeros;
      const junk = (quad | (quad + Quad.AboveNine)) & Quad.TopBits;
      if (junk === 0) {
        digits = digits * 10000 + joinFour(quad);
        i += 4;
      } else {
        const taken = countLeading(junk);
        digits = digits * QUAD_POWERS[taken] + joinLeading(quad, taken);
        i += taken;
        after = ((quad >> (taken << 3)) & 0xff) ^ Ascii.Zero;
      }
    }
    if (i === start + minus || !endsField(after, separator) || digits >= limit) break;

    const value = digits * (1 - 2 * minus);
    if (isFloat(type)) {
      dst[count++] = value;
    } else {
      int.hi = Math.floor(value * 2 ** -32) | 0;
      int.lo = value >>> 0;
      if (halves) storeHalves(halves, count++);
      else storeInteger(type, dst, count++);
    }
    start = i;
  }
  out.count = count;
  out.end = start;
}

// In these two, the scanner stops at the field's end, and so finds it. One loop for both measured slower.

export function scanFloats(
  out: ListResult,
  type: Type,
  dst: NumericArray,
  bytes: Uint8Array,
  separator: number,
  end: number,
): void {
  const bitSize = type === Type.Float32 ? 32 : 64;
  const room = dst.length;
  let { count, end: i } = out;
  for (; i < end && count < room; i++) {
    if (isSkipped(bytes[i], separator)) continue;
    if (scanFloat(float, bytes, bitSize, i, end) !== ErrorCode.Ok) break;
    const stop = float.end;
    if (stop === end || !endsField(bytes[stop], separator)) break;
    dst[count++] = float.value;
    i = stop;
  }
  out.count = count;
  out.end = i;
}

export function scanInts(
  out: ListResult,
  type: Type,
  dst: NumericArray,
  halves: Int32Array | undefined,
  bytes: Uint8Array,
  separator: number,
  end: number,
): void {
  const room = dst.length;
  let { count, end: i } = out;
  for (; i < end && count < room; i++) {
    if (isSkipped(bytes[i], separator)) continue;
    if (scanInteger(type, bytes, i, end) !== ErrorCode.Ok) break;
    const stop = int.end;
    if (stop === end || !endsField(bytes[stop], separator)) break;
    if (halves) storeHalves(halves, count++);
    else storeInteger(type, dst, count++);
    i = stop;
  }
  out.count = count;
  out.end = i;
}
