import { Point } from "@influxdata/influxdb-client";
import { test } from "uvu";
import { LineProtocolDecoder } from "../../examples/line-protocol.js";
import { same } from "../support/calls.js";
import { rounds } from "../support/environment.js";
import { Random } from "../support/random.js";

/** Each point as plain data, or the number of a bad line. */
function decode(...chunks) {
  const found = [];
  const decoder = new LineProtocolDecoder(
    ({ names, measurement, tags, tagCount, fields, fieldCount, time, hasTime, text }) => {
      const valueIn = ({ type, float, int, bool, start, end }) =>
        ({ float: float.value, bool: bool.value, string: text.toString("utf8", start, end) })[type] ??
        int.toBigInt();
      found.push([
        names.text(measurement),
        tags.slice(0, 2 * tagCount).map((id) => names.text(id)),
        fields.slice(0, fieldCount).map((field) => [names.text(field.key), field.type, valueIn(field)]),
        hasTime ? time.toBigInt() : null,
      ]);
    },
    (line) => found.push(line),
  );
  for (const chunk of chunks) decoder.write(Buffer.from(chunk));
  decoder.end();
  return found;
}

const VALUES = {
  float: (r) => (r.unit() - 0.5) * 10 ** r.int(-30, 30),
  int: (r) => BigInt(Math.round((r.unit() - 0.5) * 2 ** r.int(1, 53))),
  uint: (r) => r.bits(r.pick([8, 64])),
  bool: (r) => r.chance(0.5),
  string: (r) => r.text(r.int(0, 8), [...'a ,="\\\té😀#']),
};

test("what the official client writes is read, split at every byte", () => {
  const random = new Random(20);
  // The client does not escape a backslash in a name, so a name cannot end in one.
  const name = (n) => `${n}${random.text(random.int(0, 5), [...'a ,="é#', "\\x"])}`;
  const points = Array.from({ length: rounds(8, 25) }, () => [
    name("m"),
    Array.from({ length: 2 * random.int(0, 3) }, (_, n) => name(n)),
    Array.from({ length: random.int(1, 5) }, (_, n) => {
      const type = random.pick(Object.keys(VALUES));
      return [name(n), type, VALUES[type](random)];
    }),
    random.chance(0.2) ? null : BigInt.asIntN(64, random.bits(64)),
  ]);
  const lines = points.map(([measurement, tags, fields, time]) => {
    const point = new Point(measurement).timestamp(`${time ?? ""}`);
    for (let n = 0; n < tags.length; n += 2) point.tag(tags[n], tags[n + 1]);
    for (const [key, type, value] of fields)
      point[`${type === "bool" ? "boolean" : type}Field`](
        key,
        typeof value === "bigint" ? `${value}` : value,
      );
    return point.toLineProtocol();
  });
  const bytes = Buffer.from(lines.join("\n"));
  for (let at = 0; at <= bytes.length; at++)
    same(decode(bytes.subarray(0, at), bytes.subarray(at)), points, at);
  same(decode(...Array.from(bytes, (byte) => [byte])), points);
});

test("the limits of integers, comments, blanks and CRLF", () => {
  same(decode("# a\r\n\r\n  m  a=-9223372036854775808i,b=9223372036854775807i,c=FALSE  -1 \r\n"), [
    [
      "m",
      [],
      [
        ["a", "int", -(2n ** 63n)],
        ["b", "int", 2n ** 63n - 1n],
        ["c", "bool", false],
      ],
      -1n,
    ],
  ]);
});

test("a bad line costs only itself", () => {
  const good = ["m", [], [["a", "float", 1]], 2n];
  const values = [
    "",
    "1x",
    "0x1",
    "1_0",
    "nan",
    "-inf",
    "1e999",
    "1.5i",
    "-1u",
    "9223372036854775808i",
    "i",
    "yes",
  ];
  for (const bad of [
    ...values.map((value) => `m a=${value}`),
    ...[
      "m",
      "m ",
      "m,t a=1",
      "m,t= a=1",
      "m,=v a=1",
      "m,t=a=b a=1",
      ",t=v a=1",
      "m a",
      "m =1",
      "m a=1,",
      "m\\ a=1",
    ],
    ...['m a="x', 'm a="x\\"', 'm a="x"y', "m a=1 2x", "m a=1 2 3", "m a=1 9223372036854775808"],
    `m a="${"x".repeat(70000)}"`,
  ])
    same(decode(`m a=1 2\n${bad}\nm a=1 2`), [good, 2, good], bad);
});

test("a bad line takes no room for its names", () => {
  const sizes = [];
  new LineProtocolDecoder(
    ({ names }) => sizes.push(names.size),
    () => {},
  ).write(Buffer.from("x,y=z junk\nm a=1\n"));
  same(sizes, [2]);
});

test.run();
