// Prints how many local times were compared with `Temporal`, which needs Node 26. It throws at a difference.

import { same } from "../support/calls.js";
import { checkTimeZone } from "../support/decoders.js";
import { PATHS } from "../support/paths.js";
import { Random } from "../support/random.js";
import { readChunks } from "../support/tables.js";

const random = new Random(57);
const local = (seconds) => new Date(1000 * seconds).toISOString().slice(0, 19);
let compared = 0;
for (const [n, zone] of Intl.supportedValuesOf("timeZone").entries()) {
  // Both edges of each clock change, as the clocks before it and after it show them, in no order.
  const texts = [local(-6e10), local(25e10)];
  let time = Temporal.Instant.from("1800-01-01T00:00Z").toZonedDateTimeISO(zone);
  for (
    let next = time.getTimeZoneTransition("next");
    next && next.year < 2090;
    next = time.getTimeZoneTransition("next")
  ) {
    const isClose = next.epochMilliseconds - time.epochMilliseconds < 30 * 864e5;
    same(
      next.epochMilliseconds - time.epochMilliseconds > 164 * 36e5,
      true,
      `${next} is too soon after the last change`,
    );
    for (const { offsetNanoseconds } of isClose || random.chance(0.1) ? [time, next] : []) {
      texts.push(
        ...[-1, 0, 1800].map((shift) =>
          local(next.epochMilliseconds / 1000 + offsetNanoseconds / 1e9 + shift),
        ),
      );
    }
    time = next;
  }
  const shuffled = [...texts, ...texts].sort(() => random.unit() - 0.5);
  const { rows } = readChunks(PATHS[n % 2], `t\n${shuffled.join("\n")}`, {
    columns: { t: { type: "time", zone } },
  });
  for (const [i, text] of shuffled.entries())
    same(rows[i][0], Temporal.PlainDateTime.from(text).toZonedDateTime(zone).epochMilliseconds, [zone, text]);
  checkTimeZone(random, zone);
  compared += shuffled.length;
}
console.log(`${compared}`);
