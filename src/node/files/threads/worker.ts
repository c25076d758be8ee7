// A worker: reads the chunks of files that it is asked for. Its module has a reader of its own, but no kernel.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { type MessagePort, parentPort } from "node:worker_threads";
import { ChunkReader } from "../../../bulk/read/threads/chunk-reader.js";
import { STDIN_FD } from "../standard-input.js";
import { copyShared } from "./copy.js";
import { identityOf, type Reply, type Request } from "./messages.js";

const ALIGNMENT = 8;
const state: { reader?: ChunkReader } = {};

function readBytes({ path, identity, position, length, input }: Request): Uint8Array | undefined {
  const fd = path ? openSync(path, "r") : STDIN_FD;
  try {
    const bytes = new Uint8Array(input, 0, length);
    return identityOf(fstatSync(fd)) === identity && readSync(fd, bytes, 0, length, position) === length
      ? bytes
      : undefined;
  } finally {
    if (path) closeSync(fd);
  }
}

function answer(request: Request): Reply {
  const { settings } = request;
  if (settings.setup) state.reader = new ChunkReader(settings.setup);
  const bytes = readBytes(request);
  if (!bytes) return null;
  const { runs, columns } = (state.reader as ChunkReader).read(bytes, settings, copyShared);
  let size = 0;
  const places = columns.map((arrays) =>
    arrays.map(({ length }) => {
      const start = size;
      size += Math.ceil(length / ALIGNMENT) * ALIGNMENT;
      return [start, length] as const;
    }),
  );
  const larger =
    request.output && request.output.byteLength >= size ? undefined : new SharedArrayBuffer(2 * size);
  const output = new Uint8Array((larger ?? request.output) as SharedArrayBuffer);
  for (const [n, arrays] of columns.entries())
    for (const [k, array] of arrays.entries()) copyShared(output, places[n][k][0], array);
  return { output: larger, columns: places, runs };
}

// An error ends the worker, and the caller then reads its chunks itself.
const port = parentPort as MessagePort;
port.on("message", (request: Request) => port.postMessage(answer(request)));
port.postMessage(null);
