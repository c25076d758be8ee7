import { test } from "uvu";
import { parse, same } from "../support/calls.js";
import { rounds } from "../support/environment.js";
import { GO_PARSERS, OWN_PARSERS, parserCall } from "../support/generate.js";
import * as oracle from "../support/oracle.js";
import { Random } from "../support/random.js";

for (const name of [...GO_PARSERS, ...OWN_PARSERS].filter((parser) => parser in oracle)) {
  test(`${name} agrees with the oracle`, () => {
    const random = new Random(3);
    for (let n = 0; n < rounds(4000, 30000); n++) {
      const call = parserCall(random, name);
      same(parse(...call), oracle[name](...call.slice(1)), call);
    }
  });
}

for (const name of OWN_PARSERS.filter((parser) => parser.startsWith("scan"))) {
  test(`${name} is final on any prefix where hitEnd is false`, () => {
    const random = new Random(4);
    for (let n = 0; n < rounds(300, 2000); n++) {
      const [, text, ...args] = parserCall(random, name);
      const whole = parse(name, `${text};`, ...args);
      for (let length = 0; length <= Math.min(text.length, 40); length++) {
        const partial = parse(name, text.slice(0, length), ...args);
        same(partial, oracle[name](text.slice(0, length), ...args), [text, length]);
        if (!partial.hitEnd) same(partial, whole, [text, length]);
      }
    }
  });
}

test.run();
