// The thread that encodes one Parquet file.

import { on } from "node:events";
import { MessageChannel, type MessagePort, parentPort } from "node:worker_threads";
import * as wasm from "parquet-wasm/node";
import { ownBuffer, type Reply } from "./thread.js";
import { writeParquet } from "./writer.js";

const port = parentPort as MessagePort;
const requests = on(port, "message");
const reply = (message: Reply) =>
  port.postMessage(message, typeof message === "number" || !message ? [] : ownBuffer(message));
/** What is sent to a closed port is freed at once. This thread makes too little other garbage to be collected soon. */
const { port1: bin } = new MessageChannel();
bin.close();
const next = async () => (await requests.next()).value[0];

async function* pieces(): AsyncGenerator<Uint8Array> {
  for (let piece = await next(); piece; piece = await next()) {
    reply(piece.length);
    yield piece;
    bin.postMessage(null, [piece.buffer]);
  }
}

reply(0);
for await (const bytes of writeParquet(wasm, await next(), pieces())) reply(bytes);
reply(null);
