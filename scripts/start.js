// npm start: the command, on a sample log unless it is given arguments.

import { relative } from "node:path";
import { fileURLToPath } from "node:url";

// npm runs a script in the package's folder, but the user's paths are relative to their own.
process.chdir(process.env.INIT_CWD ?? ".");
const sample =
  process.argv.length === 2 &&
  relative(".", fileURLToPath(new URL("../examples/access.log", import.meta.url)));
if (sample) {
  console.log(`This is what byteconv finds in ${sample}, a sample log.\n`);
  process.argv.push(sample);
}
await import("../dist/cli.js");
if (sample)
  console.log(`
Next, convert it:       npm start -- ${sample} --to jsonl
Or describe your file:  npm start -- FILE`);
