import { atoi, ErrBase, ErrBitSize, ErrRange, ErrSyntax, IntResult, Ok } from "byteconv";
import { test } from "uvu";
import { bytesOf, parse, same } from "../support/calls.js";
import * as oracle from "../support/oracle.js";

test("the halves and isSafe are exact around 2^53", () => {
  const n = new IntResult();
  same([atoi(n, bytesOf("9007199254740987")), n.value, n.isSafe], [Ok, 9007199254740987, true]);
  same([atoi(n, bytesOf("-9007199254740992")), n.value, n.isSafe], [Ok, -(2 ** 53), false]);
  same([atoi(n, bytesOf("1700000000000000001")), n.hi, n.lo, n.isSafe], [Ok, 395812094, 908722177, false]);
  same([atoi(n, bytesOf("-0")), n.hi, n.lo, n.value], [Ok, 0, 0, 0]);
});

test("each limit holds in every base and bit size", () => {
  for (let base = 2; base <= 36; base++) {
    for (let size = 0; size <= 64; size++) {
      const limit = 1n << BigInt(size || 64);
      for (const edge of [limit, limit / 2n, -limit / 2n]) {
        for (const text of [edge - 1n, edge, edge + 1n].map((n) => n.toString(base))) {
          for (const name of ["parseInt", "parseUint", "scanInt", "scanUint"]) {
            same(parse(name, text, base, size), oracle[name](text, base, size), [name, text, base, size]);
          }
        }
      }
    }
  }
});

test("overflow is seen far beyond the limit", () => {
  for (const text of ["28000000000000000000", String(2n ** 96n), String(2n ** 128n + 5n), "9".repeat(400)]) {
    same(parse("parseUint", text, 10, 64), { code: ErrRange, value: 2n ** 64n - 1n });
    same(parse("atoi", `-${text}`), { code: ErrRange, value: -(2n ** 63n) });
  }
});

test("junk is refused, and errors come in Go's order", () => {
  for (const text of ["1x", "12 ", " 12", "", "-", "+-1", "1_0", "1.0", "1\xb1"]) {
    same(parse("atoi", text), { code: ErrSyntax, value: 0n }, text);
  }
  same(parse("atoi", "77777777777777777777x").code, ErrRange);
  same(parse("parseInt", "200x", 10, 8).code, ErrSyntax);
  same(parse("parseInt", "300x", 10, 8), { code: ErrRange, value: 127n });
  same(parse("parseInt", "", 1, 65).code, ErrSyntax);
  for (const base of [1, 37, -2, 10.5, NaN, null, undefined, {}])
    same(parse("parseInt", "1", base, 65).code, ErrBase);
  for (const size of [65, -1, 8.5, NaN, undefined]) same(parse("parseInt", "1", 10, size).code, ErrBitSize);
});

test("scanners stop at the first byte that is not a digit", () => {
  same(parse("scanUint", "1f;a=b", 16, 64), { code: Ok, value: 31n, end: 2, hitEnd: false });
  same(parse("scanUint", "+7", 10, 64), { code: ErrSyntax, value: 0n, end: 0, hitEnd: false });
  same(parse("scanInt", "3000,", 10, 8), { code: ErrRange, value: 127n, end: 4, hitEnd: false });
  same(parse("scanInt", "-", 10, 64), { code: ErrSyntax, value: 0n, end: 0, hitEnd: true });
  same(parse("scanInt", "0x1f", 0, 64), { code: ErrBase, value: 0n, end: 0, hitEnd: false });
});

test.run();
