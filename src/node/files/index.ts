import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { checkCallback, checkCount } from "../../bulk/read/checks.js";
import type { FileSource } from "../../bulk/read/input/file-source.js";
import { INPUTS, type Input, type InputSource, type Inputs } from "../../bulk/read/input/inputs.js";
import type { ChunkSettings, ParsedChunk } from "../../bulk/read/threads/parsed-chunk.js";
import { compressionOf, decompress } from "./decompress.js";
import { changed, checkSameFile, type Found, find, sizeOf } from "./find.js";
import type { Fingerprint } from "./fingerprint.js";
import { CHUNK_BYTES, OpenFile } from "./open-file.js";
import { Pipe, tapAt } from "./pipe.js";
import { shareChunks } from "./threads/chunks.js";
import { type Tuning, Workers } from "./threads/workers.js";

/** The options of `files`. */
export interface FileOptions {
  /** The most threads that parse, the caller's included. Default: `availableParallelism()`. */
  threads?: number;
  /** Called after each chunk, with the bytes as they are on disk. A pipe counts what has come so far. */
  onProgress?(bytesRead: number, totalBytes: number): void;
}

/** Under these keys the tests and the benchmark give their own `Tuning`, and ask for the same ends as a conversion does. */
const TUNING = Symbol.for("byteconv.tuning");
const SAME_ENDS = Symbol.for("byteconv.sameEnds");

/** One path or file URL, or several. */
export type PathList = string | URL | readonly (string | URL)[];

/** What a source keeps from one reading to the next. */
interface Kept {
  readonly pipes: Map<string, Pipe>;
  /** Each file as the first reading to reach its end left it, if later readings must end there too. */
  readonly ended: (Found | undefined)[] | undefined;
}

/**
 * A source for `readBatches`, `readColumns` and `inferOptions` that reads files in order, each with its own header and line numbers.
 * They may be compressed with gzip or zstd. It opens nothing until it is read, and only a pipe cannot be read twice.
 * @throws A `TypeError` for a bad path or option.
 */
export function files(paths: PathList, options: FileOptions = {}): FileSource {
  const names = [paths].flat().map((path) => {
    if (typeof path === "string") return path;
    if (typeof path?.href !== "string")
      throw new TypeError("files needs a path, a file URL, or an array of them");
    return fileURLToPath(path);
  });
  const threads = checkCount(options.threads ?? availableParallelism(), "threads");
  checkCallback(options.onProgress, "onProgress");
  const { [TUNING]: tuning, [SAME_ENDS]: hasSameEnds } = options as {
    [TUNING]?: Partial<Tuning>;
    [SAME_ENDS]?: true;
  };
  const ends = hasSameEnds && [];
  const pipes = new Map<string, Pipe>();
  const source: InputSource = {
    paths: names,
    release() {
      for (const pipe of pipes.values()) pipe.close(false);
    },
    async [INPUTS](isSample = false, isAlone = false, overrides = {}) {
      const kept: Kept = { pipes, ended: (overrides.ends ?? ends) as Kept["ended"] };
      const found: Found[] = [];
      for (const [n, name] of names.entries()) found.push(await find(name, kept.ended?.[n]));
      const workers = new Workers(isSample || isAlone ? 0 : (overrides.threads ?? threads) - 1, tuning);
      const onProgress = isSample ? undefined : (overrides.onProgress ?? options.onProgress);
      return new FilePass(names, found, kept, workers, onProgress, isSample);
    },
  };
  return source;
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
  if (file.position !== file.size) checkIntact(name, file, fingerprint);
}

/** One pass over the files. */
class FilePass implements Inputs {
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
    private readonly kept: Kept,
    private readonly workers: Workers,
    private readonly onProgress: FileOptions["onProgress"],
    private readonly isSample: boolean,
  ) {
    this.size = found.reduce((sum, one) => sum + sizeOf(one), 0);
    this.list = found.map(({ stats, fingerprint }, n) => ({
      name: names[n],
      modified: stats.isFile() ? stats.mtimeMs : Date.now(),
      isLive: !stats.isFile(),
      chunks: (share) =>
        fingerprint ? this.readFile(n, names[n], found[n], fingerprint, share) : this.readPipe(names[n]),
    }));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.current?.close(this.isSample), this.workers.close()]);
  }

  private async *readFile(
    index: number,
    name: string,
    found: Found,
    atStart: Fingerprint,
    share: () => ChunkSettings | undefined,
  ): AsyncGenerator<Uint8Array | ParsedChunk> {
    const file = await OpenFile.open(name, found.start, found.end);
    this.current = file;
    try {
      if (this.isClosed) return;
      checkSameFile(name, file.stats, found);
      // It may have grown while it waited for its turn.
      const fingerprint = file.fingerprint();
      checkIntact(name, file, atStart);
      const checked = <T extends Uint8Array | ParsedChunk>(chunks: AsyncIterable<T>) =>
        this.counted(whileIntact(name, file, fingerprint, chunks), sizeOf(found));
      const first = await file.next(Math.min(this.workers.tuning.chunkBytes, CHUNK_BYTES));
      const kind = compressionOf(first);
      if (kind) yield* decompress(kind, name, checked(file.chunks(first)));
      else yield* checked(shareChunks(file, first, this.workers, share, this.size - this.bytesRead));
      const { ended } = this.kept;
      // A file that has been closed only seems to end.
      if (ended && !this.isSample && !this.isClosed)
        ended[index] ??= { ...found, end: file.position, fingerprint: file.extended(fingerprint) };
    } finally {
      await file.close();
    }
  }

  private async *readPipe(name: string): AsyncGenerator<Uint8Array> {
    const pipe = this.kept.pipes.get(name) ?? new Pipe(name, tapAt(name));
    this.kept.pipes.set(name, pipe);
    this.current = pipe;
    yield* pipe.read(this.isSample, (length) => this.count(length, 0));
  }

  /** Passes on a file's chunks, and reports each once it has been read. */
  private async *counted<T extends Uint8Array | ParsedChunk>(
    chunks: AsyncIterable<T>,
    size: number,
  ): AsyncGenerator<T> {
    let left = size;
    for await (const chunk of chunks) {
      const { length } = "runs" in chunk ? chunk.bytes : (chunk as Uint8Array);
      yield chunk;
      this.count(length, left);
      left = Math.max(left - length, 0);
    }
  }

  /** @param left What was still expected of the chunk's file. */
  private count(length: number, left: number): void {
    const { onProgress } = this;
    this.bytesRead += length;
    this.extraBytes += Math.max(length - left, 0);
    onProgress?.(this.bytesRead, this.size + this.extraBytes);
  }
}
