// The terminal: messages and progress on standard error, and output that it must not act on.

import { fstatSync, openSync, statSync } from "node:fs";
import { extname } from "node:path";
import { isatty, WriteStream } from "node:tty";
import { printable } from "../node/convert/wording.js";
import type { convert } from "../node/index.js";

const STDOUT_FD = 1;
const CLEAR_LINE = "\r\x1b[K";
const PROGRESS_MILLIS = 200;
const progress = { isShown: false, due: 0 };

export function clearProgress(): void {
  if (progress.isShown) process.stderr.write(CLEAR_LINE);
  progress.isShown = false;
}

export function say(message: string): void {
  clearProgress();
  process.stderr.write(`byteconv: ${printable(message)}\n`);
}

export function showProgress(bytesRead: number, totalBytes: number): void {
  if (!process.stderr.isTTY || performance.now() < progress.due) return;
  progress.due = performance.now() + PROGRESS_MILLIS;
  progress.isShown = true;
  const share = bytesRead < totalBytes ? `, ${Math.floor((100 * bytesRead) / totalBytes)}%` : "";
  process.stderr.write(`${CLEAR_LINE}${(bytesRead / 1e6).toFixed(1)} MB read${share}`);
}

/** What `convert` is to write to. Anything but a file may end up on the terminal, where progress would run into it. */
export function outputFor(
  path: string | undefined,
  to = extname(path ?? "").slice(1),
): { output: Parameters<typeof convert>[1]; isFile: boolean } {
  const stats = path === undefined ? fstatSync(STDOUT_FD) : statsOf(path);
  // `process.stdout` takes a short write to a file for a whole one.
  if (!stats || stats.isFile()) return { output: path ?? "/dev/stdout", isFile: true };
  const fd = path === undefined ? STDOUT_FD : stats.isCharacterDevice() ? openSync(path, "a") : -1;
  if (!isatty(fd))
    return { output: path === undefined || path === "/dev/stdout" ? process.stdout : path, isFile: false };
  if (to === "arrows" || to === "parquet")
    throw new TypeError(`${to} is binary, and not for a terminal. Give -o FILE, or redirect the output.`);
  const terminal = path === undefined ? process.stdout : new WriteStream(fd);
  const escaped = (bytes: Uint8Array) => Buffer.from(bytes).toString().split("\n").map(printable).join("\n");
  return { output: { write: (bytes, done) => terminal.write(escaped(bytes), done) }, isFile: false };
}

/** What is wrong with a path is for `convert` to say. */
function statsOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}
