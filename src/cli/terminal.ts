// Messages and progress, on standard error.

import { printable } from "../bulk/table/printable.js";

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

const said = new Set<string>();

/** A conversion that starts again meets the same things again. */
export function sayOnce(message: string): void {
  if (!said.has(message)) say(message);
  said.add(message);
}

export function showProgress(bytesRead: number, totalBytes: number): void {
  if (!process.stderr.isTTY || performance.now() < progress.due) return;
  progress.due = performance.now() + PROGRESS_MILLIS;
  progress.isShown = true;
  const share = bytesRead < totalBytes ? `, ${Math.floor((100 * bytesRead) / totalBytes)}%` : "";
  process.stderr.write(`${CLEAR_LINE}${(bytesRead / 1e6).toFixed(1)} MB read${share}`);
}

/** Escapes what a terminal could act on, but for the line feeds. */
export function forTerminal(text: string): string {
  return text.split("\n").map(printable).join("\n");
}
