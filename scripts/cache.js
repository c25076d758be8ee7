// Lets the build skip what has not changed. What it knows is kept in build/.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** A hash of the names and contents of these files, and of all the files in these folders. */
export function hashOf(paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    if (!existsSync(path)) return;
    if (statSync(path).isFile()) hash.update(`${path}\0`).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  paths.forEach(add);
  return hash.digest("hex");
}

/**
 * The result of `make`, or else its last result, if the files that it named are as they were.
 * @param make Returns `{ paths, result }`, where the result is plain JSON.
 */
export async function cached(name, make) {
  const file = `build/${name}.json`;
  const last = existsSync(file) && JSON.parse(readFileSync(file, "utf8"));
  if (last && last.hash === hashOf(last.paths)) return last.result;
  const { paths, result } = await make();
  mkdirSync("build", { recursive: true });
  writeFileSync(file, JSON.stringify({ paths, hash: hashOf(paths), result }));
  return result;
}
