import { execFileSync } from "node:child_process";
import { test } from "uvu";
import { same } from "../../support/calls.js";
import { root, rounds, slowTest } from "../../support/environment.js";
import { checkInference, HARD_SHAPES } from "../../support/inference.js";
import { Random } from "../../support/random.js";

/** The peak memory, in MB, of a process that infers the options of one input. */
function peakOf(name, size) {
  const code = `import { HARD_SHAPES, inferOrRefuse } from "./tests/support/inference.js";
    await inferOrRefuse(Buffer.from(HARD_SHAPES[${JSON.stringify(name)}](${size})));
    console.log(String(process.resourceUsage().maxRSS));`;
  return (
    execFileSync(process.execPath, ["--input-type=module", "-e", code], { cwd: root, timeout: 60000 }) / 1024
  );
}

test("damaged inputs are refused, or get options that read them", async () => {
  const random = new Random(7);
  for (let n = 0; n < rounds(60, 300); n++) await checkInference(random);
});

slowTest(test, "sparse keys and a value of 9 MB take under 250 MB", () => {
  for (const peak of [peakOf("sparse keys in JSON", 1.2e6), peakOf("a long logfmt value", 9e6)])
    same(peak < 250, true, peak);
});

slowTest(test, "every hard shape takes under 250 MB", () => {
  for (const name of Object.keys(HARD_SHAPES)) same(peakOf(name, 3e6) < 250, true, name);
});

test.run();
