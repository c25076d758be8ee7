// Standard input is descriptor 0. Its path would open a file anew, at its first byte, and Windows has no such path.

import { fstatSync, read, readFileSync } from "node:fs";
import { promisify } from "node:util";

export const STDIN_FD = 0;
const COUNT_BYTES = 2 ** 20;
/** Counting moves the offset, so it can be done only once. */
const counted: { offset?: Promise<number> } = {};

export function isStandardInput(path: string): boolean {
  return path === "/dev/stdin" || path === "/dev/fd/0";
}

/** Only Linux tells it. */
function toldOffset(): number | undefined {
  try {
    const found = /^pos:\s*(\d+)$/m.exec(readFileSync(`/proc/self/fdinfo/${STDIN_FD}`, "latin1"));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}

/** The file's size, less the bytes that are left to read. */
async function countOffset(): Promise<number> {
  const buffer = new Uint8Array(COUNT_BYTES);
  for (let count = 0; ; ) {
    // The size comes before the read that finds the end, since the file may grow.
    const { size } = fstatSync(STDIN_FD);
    const { bytesRead } = await promisify(read)(STDIN_FD, buffer, 0, buffer.length, null);
    if (bytesRead === 0) return Math.max(size - count, 0);
    count += bytesRead;
  }
}

/** Where standard input stands, if it is a regular file. Node has no `lseek`. */
export async function standardInputOffset(): Promise<number> {
  const told = toldOffset();
  if (told !== undefined) return told;
  counted.offset ??= countOffset();
  return counted.offset;
}
