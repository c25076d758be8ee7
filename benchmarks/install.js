// Fetches the peers that are packages, and builds those that are native.

import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { buildNativePeers } from "./native.js";

export function installPeers() {
  const folder = new URL("peers/", import.meta.url);
  const { dependencies } = JSON.parse(readFileSync(new URL("package.json", folder), "utf8"));
  console.log(
    `Fetching these packages into benchmarks/peers, where they take about 200 MB:\n  ${Object.keys(dependencies).join(", ")}`,
  );
  execSync("npm ci --no-audit --no-fund", { cwd: folder, stdio: "inherit" });
  const failed = buildNativePeers();
  if (failed.length > 0)
    console.log(
      `Could not build the native peers ${failed.join(", ")}. docs/benchmarks.md says what they need.`,
    );
}
