import { Alphabet, ErrBase, ErrRange, Ok } from "byteconv";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { format, parse, same } from "./support/calls.js";
import { formatInt } from "./support/format-oracle.js";
import { ALPHABETS, BASE_62 } from "./support/generate.js";

test("a bad alphabet throws, and says why", () => {
  assert.throws(() => new Alphabet("0"), /at least two digits/);
  assert.throws(() => new Alphabet("0120"), /"0" is repeated/);
  assert.throws(() => new Alphabet("01é"), /"é" is not ASCII/);
  assert.throws(() => new Alphabet(62), /as a string/);
  for (const base of [36, 63, 40.5, NaN]) assert.throws(() => Alphabet.ofBase(base), /from 37 to 62/);
});

test("ofBase counts digits, then small letters, then capitals", () => {
  same(parse("parseInt", "aZl8N0y58M7", Alphabet.ofBase(62), 64), { code: Ok, value: 2n ** 63n - 1n });
  for (let base = 37; base <= 62; base++) {
    same(format("appendInt", base - 1, Alphabet.ofBase(base)), BASE_62[base - 1]);
    same(format("appendInt", base, Alphabet.ofBase(base)), "10");
  }
});

test("2^64 - 1 reads back in every alphabet, and one more does not", () => {
  const max = 2n ** 64n - 1n;
  for (const digits of ALPHABETS) {
    same(parse("parseUint", format("appendInt", max, digits), digits, 64), { code: Ok, value: max });
    same(parse("parseUint", formatInt(max + 1n, digits), digits, 64), { code: ErrRange, value: max });
  }
});

test("a sign that is a digit is not a sign", () => {
  same(parse("parseInt", "-1", "01-", 64), { code: Ok, value: 7n });
  same(parse("parseInt", "-+", "01+", 64), { code: Ok, value: -2n });
  same(format("appendInt", -1, "01-"), -ErrBase);
  same(format("appendInt", -2, "01+"), "-+");
});

test.run();
