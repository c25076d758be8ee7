import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { node26 } from "../tests/runtimes/programs.js";
import { measure } from "./measure.js";

const USAGE = `npm run bench -- [options] [FILE...]

  FILE            your own data: one number a line, or a .csv or .tsv table with a header
  --filter REGEX  only what matches, in the form suite/set/contender
  --quick         one round instead of three
  --runtime PATH  the Node or Bun to measure (default: Node 26)
  --report        measure everything in four rounds, and write both benchmark pages and the chart`;

const { values: options, positionals: files } = parseArgs({
  allowPositionals: true,
  options: {
    filter: { type: "string", default: "" },
    quick: { type: "boolean" },
    runtime: { type: "string", default: node26 },
    report: { type: "boolean" },
    help: { type: "boolean" },
  },
});

if (options.help) {
  console.log(USAGE);
} else {
  const peers = new URL("peers/", import.meta.url);
  if (!existsSync(new URL("node_modules", peers))) execSync("npm ci", { cwd: peers, stdio: "inherit" });
  const plan = {
    files,
    filter: new RegExp(options.filter, "i"),
    rounds: options.quick ? 1 : options.report ? 4 : 3,
    milliseconds: 100,
  };
  try {
    if (options.report) {
      if (files.length > 0 || options.filter)
        throw new Error("The report covers everything, and takes no file or filter.");
      await (await import("./report.js")).report(plan);
    } else if ((await measure(options.runtime, plan)).length === 0) {
      throw new Error("Nothing matches the filter. See --help.");
    }
  } catch (error) {
    console.error(error.message.slice(0, 1000));
    process.exitCode = 1;
  }
}
