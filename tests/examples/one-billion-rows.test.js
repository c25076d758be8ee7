import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { root } from "../support/environment.js";
import { fileOf } from "../support/files.js";

test("it prints each station's minimum, mean and maximum, by name", () => {
  const path = fileOf(
    "measurements.txt",
    `St. John's;-0.1\nÜrümqi;12.0\nAbha;99.9\n"A";0.0\nSt. John's;-99.9\nÜrümqi;12.1\n`.repeat(9000),
  );
  same(
    execFileSync(process.execPath, [join(root, "examples/one-billion-rows.js"), path], { encoding: "utf8" }),
    `{"A"=0.0/0.0/0.0, Abha=99.9/99.9/99.9, St. John's=-99.9/-50.0/-0.1, Ürümqi=12.0/12.1/12.1}\n`,
  );
});

test("the tenths that it adds up are whole numbers", () => {
  for (let tenths = -999; tenths <= 999; tenths++) same(Number((tenths / 10).toFixed(1)) * 10, tenths);
});

test.run();
