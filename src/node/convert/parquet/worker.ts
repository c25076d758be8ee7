// The thread that encodes one Parquet file.

import { on } from "node:events";
import { type MessagePort, parentPort } from "node:worker_threads";
import * as wasm from "parquet-wasm/node";
import { ownBuffer, type Reply } from "./thread.js";
import { type Piece, writeParquet } from "./writer.js";

const port = parentPort as MessagePort;
const requests = on(port, "message");
const reply = (message: Reply) =>
  port.postMessage(message, typeof message === "string" ? [] : ownBuffer(message));
const next = async () => (await requests.next()).value[0];

async function* pieces(): AsyncGenerator<Piece> {
  for (let piece = await next(); piece; piece = await next()) yield piece;
}

reply("started");
for await (const bytes of writeParquet(wasm, pieces(), () => reply("taken"))) reply(bytes);
reply("done");
