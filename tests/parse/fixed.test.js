import { ErrBitSize, ErrRange, ErrSyntax, Ok } from "byteconv";
import { test } from "uvu";
import { parse, same } from "../support/calls.js";

test("a decimal becomes an exact scaled integer", () => {
  for (const [text, scale, code, value] of [
    ["19.99", 2, Ok, 1999n],
    ["1700000000.123456789", 9, Ok, 1700000000123456789n],
    ["-.5", 3, Ok, -500n],
    ["7.", 1, Ok, 70n],
    ["1.2300", 2, Ok, 123n],
    ["-1.239", 2, ErrRange, -123n],
    ["-0.001", 2, ErrRange, 0n],
    ["-9.223372036854775808", 18, Ok, -(2n ** 63n)],
    ["9.223372036854775808", 18, ErrRange, 2n ** 63n - 1n],
    ["1e2", 2, ErrSyntax, 0n],
    [".", 2, ErrSyntax, 0n],
    ["1", 19, ErrBitSize, 0n],
    ["1", 0.5, ErrBitSize, 0n],
  ]) {
    same(parse("parseFixed", text, scale), { code, value }, text);
  }
  same(parse("scanFixed", "1.5e2", 2), { code: Ok, value: 150n, end: 3, hitEnd: false });
});

test.run();
