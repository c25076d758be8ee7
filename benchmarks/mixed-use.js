import * as lib from "byteconv";
import { GO_PARSERS, OWN_PARSERS, parserCall } from "../tests/support/generate.js";
import { Random } from "../tests/support/random.js";

/**
 * Does what a real program has done before its hot loop: uses every parser, with mixed bases and widths,
 * with errors, and on both `Buffer` and `Uint8Array`. The engine's type feedback is then no longer pure.
 */
export function useEveryParser() {
  const random = new Random(1);
  const float = new lib.FloatResult();
  const int = new lib.IntResult();
  const outs = {
    parseFloat: float,
    scanFloat: float,
    parseBool: new lib.BoolResult(),
    parseComplex: new lib.ComplexResult(),
  };
  for (let round = 0; round < 2000; round++) {
    for (const name of [...GO_PARSERS, ...OWN_PARSERS]) {
      const [, text, ...rest] = parserCall(random, name);
      const args = rest.map((arg) => (typeof arg === "string" ? new lib.Alphabet(arg) : arg));
      const buffer = Buffer.from(text, "latin1");
      for (const bytes of [buffer, new Uint8Array(buffer)]) {
        lib[name](outs[name] ?? int, bytes, ...args);
        lib[name](outs[name] ?? int, bytes, ...args, 0, bytes.length + random.int(-1, 1));
      }
    }
  }
}
