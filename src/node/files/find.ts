// What a path holds when a reading begins.

import { fstatSync, type Stats } from "node:fs";
import { stat } from "node:fs/promises";
import { printable } from "../../bulk/table/printable.js";
import { Fingerprint } from "./fingerprint.js";
import { isStandardInput, STDIN_FD, standardInputOffset } from "./standard-input.js";
import { identityOf } from "./threads/messages.js";

export interface Found {
  readonly stats: Stats;
  /** Only a regular file has one. */
  readonly fingerprint: Fingerprint | undefined;
  /** Standard input may start after its file's first byte. */
  readonly start: number;
  /** Where an earlier reading ended, if this one must end there too. */
  readonly end?: number;
}

export function sizeOf({ stats, start, end = stats.size }: Found): number {
  return stats.isFile() ? Math.max(end - start, 0) : 0;
}

/** Rotation does this. To read on would lose or repeat rows. */
export function changed(path: string, how: string): Error {
  return Object.assign(new Error(printable(`${path} was ${how} during the reading. Read the files again.`)), {
    path,
  });
}

export function checkSameFile(path: string, stats: Stats, found: Found): void {
  if (identityOf(stats) !== identityOf(found.stats)) throw changed(path, "replaced by another file");
}

/** @param earlier What the path must still hold. */
export async function find(path: string, earlier: Found | undefined): Promise<Found> {
  const isStandard = isStandardInput(path);
  const stats = isStandard ? fstatSync(STDIN_FD) : await stat(path);
  if (earlier) {
    checkSameFile(path, stats, earlier);
    return earlier;
  }
  if (stats.isDirectory())
    throw Object.assign(new Error(printable(`${path} is a directory, and not a file`)), {
      code: "EISDIR",
      path,
    });
  if (!stats.isFile()) return { stats, fingerprint: undefined, start: 0 };
  return isStandard
    ? { stats, fingerprint: new Fingerprint(STDIN_FD, stats), start: await standardInputOffset() }
    : { stats, fingerprint: Fingerprint.of(path, stats), start: 0 };
}
