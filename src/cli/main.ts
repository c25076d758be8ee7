// The command: describes a log or a table, or converts it.

import { accessSync, constants, existsSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { convert } from "../node/index.js";
import { parseArguments, type Request, USAGE } from "./arguments.js";
import { describe } from "./describe.js";
import { lineOf } from "./flags.js";
import { abortAtExit } from "./signals.js";
import { clearProgress, outputFor, say, showProgress } from "./terminal.js";

declare const VERSION: string;

/** Fails before the conversion, and not after it has replaced its output. */
function checkSavable(path: string, others: readonly (string | undefined)[]): void {
  const idOf = (one: string) => {
    const stats = statSync(one, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : resolve(one);
  };
  if (others.some((other) => other !== undefined && idOf(other) === idOf(path)))
    throw new TypeError(`${path} is an input or the output too. Give --save-options another file.`);
  accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
}

async function run({ paths, output: path, options, savesTo }: Request): Promise<void> {
  const { output, isFile } = outputFor(path, options.to);
  if (savesTo !== undefined) checkSavable(savesTo, [...paths, path]);
  const onProgress = isFile ? showProgress : undefined;
  const report = await convert(paths, output, {
    ...options,
    signal: abortAtExit(),
    onProgress,
    onNote: (note) => say(lineOf(note)),
  });
  clearProgress();
  if (savesTo !== undefined) writeFileSync(savesTo, `${JSON.stringify(report.options, null, 2)}\n`);
}

// A closed pipe is no error. Any other failure to write also reaches the write that met it.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" && process.exit(0));
process.stderr.on("error", () => {});

try {
  const request = parseArguments(process.argv.slice(2));
  if (request === "help" || request === "version") console.log(request === "help" ? USAGE : VERSION);
  else await (request.converts ? run(request) : describe(request));
} catch (error) {
  if ((error as NodeJS.ErrnoException).code !== "EPIPE") {
    say(error instanceof Error ? lineOf(error) : String(error));
    // A `TypeError` is about an option or a flag.
    process.exitCode = error instanceof TypeError ? 2 : 1;
  }
}
