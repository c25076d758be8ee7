// One batch of the float32 sweep. Each value's shortest text must be Go's and the kernel's, and must read back as that value
// through `parseFloat` and through the kernel.

import { crc32 } from "node:zlib";
import { appendFloat, FloatResult, MaxFloatLength, Ok, parseFloat } from "byteconv";
import { appendList, ListResult, parseList } from "byteconv/bulk";
import { same } from "../support/calls.js";
import { checksumFromGo, compareWithGo, go, isOddTieInGo } from "../support/go.js";

const SIZE = 2 ** 20;
export const SWEEP_BATCHES = 2 ** 32 / SIZE;

const bits = new Uint32Array(SIZE);
const values = new Float32Array(bits.buffer);
const listed = new Float32Array(SIZE);
const text = new Uint8Array(SIZE * MaxFloatLength);
const written = Buffer.alloc(text.length);
const [x, out] = [new FloatResult(), new ListResult()];

function fail(i, how) {
  throw new Error(`0x${bits[i].toString(16)} does not read back through ${how}`);
}

export function sweepBatch(batch) {
  let pos = 0;
  for (let i = 0; i < SIZE; i++) {
    bits[i] = batch * SIZE + i;
    const end = appendFloat(text, pos, values[i], "e", -1, 32);
    if (parseFloat(x, text, 32, pos, end) !== Ok || !Object.is(x.value, values[i])) fail(i, "parseFloat");
    text[end] = 10;
    pos = end + 1;
  }
  same([parseList(out, listed, text, 10, 0, pos), out.count], [Ok, SIZE]);
  for (let i = 0; i < SIZE; i++) if (!Object.is(listed[i], values[i])) fail(i, "parseList");

  same(appendList(written, 0, values, 10, "e"), pos - 1);
  if (written.compare(text, 0, pos - 1, 0, pos - 1) !== 0) throw new Error("appendList wrote other text");

  if (go && crc32(text.subarray(0, pos)) !== checksumFromGo(bits[0], SIZE)) {
    compareWithGo(Array.from(values, (value) => ["appendFloat", value, "e", -1, 32]));
    if (!values.some(isOddTieInGo)) throw new Error("the text's checksum is not Go's");
  }
  return { "float32 values": SIZE };
}
