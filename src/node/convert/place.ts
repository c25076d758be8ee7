// What the path of an output stands for, once its links have been followed.

import { lstatSync, readlinkSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";

const STDOUT_FD = 1;
const STDERR_FD = 2;
const NAMED = new Map([
  ["/dev/stdout", STDOUT_FD],
  ["/dev/stderr", STDERR_FD],
]);
const NUMBERED = new RegExp(`^/(?:dev|proc/(?:self|${process.pid}(?:/task/\\d+)?))/fd/(\\d+)$`);
/** As many as Linux follows. */
const MAX_LINKS = 40;

function descriptorOf(path: string): number | undefined {
  const found = NUMBERED.exec(path);
  return found ? Number(found[1]) : NAMED.get(path);
}

/** One of this process's descriptors, or else a path that is no link. There may be no file at it yet. */
export function placeOf(path: string): number | string {
  let place = path;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const fd = descriptorOf(place) ?? descriptorOf(join(folderOf(place), basename(place)));
    if (fd !== undefined) return fd;
    if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink()) return place;
    const next = readlinkSync(place);
    // Not `join`, which would take a `..` back over a link.
    place = isAbsolute(next) ? next : folderOf(place) + sep + next;
  }
  throw Object.assign(new Error("ELOOP: too many symbolic links encountered"), {
    code: "ELOOP",
    syscall: "open",
  });
}

export function folderOf(path: string): string {
  return realpathSync.native(dirname(path));
}
