// The benchmark's command. It loads nothing else until it has read its arguments.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const USAGE = `npm run bench -- [FILE...] [options]

  FILE              Compares byteconv with JavaScript's built-ins, on your data: one number or
                    time on each line, or a CSV or TSV table with a header. With no FILE, it uses a sample.
  --with FILE       Adds your parser as a contender, and checks its answers. The file is a module such as:
                      export default (bytes, start, end) => Number(bytes.toString("latin1", start, end));
                    For a table, it gets all the bytes and returns the columns. See docs/benchmarks.md.
  --install-peers   Fetches the other libraries to compare with. Nothing is installed without it.
  --runtime PATH    Measures another Node or Bun. For --report, give it once for each further runtime.

For those who change byteconv:
  --against COMMIT  Runs the README's jobs on this build and on that commit's, in about five minutes.
  --filter REGEX    Runs the built-in suite/set/contender that match, and says which targets are met.
  --quick           One round in place of three.
  --report          Runs every suite in under 30 minutes, and writes docs/benchmarks.md.`;

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
/** npm runs a script in the package's folder, but the user's paths are relative to their own. */
const usersPath = (path) => resolve(process.env.INIT_CWD ?? ".", path);

async function main() {
  const { values: options, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      with: { type: "string" },
      "install-peers": { type: "boolean" },
      runtime: { type: "string", multiple: true, default: [] },
      against: { type: "string" },
      filter: { type: "string" },
      quick: { type: "boolean" },
      report: { type: "boolean" },
      help: { type: "boolean", short: "h" },
    },
  });
  if (options.help) return console.log(USAGE);
  const isBuiltIn = options.report || options.against !== undefined || options.filter !== undefined;
  if (isBuiltIn && (positionals.length > 0 || options.with))
    throw new Error(
      "--report, --against and --filter use the built-in data, so they take no FILE or --with.",
    );
  if (!existsSync(here("../node_modules/tinybench"))) throw new Error("Run npm ci first.");
  // It does nothing unless the source has changed.
  execFileSync(process.execPath, [here("../scripts/build.js")], { stdio: "inherit" });

  if (options["install-peers"]) (await import("./install.js")).installPeers();
  const runtimes = options.runtime.map((path) => (/[/\\]/.test(path) ? usersPath(path) : path));
  const [runtime = process.execPath] = runtimes;
  const plan = { rounds: options.quick ? 1 : 3, filter: new RegExp(options.filter ?? "", "i") };
  if (options.report) return (await import("./report.js")).report(runtimes);
  if (options.against !== undefined)
    return (await import("./against.js")).against(options.against, runtime, plan);
  if (options.filter !== undefined) {
    const measured = await (await import("./measure.js")).measure(runtime, plan);
    if (measured.length === 0) throw new Error("Nothing matches the filter. See --help.");
  } else if (positionals.length > 0 || !options["install-peers"]) {
    const { compareOn } = await import("./own-file.js");
    const parser = options.with && usersPath(options.with);
    for (const path of positionals.length > 0 ? positionals.map(usersPath) : [undefined])
      await compareOn(path, runtime, { ...plan, parser });
  }
}

try {
  await main();
} catch (error) {
  console.error(error.message.slice(0, 1000));
  process.exitCode = 1;
}
