// An earlier release of the command, built from the repository's history.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { root } from "../tests/support/environment.js";
import { workFolder } from "./data.js";

/** The last one whose command took its columns from a sample. */
export const SAMPLING = "8f16064";

export function commandOf(commit) {
  const folder = join(workFolder, `release-${commit}`);
  if (!existsSync(join(folder, "dist/cli.js"))) {
    mkdirSync(folder, { recursive: true });
    execFileSync("tar", ["-x", "-C", folder], {
      input: execFileSync("git", ["archive", commit], { cwd: root, maxBuffer: 2 ** 28 }),
    });
    if (!existsSync(join(folder, "node_modules")))
      symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
    execFileSync(process.execPath, ["scripts/build.js"], { cwd: folder });
  }
  return join(folder, "dist/cli.js");
}
