import { test } from "uvu";
import { casesIn, checkAmongCopies, checkCase } from "../../support/cases.js";
import { slowTest } from "../../support/environment.js";

for (const name of ["tables", "faults", "text-logs"]) {
  const cases = casesIn(name);
  for (const [n, one] of cases.entries()) test(`${name} ${n + 1}, ${one.kind}`, () => checkCase(one));
  slowTest(
    test,
    `the kernel meets the lines of ${name} among ordinary ones, and agrees with the plain path`,
    () => cases.forEach(checkAmongCopies),
  );
}

test.run();
