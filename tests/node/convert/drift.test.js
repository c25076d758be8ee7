import { test } from "uvu";
import { checkDrift, FORMATS, KINDS } from "../../support/drift.js";
import { Random } from "../../support/random.js";

const random = new Random(Number(process.env.SEED ?? 25));
for (const format of FORMATS) {
  for (const kind of KINDS) {
    test(`every value of ${format} that drifts comes back from ${kind}`, async () => {
      for (let n = 0; n < Number(process.env.ROUNDS ?? 1); n++) await checkDrift(random, format, kind);
    });
  }
}

test.run();
