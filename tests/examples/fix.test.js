// tests/runtimes/fix.js checks the example against another FIX engine.

import { ErrRange, ErrSyntax } from "byteconv";
import { test } from "uvu";
import { FixEncoder } from "../../examples/fix.js";
import { bytesOf, same, textOf } from "../support/calls.js";
import { rounds } from "../support/environment.js";
import { decodeOrders, encodeOrder, randomOrder } from "../support/fix.js";
import { Random } from "../support/random.js";

/** A message around a body, with | for the separator. */
function framed(body, length = body.length) {
  const text = `8=FIX.4.4|9=${length}|${body}`.replaceAll("|", "\x01");
  const sum = bytesOf(text).reduce((a, b) => a + b) % 256;
  return `${text}10=${String(sum).padStart(3, "0")}\x01`;
}

const BODY = "35=D|34=7|52=20240229-10:00:00|11=a|44=-92233720368.54775808|354=3|355=a|b|";
const ORDER = { sequence: 7, sent: Date.UTC(2024, 1, 29, 10), id: "a", price: -(2n ** 63n), note: "a\x01b" };

test("orders come back, split at every byte and a byte at a time", () => {
  const random = new Random(1);
  const orders = Array.from({ length: rounds(2, 6) }, () => randomOrder(random));
  const bytes = Buffer.concat(orders.map(encodeOrder));
  for (let at = 0; at <= bytes.length; at++)
    same(decodeOrders([bytes.subarray(0, at), bytes.subarray(at)]), orders, at);
  same(decodeOrders(Array.from(bytes, (byte) => Uint8Array.of(byte))), orders);
});

test("a bad message is reported once, and the next is read", () => {
  const cases = [
    ["version", framed(BODY).replace("4.4", "4.2")],
    ["version", "\n"],
    ["version", `${"x".repeat(500)}\x01`],
    ...[0, "x", "", -5, 201, 2 ** 40, BODY.length - 1].map((length) => ["length", framed(BODY, length)]),
    ["checksum", framed(BODY).replace("11=a", "11=b")],
    ...["34=1|", "35=|", "35=D|=1|", "35=D|x=1|", "35=D|12|", "35=D|12345678901=1|"].map((body) => [
      "field",
      framed(body),
    ]),
    ...["95=1|", "95=x|96=a|", "95=1|58=a|", "95=1|96=ab|", "95=8|96=a|"].map((data) => [
      "field",
      framed(`35=D|${data}`),
    ]),
  ];
  for (const [reason, text] of cases)
    same(decodeOrders([bytesOf(text + framed(BODY))], { maxBodyLength: 200 }), [reason, ORDER], text);
});

test("the encoder writes a body of any length, and fails where there is no room", () => {
  const encoder = new FixEncoder();
  for (const size of [1, 70, 71, 72, 73, 74, 75, 980, 10000]) {
    const expected = framed(`35=0|44=1.5|58=\xc3\xa9${"a".repeat(size)}|38=10000|`);
    const write = (dst) =>
      encoder
        .begin(dst, 0, "0")
        .price(44, 15e7)
        .text(58, `é${"a".repeat(size)}`)
        .price(38, 1e12)
        .end();
    const dst = new Uint8Array(expected.length);
    same([write(dst), textOf(dst)], [expected.length, expected]);
    for (let room = 0; room < dst.length; room++) same(write(dst.subarray(0, room)), -ErrRange, room);
  }
});

test("the encoder refuses a value that would break the message", () => {
  const begin = () => new FixEncoder().begin(new Uint8Array(100), 0, "D");
  for (const encoder of [
    begin().text(58, "a\x0144=1"),
    begin().text(58, ""),
    begin().text(0, "a"),
    begin().int(-5, 1),
    begin().price(44, 0.5),
    begin().data(58, [1]),
    begin().data(95, []),
  ])
    same(encoder.int(38, 1).end(), -ErrSyntax);
});

test.run();
