import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "./calls.js";

test("the helper that compares tells Maps and Sets apart", () => {
  for (const [a, b] of [
    [new Map([[1, 2]]), new Map([[1, 3]])],
    [new Set([1]), new Set()],
    [new Error("a"), new Error("b")],
  ])
    assert.throws(() => same(a, b), /expected/);
});

test.run();
