// Seeded FIX orders as plain objects, and their way through the example's encoder and decoder.

import { IntResult, Ok, TimeResult } from "byteconv";
import { FixDecoder, FixEncoder } from "../../examples/fix.js";
import { bytesOf, same, textOf } from "./calls.js";

/** A price is scaled by 10^8, and has at most 15 digits, so a peer's double holds it. */
export const randomOrder = (random) => ({
  sequence: random.int(1, 1e6),
  sent: random.int(1.4e12, 1.8e12),
  id: random.text(random.int(1, 12), "ABC123=-"),
  price: BigInt(random.int(1, 1e9)) * 10n ** BigInt(random.int(2, 5)),
  note: `\x0110=000\x01${random.text(random.pick([0, 10, 1000]), "ab=\x01")}`,
});

export function encodeOrder({ sequence, sent, id, price, note }) {
  const dst = Buffer.alloc(2000);
  const encoder = new FixEncoder()
    .begin(dst, 3, "D")
    .text(49, "A")
    .text(56, "B")
    .int(34, sequence)
    .time(52, sent);
  encoder.text(11, id).text(55, "IBM").text(54, "1").time(60, sent).int(38, 100).text(40, "2");
  return dst.subarray(3, encoder.price(44, price).data(354, bytesOf(note)).end());
}

/** The orders in the chunks, with the reason in place of each bad message. */
export function decodeOrders(chunks, options) {
  const [found, sequence, price, time] = [[], new IntResult(), new IntResult(), new TimeResult()];
  function onMessage(message) {
    const text = (i) => textOf(message.bytes.subarray(message.starts[i], message.ends[i]));
    same(
      [
        message.int(sequence, message.find(34)),
        message.time(time, message.find(52)),
        message.price(price, message.find(44)),
      ],
      [Ok, Ok, Ok],
    );
    found.push({
      sequence: sequence.value,
      sent: time.millis,
      id: text(message.find(11)),
      price: price.toBigInt(),
      note: text(message.find(355)),
    });
  }
  const decoder = new FixDecoder(onMessage, (reason) => found.push(reason), options);
  for (const chunk of chunks) decoder.write(chunk);
  return found;
}
