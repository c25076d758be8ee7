import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { measure } from "./measure.js";

const USAGE = `npm run bench -- [options] [FILE...]

  FILE            your own data: one number a line, or a .csv or .tsv table with a header
  --filter REGEX  only what matches, in the form suite/set/contender
  --quick         one short round instead of three longer ones
  --runtime PATH  the Node or Bun to measure (default: this one)`;

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    filter: { type: "string", default: "" },
    quick: { type: "boolean" },
    runtime: { type: "string", default: process.execPath },
    help: { type: "boolean" },
  },
});

if (options.help) {
  console.log(USAGE);
} else {
  const peers = new URL("peers/", import.meta.url);
  if (!existsSync(new URL("node_modules", peers))) execSync("npm ci", { cwd: peers, stdio: "inherit" });
  const timing = options.quick ? { rounds: 1, milliseconds: 200 } : { rounds: 3, milliseconds: 300 };
  await measure(options.runtime, { files, filter: new RegExp(options.filter, "i"), ...timing });
}
