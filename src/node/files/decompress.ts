// gzip and zstd, with any number of members or frames. Node inflates on another thread while the caller parses.

import type { Transform } from "node:stream";
import * as zlib from "node:zlib";
import { printable } from "../../bulk/table/printable.js";
import { ZstdFrames } from "./zstd-frames.js";

export type Compression = "gzip" | "zstd";
export const MAGIC_LENGTH = 4;
/** Each piece of output costs a turn of the event loop, in which nothing is inflated. */
const PIECE_BYTES = 2 ** 19;
const MAX_WAITING = 2;
/** A zstd frame that holds the one byte `a`. */
const SAMPLE_FRAME = Uint8Array.of(0x28, 0xb5, 0x2f, 0xfd, 0x20, 0x01, 0x09, 0x00, 0x00, 0x61);
const CUT_OFF = "is cut off";
const FAULTS: Readonly<Record<string, string>> = {
  Z_BUF_ERROR: CUT_OFF,
  ZSTD_error_frameParameter_windowTooLarge:
    "needs a window of over 128 MiB, so read it through zstd -dc --long=31",
};

export function compressionOf([a, b, c, d]: Uint8Array): Compression | undefined {
  if (a === 0x1f && b === 0x8b) return "gzip";
  const isSkippable = a >> 4 === 5 && b === 0x2a && c === 0x4d && d === 0x18;
  return isSkippable || [a, b, c, d].every((byte, n) => byte === SAMPLE_FRAME[n]) ? "zstd" : undefined;
}

/**
 * Node fills a new buffer for every `PIECE_BYTES` of output, and the collector lets 60 MB of them pile up. So each is
 * freed once its last piece has been read, where the runtime can do that.
 */
function release({ buffer, byteOffset, length }: Uint8Array): void {
  if (buffer.byteLength !== PIECE_BYTES || byteOffset + length !== PIECE_BYTES) return;
  try {
    (buffer as { transfer?(length: number): unknown }).transfer?.(0);
  } catch {
    // The runtime has pinned it, so the collector frees it.
  }
}

/** One of Node's streams, which hands over all the output that Node has given before any error. */
class Decoder {
  private readonly stream: Transform & zlib.Zlib;
  private readonly waiting: Uint8Array[] = [];
  private error: Error | undefined;
  private wake = () => {};

  constructor(kind: Compression) {
    const options = { chunkSize: PIECE_BYTES };
    this.stream = kind === "gzip" ? zlib.createGunzip(options) : zlib.createZstdDecompress(options);
    this.stream.on("data", (piece) => {
      if (this.waiting.push(piece) >= MAX_WAITING) this.stream.pause();
      this.wake();
    });
    this.stream.on("error", (error) => {
      this.error = error;
      this.wake();
    });
  }

  /** Yields the output of a chunk, and returns how many of its bytes were taken. Fewer than all end the stream. */
  async *write(chunk: Uint8Array): AsyncGenerator<Uint8Array, number> {
    const before = this.stream.bytesWritten;
    yield* this.until((done) => this.stream.write(chunk, done));
    return this.stream.bytesWritten - before;
  }

  /** It fails if the input stopped inside a member or a frame. */
  end(): AsyncGenerator<Uint8Array> {
    return this.until((done) => this.stream.once("close", done).end());
  }

  destroy(): void {
    this.stream.destroy();
  }

  private async *until(start: (done: (error?: Error | null) => void) => void): AsyncGenerator<Uint8Array> {
    let isDone = false;
    start((error) => {
      this.error ??= error ?? undefined;
      isDone = true;
      this.wake();
    });
    for (;;) {
      // A stream that was paused, or has failed, may still hold a piece. Reading it does not always emit it.
      if (this.waiting.length === 0 && (isDone || this.error)) {
        const piece = this.stream.read();
        if (piece && this.waiting.length === 0) this.waiting.push(piece);
        if (!piece) break;
      }
      const piece = this.waiting.shift();
      this.stream.resume();
      if (piece) {
        yield piece;
        release(piece);
      } else {
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    }
    if (this.error) throw this.error;
  }
}

async function* decode(
  kind: Compression,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  fail: (error: Error) => never,
): AsyncGenerator<Uint8Array> {
  let decoder: Decoder | undefined;
  async function* orFail<T>(pieces: AsyncGenerator<Uint8Array, T>): AsyncGenerator<Uint8Array, T> {
    try {
      return yield* pieces;
    } catch (error) {
      return fail(error as Error);
    }
  }
  try {
    for await (let rest of chunks) {
      while (rest.length > 0) {
        // Zeros may pad a member, and Node would stop at them with no word.
        const first = decoder ? 0 : rest.findIndex((byte) => byte !== 0);
        if (first < 0) break;
        decoder ??= new Decoder(kind);
        rest = rest.subarray(first + (yield* orFail(decoder.write(rest.subarray(first)))));
        if (rest.length === 0) break;
        decoder.destroy();
        decoder = undefined;
      }
    }
    if (decoder) yield* orFail(decoder.end());
  } finally {
    decoder?.destroy();
  }
}

/** Whether this runtime has zstd, and tells when a frame is cut off. */
async function hasZstd(): Promise<boolean> {
  if (!("createZstdDecompress" in zlib)) return false;
  let bytes = 0;
  let isCut = false;
  const fail = (error: Error) => {
    isCut = true;
    throw error;
  };
  try {
    for await (const piece of decode(
      "zstd",
      [Buffer.concat([SAMPLE_FRAME, SAMPLE_FRAME]), SAMPLE_FRAME.subarray(0, -1)],
      fail,
    ))
      bytes += piece.length;
  } catch {
    // The last frame is meant to fail.
  }
  return isCut && bytes === 2;
}

export async function* decompress(
  kind: Compression,
  name: string,
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  if (kind === "zstd" && !(await hasZstd())) {
    const reason =
      "createZstdDecompress" in zlib ? "stops with no error where such a file is cut off" : "has no zstd";
    throw new Error(
      printable(
        `${name} is compressed with zstd, and this version of the runtime ${reason}. Use Node 26, or read it through zstd -dc.`,
      ),
    );
  }
  const fail = (fault: string, cause?: NodeJS.ErrnoException): never => {
    const message = printable(`${name} ${fault}${cause ? `: ${kind} says "${cause.message}"` : ""}`);
    throw Object.assign(new Error(message, { cause }), { code: cause?.code, path: name });
  };
  const frames = new ZstdFrames();
  yield* decode(kind, kind === "zstd" ? frames.follow(chunks) : chunks, (cause: NodeJS.ErrnoException) =>
    fail(FAULTS[cause.code ?? ""] ?? "is damaged", cause),
  );
  if (!frames.isBetweenFrames) fail(CUT_OFF);
}
