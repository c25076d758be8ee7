import type { Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { checkCallback, checkCount } from "../bulk/read/checks.js";
import {
  type FileSource,
  INPUTS,
  type Input,
  type InputSource,
  type Inputs,
} from "../bulk/read/input/inputs.js";
import type { ChunkSettings, ParsedChunk } from "../bulk/read/threads/parsed-chunk.js";
import { printable } from "../bulk/table/printable.js";
import { shareChunks } from "./chunks.js";
import { compressionOf, decompress, MAGIC_LENGTH } from "./decompress.js";
import { Fingerprint } from "./fingerprint.js";
import { identityOf } from "./messages.js";
import { CHUNK_BYTES, OpenFile } from "./open-file.js";
import { Pipe } from "./pipe.js";
import { type Tuning, Workers } from "./workers.js";

/** The options of `files`. */
export interface FileOptions {
  /** The most threads that parse, the caller's included. Default: `availableParallelism()`. */
  threads?: number;
  /** Called after each chunk, with the bytes as they are on disk. A pipe counts what has come so far. */
  onProgress?(bytesRead: number, totalBytes: number): void;
}

/** Under this key the tests and the benchmark give their own `Tuning`. */
const TUNING = Symbol.for("byteconv.tuning");

/**
 * A source for `readBatches`, `readColumns` and `inferOptions` that reads files in order, each with its own header and line numbers.
 * They may be compressed with gzip or zstd. It opens nothing until it is read, and only a pipe cannot be read twice.
 * @throws A `TypeError` for a bad path or option.
 */
export function files(
  paths: string | URL | readonly (string | URL)[],
  options: FileOptions = {},
): FileSource {
  const names = [paths].flat().map((path) => {
    if (typeof path === "string") return path;
    if (typeof path?.href !== "string")
      throw new TypeError("files needs a path, a file URL, or an array of them");
    return fileURLToPath(path);
  });
  const threads = checkCount(options.threads ?? availableParallelism(), "threads");
  checkCallback(options.onProgress, "onProgress");
  const tuning = (options as { [TUNING]?: Partial<Tuning> })[TUNING];
  const pipes = new Map<string, Pipe>();
  const source: InputSource = {
    paths: names,
    async [INPUTS](isSample = false) {
      const found: Found[] = [];
      for (const name of names) found.push(await find(name));
      return new Reading(
        names,
        found,
        pipes,
        new Workers(isSample ? 0 : threads - 1, tuning),
        isSample ? undefined : options.onProgress,
        isSample,
      );
    },
  };
  return source;
}

/** A path as it was when the reading began. Only a regular file has a fingerprint. */
interface Found {
  readonly stats: Stats;
  readonly fingerprint: Fingerprint | undefined;
}

async function find(path: string): Promise<Found> {
  const stats = await stat(path);
  if (stats.isDirectory())
    throw Object.assign(new Error(printable(`${path} is a directory, and not a file`)), {
      code: "EISDIR",
      path,
    });
  return { stats, fingerprint: stats.isFile() ? Fingerprint.of(path, stats) : undefined };
}

/** Rotation does this. To read on would lose or repeat rows. */
function changed(path: string, how: string): Error {
  return Object.assign(new Error(printable(`${path} was ${how} during the reading. Read the files again.`)), {
    path,
  });
}

function checkIntact(name: string, file: OpenFile, fingerprint: Fingerprint): void {
  if (file.hasChangedSince(fingerprint)) throw changed(name, "truncated or overwritten");
}

/** Passes on a file's chunks. It checks the file after each has been read, so that none has bytes of a new content. */
async function* whileIntact<T>(
  name: string,
  file: OpenFile,
  fingerprint: Fingerprint,
  chunks: AsyncIterable<T>,
): AsyncGenerator<T> {
  for await (const chunk of chunks) {
    checkIntact(name, file, fingerprint);
    yield chunk;
  }
  // A file that was read to its very end has lost nothing.
  if (file.position !== file.stats.size) checkIntact(name, file, fingerprint);
}

/** One pass over the files. */
class Reading implements Inputs {
  readonly list: Input[];
  readonly size: number;
  private bytesRead = 0;
  /** The bytes that pipes and growing files have given beyond `size`. */
  private extraBytes = 0;
  private current: OpenFile | Pipe | undefined;
  private isClosed = false;

  constructor(
    names: readonly string[],
    found: readonly Found[],
    private readonly pipes: Map<string, Pipe>,
    private readonly workers: Workers,
    private readonly onProgress: FileOptions["onProgress"],
    private readonly isSample: boolean,
  ) {
    this.size = found.reduce((sum, { stats }) => sum + (stats.isFile() ? stats.size : 0), 0);
    this.list = found.map(({ stats, fingerprint }, n) => ({
      name: names[n],
      modified: stats.isFile() ? stats.mtimeMs : Date.now(),
      isLive: !stats.isFile(),
      chunks: (share) =>
        fingerprint ? this.readFile(names[n], stats, fingerprint, share) : this.readPipe(names[n]),
    }));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.current?.close(this.isSample), this.workers.close()]);
  }

  private async *readFile(
    name: string,
    found: Stats,
    atStart: Fingerprint,
    share: () => ChunkSettings | undefined,
  ): AsyncGenerator<Uint8Array | ParsedChunk> {
    const file = await OpenFile.open(name);
    this.current = file;
    try {
      if (this.isClosed) return;
      if (identityOf(file.stats) !== identityOf(found)) throw changed(name, "replaced by another file");
      // It may have grown while it waited for its turn.
      const fingerprint = file.fingerprint();
      checkIntact(name, file, atStart);
      const checked = <T extends Uint8Array | ParsedChunk>(chunks: AsyncIterable<T>) =>
        this.counted(whileIntact(name, file, fingerprint, chunks), found.size);
      const first = await file.next(Math.min(this.workers.tuning.chunkBytes, CHUNK_BYTES));
      const kind = compressionOf(first);
      if (kind) yield* decompress(kind, name, checked(file.chunks(first)));
      else yield* checked(shareChunks(file, first, this.workers, share, this.size - this.bytesRead));
    } finally {
      await file.close();
    }
  }

  private async *readPipe(name: string): AsyncGenerator<Uint8Array> {
    const pipe = this.pipes.get(name) ?? new Pipe(name);
    this.pipes.set(name, pipe);
    this.current = pipe;
    try {
      const kind = compressionOf(await pipe.peek(MAGIC_LENGTH, this.isSample));
      const chunks = this.counted(pipe.chunks(this.isSample), 0);
      yield* kind ? decompress(kind, name, chunks) : chunks;
    } finally {
      pipe.close(this.isSample);
    }
  }

  /** Passes on a file's chunks, and reports each once it has been read. */
  private async *counted<T extends Uint8Array | ParsedChunk>(
    chunks: AsyncIterable<T>,
    size: number,
  ): AsyncGenerator<T> {
    const { onProgress } = this;
    let left = size;
    for await (const chunk of chunks) {
      const { length } = "runs" in chunk ? chunk.bytes : (chunk as Uint8Array);
      yield chunk;
      this.bytesRead += length;
      this.extraBytes += Math.max(length - left, 0);
      left = Math.max(left - length, 0);
      onProgress?.(this.bytesRead, this.size + this.extraBytes);
    }
  }
}
