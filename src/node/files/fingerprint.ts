// A file's first and last bytes, which stay in their places while it only grows. Its size cannot show a truncation
// once it has been written again.
//
// The calls block, since each takes a few microseconds, and a turn in Node's pool takes many times that.

import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";

const EDGE_BYTES = 512;

function readEdges(fd: number, size: number): Buffer {
  const length = Math.min(size, EDGE_BYTES);
  const edges = Buffer.alloc(2 * length);
  if (length === 0) return edges;
  const head = readSync(fd, edges, 0, length, 0);
  return edges.subarray(0, head + readSync(fd, edges, head, length, size - length));
}

export class Fingerprint {
  private readonly edges: Buffer;

  constructor(
    fd: number,
    private readonly stats: Pick<Stats, "size" | "ctimeMs">,
  ) {
    this.edges = readEdges(fd, stats.size);
  }

  static of(path: string, stats: Stats): Fingerprint {
    const fd = openSync(path, "r");
    try {
      return new Fingerprint(fd, stats);
    } finally {
      closeSync(fd);
    }
  }

  /** Whether the file still has these bytes. One under /sys may give others with no change to its size or its time. */
  matches(fd: number): boolean {
    const { edges, stats } = this;
    const { size, ctimeMs } = fstatSync(fd);
    if (size === stats.size && ctimeMs === stats.ctimeMs) return true;
    return size >= stats.size && readEdges(fd, stats.size).equals(edges);
  }
}
