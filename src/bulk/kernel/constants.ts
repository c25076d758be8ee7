import { Ascii } from "../../ascii";
import { SHORT, ShortField, shapeOf } from "./columns/digits";
import { Address, Vector } from "./memory";
import { MAX_POWER, MAX_TEN, MIN_POWER } from "./powers";

/** A big integer in 32-bit limbs, lowest first. 2^1023 / 5^327 still has more than 128 bits. */
const LIMBS = 32;
const BIG: usize = Address.Values;

function limb(index: i32): u64 {
  return load<u32>(BIG + 4 * index);
}

/** Stores the top 128 bits of the big integer, cut toward zero, with the high half first. */
function storeTop(q: i32): void {
  let top = LIMBS - 1;
  while (limb(top) === 0) top--;
  const shift = clz(limb(top)) - 32;
  for (let half = 0; half < 2; half++, top -= 2) {
    const bits = (((limb(top) << 32) | limb(top - 1)) << shift) | ((limb(top - 2) << shift) >> 32);
    store<u64>(Address.Fives + 16 * (q - MIN_POWER) + 8 * half, bits);
  }
}

function setPowerOfTwo(topLimb: i32): void {
  memory.fill(BIG, 0, 4 * LIMBS);
  store<u32>(BIG + 4 * topLimb, 1 << 31);
}

function makeFives(): void {
  setPowerOfTwo(4);
  for (let q = 0; q <= MAX_POWER; q++) {
    storeTop(q);
    let carry: u64 = 0;
    for (let i = 0; i < LIMBS; i++, carry >>= 32) {
      carry += limb(i) * 5;
      store<u32>(BIG + 4 * i, u32(carry));
    }
  }
  // The floor of a floor is the floor of the whole quotient, so these are exact too.
  setPowerOfTwo(LIMBS - 1);
  for (let q = -1; q >= MIN_POWER; q--) {
    let rest: u64 = 0;
    for (let i = LIMBS - 1; i >= 0; i--, rest %= 5) {
      rest = (rest << 32) | limb(i);
      store<u32>(BIG + 4 * i, u32(rest / 5));
    }
    storeTop(q);
  }
}

function makeShape(length: i32, places: i32): void {
  const shape = Address.Shapes + shapeOf(length, places);
  const hasPoint = places < length;
  const count = length - i32(hasPoint);
  const isNumber = count > 0 && length <= SHORT;
  for (let back = 0; back < SHORT; back++) {
    const lane = SHORT - 1 - back;
    const used = isNumber && back < count;
    // A lane whose order is out of range becomes zero.
    store<u8>(shape + ShortField.Order + lane, used ? lane - i32(back >= places) : 0xff);
    store<u8>(shape + ShortField.Zeros + lane, used ? Ascii.Zero : isNumber ? 0 : 0xff);
  }
  const divisor = load<f64>(Address.Tens + 8 * (hasPoint ? places : 0));
  store<f64>(shape + ShortField.Divisors, divisor);
  store<f64>(shape + ShortField.Divisors + 8, -divisor);
}

function makeQuads(): void {
  store<u32>(Address.Quads, 0x30303030);
  // Each pass puts the digits 1 to 9 before the numbers so far.
  for (let size = 4, one = 1 << 24; one > 0; size *= 10, one >>= 8) {
    for (let at = size; at < size * 10; at += 4)
      store<u32>(at, load<u32>(at - size, Address.Quads) + one, Address.Quads);
  }
}

/** Puts a mark in both gaps of a date, as its difference from a minus. */
function setDateMarks(vector: Vector, mark: i32): void {
  store<u8>(Address.Vectors + vector + 4, u8(mark ^ Ascii.Minus));
  store<u8>(Address.Vectors + vector + 7, u8(mark ^ Ascii.Minus));
}

function makeTimeVectors(): void {
  for (let lane = 0; lane < 16; lane++) {
    const mark =
      lane === 4 || lane === 7 ? Ascii.Minus : lane === 10 ? Ascii.UpperT : lane === 13 ? Ascii.Colon : 0;
    store<u8>(Address.Vectors + Vector.IsoText + lane, u8(mark ? mark : Ascii.Zero));
    store<u8>(Address.Vectors + Vector.IsoLimits + lane, mark ? 0 : 9);
  }
  setDateMarks(Vector.SlashedMarks, Ascii.Slash);
  setDateMarks(Vector.DottedMarks, Ascii.Point);
  setDateMarks(Vector.CommonLogMarks, Ascii.Slash);
  // There, two spaces stand in for the month's digits, and a colon comes before the time.
  store<u16>(Address.Vectors + Vector.CommonLogMarks + 5, (Ascii.Space ^ Ascii.Zero) * 0x101);
  store<u8>(Address.Vectors + Vector.CommonLogMarks + 10, Ascii.Colon ^ Ascii.UpperT);
}

function makeEscapes(): void {
  store<u8>(Ascii.Quote, Ascii.Quote, Address.Escapes);
  store<u8>(Ascii.Backslash, Ascii.Backslash, Address.Escapes);
  store<u8>(Ascii.Slash, Ascii.Slash, Address.Escapes);
  store<u8>(Ascii.LowerB, Ascii.Backspace, Address.Escapes);
  store<u8>(Ascii.LowerF, Ascii.FormFeed, Address.Escapes);
  store<u8>(Ascii.LowerN, Ascii.LineFeed, Address.Escapes);
  store<u8>(Ascii.LowerR, Ascii.Return, Address.Escapes);
  store<u8>(Ascii.LowerT, Ascii.Tab, Address.Escapes);
}

export function makeConstants(): void {
  makeEscapes();
  memory.fill(Address.Masks + 32, 0xff, 32);
  for (let q = 0, power = 1.0; q <= MAX_TEN; q++, power *= 10) {
    store<f64>(8 * q, power, Address.Tens);
    store<u64>(8 * q, u64(power / f64(1 << q)), Address.SmallFives);
  }
  store<u8>(Address.Zero, Ascii.Zero);
  for (let i = 0; i < 48; i++) store<u8>(i, u8(i), Address.Counting);
  for (let byte = 0; byte < 256; byte++) v128.store(byte << 4, i8x16.splat(i8(byte)), Address.Splats);
  v128.store(Address.Vectors + Vector.Ten, i16x8.splat((10 << 8) + 1));
  v128.store(Address.Vectors + Vector.Hundred, i32x4.splat((1 << 16) + 100));
  v128.store(Address.Vectors + Vector.TenThousand, i32x4.splat((1 << 16) + 10000));
  v128.store(Address.Vectors + Vector.Distances, i32x4.splat(0x00010203));
  v128.store(Address.Vectors + Vector.Group, i32x4.splat(100000000));
  v128.store(Address.Vectors + Vector.GroupAsDouble, f64x2.splat(1e8));
  makeTimeVectors();
  makeQuads();
  makeFives();
  for (let length = 0; length <= SHORT + 1; length++) {
    for (let places = 0; places <= SHORT; places++) makeShape(length, places);
  }
}
