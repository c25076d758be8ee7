const MONTHS = Object.fromEntries(
  "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ").map((name, n) => [name, n]),
);

/** The time of a match whose first nine groups are the parts of `17/May/2015:10:05:03 +0000`. */
export const commonLogMillis = (m) =>
  Date.UTC(+m[3], MONTHS[m[2]], +m[1], +m[4], +m[5], +m[6]) -
  (m[7] === "-" ? -6e4 : 6e4) * (60 * m[8] + +m[9]);
