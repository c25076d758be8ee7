// Passes orders both ways between examples/fix.js and jspurefix, and prints "ok". It throws at a difference.

import "reflect-metadata";
import fix from "jspurefix";
import { same } from "../support/calls.js";
import { decodeOrders, encodeOrder, randomOrder } from "../support/fix.js";
import { Random } from "../support/random.js";

const container = new fix.SessionContainer();
container.registerGlobal(new fix.EmptyLogFactory());
const session = await container.makeSystem({
  application: { type: "initiator", name: "peer", protocol: "ascii", dictionary: "qf44" },
  BeginString: "FIX.4.4",
  SenderCompId: "A",
  TargetCompID: "B",
});
const config = session.resolve(fix.DITokens.IJsFixConfig);
config.logDelimiter = config.delimiter; // Or it would show the separators as bars.

const random = new Random(44);
const orders = Array.from({ length: 300 }, () => randomOrder(random));
const priceOf = (order) => Number(order.price) / 1e8;

const read = [];
const parser = new fix.AsciiParser(config, null, session.resolve(fix.DITokens.ParseBuffer));
parser.on("msg", (type, view) => {
  same([type, view.checksum()], ["D", Number(view.getString(10))]);
  const [sequence, sent, id, price, note] = view.getTypedTags([34, 52, 11, 44, 355]);
  read.push([sequence, sent.getTime(), id, price, note.toString("latin1")]);
});
// Its parser ends a data field at the first separator, whatever the length says. Its encoder has no such fault.
const plainOrders = orders.map((order) => ({ ...order, note: order.note.replaceAll("\x01", "|") }));
for (const order of plainOrders) parser.parseBuffer(encodeOrder(order));
same(read.length, orders.length);
for (const [i, order] of plainOrders.entries())
  same(read[i], [order.sequence, order.sent, order.id, priceOf(order), order.note]);

const transmitter = session.resolve(fix.DITokens.MsgTransmitter);
for (const order of orders) {
  transmitter.msgSeqNum = order.sequence;
  transmitter.time = new Date(order.sent);
  transmitter.encoder.reset();
  transmitter.encodeMessage("D", {
    ClOrdID: order.id,
    Instrument: { Symbol: "IBM" },
    Side: "1",
    OrdType: "2",
    Price: priceOf(order),
    EncodedText: Buffer.from(order.note, "latin1"),
  });
  const bytes = transmitter.encoder.trim();
  const at = random.int(0, bytes.length);
  same(decodeOrders([bytes.subarray(0, at), bytes.subarray(at)]), [order], bytes.toString("latin1"));
}
console.log("ok");
