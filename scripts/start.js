// npm start: the command, on a sample log unless it is given arguments.

import { fileURLToPath } from "node:url";

// npm runs a script in the package's folder, but the user's paths are relative to their own.
process.chdir(process.env.INIT_CWD ?? ".");
if (process.argv.length === 2)
  process.argv.push(fileURLToPath(new URL("../examples/sample.log", import.meta.url)));
await import("../dist/cli.js");
