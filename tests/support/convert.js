// Runs `convert` in this process, as the command would with the same arguments.

import { readFileSync } from "node:fs";
import { Readable, Writable } from "node:stream";
import { convert } from "byteconv/node";
import { importSource } from "./source.js";

const { parseArguments } = await importSource("cli/arguments.ts");
const { lineOf } = await importSource("cli/flags.ts");

/** A stream that keeps what it is given. */
export class Sink extends Writable {
  chunks = [];

  _write(chunk, _, done) {
    this.chunks.push(chunk);
    done();
  }

  get bytes() {
    return Buffer.concat(this.chunks);
  }
}

/** A source that can be read only once, in chunks as a pipe gives them. */
export const piped = (bytes, size = 2 ** 16) =>
  Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
      bytes.subarray(n * size, (n + 1) * size),
    ),
  );

/** The report of a conversion to a stream, with the output as `bytes` and as `text`. */
export async function converted(input, options) {
  const sink = new Sink();
  const report = await convert(input, sink, { to: "jsonl", ...options });
  return { ...report, bytes: sink.bytes, text: `${sink.bytes}` };
}

/** The exit code, standard error and output that the command would have. `input` stands for a pipe. */
export async function runInProcess(args, input) {
  const [sink, lines] = [new Sink(), []];
  const say = (note) => lines.push(`byteconv: ${lineOf(note)}\n`);
  try {
    const { paths, output, options } = parseArguments(input ? ["-", ...args] : args);
    await convert(input ? piped(input) : paths, output ?? sink, { ...options, onNote: say });
    return { exit: 0, said: lines.join(""), output: output ? readFileSync(output) : sink.bytes };
  } catch (error) {
    say(error);
    return { exit: error instanceof TypeError ? 2 : 1, said: lines.join(""), output: sink.bytes };
  }
}
