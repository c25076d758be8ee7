// A worker: reads the chunks of files that it is asked for. Its module has a reader of its own.
//
// V8 copies shared memory a byte at a time unless both sides are aligned, which is ten times slower. So each thread
// works in memory of its own, and makes one aligned copy to or from what is shared.

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { type MessagePort, parentPort } from "node:worker_threads";
import { ChunkReader } from "../bulk/read/threads/chunk-reader.js";
import { activePath } from "../bulk/simd.js";
import { identityOf, type Reply, type Request } from "./messages.js";
import { STDIN_FD } from "./standard-input.js";

const ALIGNMENT = 8;
const state: { reader?: ChunkReader; bytes?: Uint8Array } = {};

function readBytes({ path, identity, position, length, input }: Request): Uint8Array | undefined {
  const fd = path ? openSync(path, "r") : STDIN_FD;
  try {
    state.bytes ??= new Uint8Array(input.byteLength);
    const bytes = state.bytes.subarray(0, length);
    return identityOf(fstatSync(fd)) === identity && readSync(fd, bytes, 0, length, position) === length
      ? bytes
      : undefined;
  } finally {
    if (path) closeSync(fd);
  }
}

function answer(request: Request): Reply {
  const bytes = readBytes(request);
  if (!bytes) return null;
  new Uint8Array(request.input).set(bytes);
  state.reader ??= new ChunkReader(request.settings);
  const { runs, columns } = state.reader.read(bytes, request.settings);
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
    for (const [k, array] of arrays.entries()) output.set(array, places[n][k][0]);
  return { output: larger, size, columns: places, runs };
}

// An error ends the worker, and the caller then reads its chunks itself.
const port = parentPort as MessagePort;
port.on("message", (request: Request) => port.postMessage(answer(request)));
activePath();
port.postMessage(null);
