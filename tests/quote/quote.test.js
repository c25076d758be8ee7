// Quoted text in the core.

import { test } from "uvu";
import { rounds, testIf } from "../support/environment.js";
import { askGoLines, buildGoOracle, go } from "../support/go.js";
import { Random } from "../support/random.js";
import { checkHitEnd, checkJsonStrings, compareQuotesWithGo, literalText } from "../support/texts.js";

testIf(test, go, "Go", "Go's quotes agree with Go", () => {
  buildGoOracle();
  compareQuotesWithGo(new Random(50), rounds(3000, 15000), askGoLines);
});

test("JSON strings agree with JSON", () => checkJsonStrings(new Random(51), rounds(4000, 20000)));

test("where hitEnd is false, no later byte changes the scan of a quote", () => {
  const random = new Random(53);
  for (let n = 0; n < rounds(800, 3000); n++) {
    for (const style of ["json", "go"])
      checkHitEnd("scanQuoted", `${literalText(random, style)}\n\`'"`, style);
  }
});

test.run();
