import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { nearestFloat, partsOf, toBits } from "../support/floats.js";
import { Random } from "../support/random.js";
import { importSource } from "../support/source.js";

const { FIVES, MAX_POWER, multiplyByPowerOfFive, product, TENS, TWOS } = await importSource("math/powers.ts");
const { floorLog10 } = await importSource("format/decimal.ts");
const { countDigits } = await importSource("math/digits.ts");

/** A double times 2^1074, which is an integer. */
function scaled(x) {
  const [significand, exponent] = partsOf(toBits(Math.abs(x)), 64);
  return (x < 0 ? -significand : significand) << BigInt(exponent + 1074);
}

/** Whether `head + tail` is `factor * 5^q` to within 2^-bits of its size. */
function isClose(head, tail, factor, q, bits) {
  const actual = (scaled(head) + scaled(tail)) * 5n ** BigInt(Math.max(-q, 0));
  const exact = (factor * 5n ** BigInt(Math.max(q, 0))) << 1074n;
  return (actual > exact ? actual - exact : exact - actual) << BigInt(bits) <= exact;
}

test("every table entry is right", () => {
  for (let q = -MAX_POWER; q <= MAX_POWER; q++) {
    const i = q + MAX_POWER;
    assert.ok(isClose(FIVES[2 * i], FIVES[2 * i + 1], 1n, q, 79), `5^${q}`);
    same(toBits(FIVES[2 * i]) % 2n ** 27n, 0n, `the head of 5^${q} has 26 bits`);
    same(TWOS[i], nearestFloat(1n, 2, q, 64));
  }
  same(
    [...TENS].map(BigInt),
    Array.from({ length: 23 }, (_, q) => 10n ** BigInt(q)),
  );
});

test("a product keeps its error bound", () => {
  const random = new Random(11);
  for (let i = 0; i < 20000; i++) {
    const [x, residual, q] = [
      Number(random.bits(64) | (1n << 60n)),
      random.int(-9999, 9999),
      random.int(-MAX_POWER, MAX_POWER),
    ];
    product.head = x;
    multiplyByPowerOfFive(q, residual);
    assert.ok(isClose(product.head, product.tail, BigInt(x) + BigInt(residual), q, 76), `${x} * 5^${q}`);
  }
});

test("the integer logarithms are exact", () => {
  const log = (n, e) => String(e < 0 ? n * 5n ** BigInt(-e) : n << BigInt(e)).length - 1 + Math.min(e, 0);
  for (let e = -1074; e <= 1023; e++)
    same([floorLog10(e, false), floorLog10(e, true)], [log(1n, e), log(3n, e - 2)], e);
  for (let bits = 0; bits < 31; bits++) {
    for (const n of [2 ** bits, 10 ** (bits % 10)].flatMap((power) => [power - 1, power]))
      same(countDigits(n), String(n).length, n);
  }
});

test.run();
