import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "uvu";
import { faultsIn, NODE_FLAGS } from "./support/allocation.js";
import { same } from "./support/calls.js";
import { root, slowTest } from "./support/environment.js";

function check(mode, ...flags) {
  const script = join(root, "tests/support/allocation-node.js");
  same(faultsIn(JSON.parse(execFileSync(process.execPath, [...NODE_FLAGS, ...flags, script, mode]))), []);
}

slowTest(test, "nothing allocates once warm, and the control does", () => check("all"));
slowTest(test, "nor does anything without WebAssembly", () => check("plain"));
slowTest(test, "nor do the parsers where the engine has no room to inline", () =>
  check("parsers", "--max-inlined-bytecode-size-cumulative=0"),
);

test.run();
