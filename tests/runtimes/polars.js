// Reads Arrow streams back with Polars, and prints "ok". It throws at a difference.

import pl from "nodejs-polars";
import { arrowCases, TYPES } from "../support/arrow.js";
import { same } from "../support/calls.js";

for (const { stream, expected } of await arrowCases()) {
  const frame = pl.readIPCStream(Buffer.from(stream));
  same(frame.columns, TYPES);
  for (const type of TYPES) {
    // Through strings, so that no 64-bit value is rounded.
    const column = /^(time|duration)/.test(type) ? pl.col(type).cast(pl.Int64) : pl.col(type);
    const texts = frame.select(column.cast(pl.String)).getColumn(type).toArray();
    same(
      texts,
      expected[type].map((value) =>
        value === null ? null : type === "fixed" ? `${Number(value) / 100}` : `${value}`,
      ),
      type,
    );
  }
}
console.log("ok");
