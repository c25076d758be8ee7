// The thread that encodes one Parquet file.

import { on } from "node:events";
import { type MessagePort, parentPort } from "node:worker_threads";
import * as wasm from "parquet-wasm/node";
import type { Reply } from "./thread.js";
import { writeParquet } from "./writer.js";

const port = parentPort as MessagePort;
const requests = on(port, "message");
const reply = (message: Reply) => port.postMessage(message);
const next = async () => (await requests.next()).value[0];

async function* pieces(): AsyncGenerator<Uint8Array> {
  for (let piece = await next(); piece; piece = await next()) {
    reply(piece.length);
    yield piece;
  }
}

reply(0);
for await (const bytes of writeParquet(wasm, await next(), pieces())) reply(bytes);
reply(null);
