#!/usr/bin/env node
// The command: describes a log or a table, or converts it.

import { parseArguments, USAGE, UsageError } from "./arguments.js";
import { convert } from "./convert.js";
import { describe } from "./describe.js";
import { say } from "./terminal.js";

declare const VERSION: string;

// A closed pipe is no error. Any other failure to write also reaches the write that met it.
process.stdout.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" && process.exit(0));
process.stderr.on("error", () => {});

try {
  const request = parseArguments(process.argv.slice(2));
  if (request === "help" || request === "version") console.log(request === "help" ? USAGE : VERSION);
  else await (request.kind ? convert(request, request.kind) : describe(request));
} catch (error) {
  const { code, message = String(error) } = error as NodeJS.ErrnoException;
  if (code !== "EPIPE") {
    say(message);
    // The library throws a `TypeError` only for an option.
    process.exitCode = error instanceof UsageError || error instanceof TypeError ? 2 : 1;
  }
}
