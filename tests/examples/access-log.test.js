import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { same } from "../support/calls.js";
import { root, slowTest, testIf } from "../support/environment.js";
import { HOST, nginx, nginxArguments, withServer } from "../support/servers.js";

const FORMAT =
  '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent" $request_time';
const run = (args, input) =>
  spawnSync(process.execPath, [join(root, "examples/access-log.js"), ...args], { input, encoding: "utf8" });
/** The number that is printed before a label. */
const figure = (stdout, label) =>
  Number(new RegExp(`([\\d,]+)  ${label}$`, "m").exec(stdout)?.[1].replaceAll(",", ""));

function configure(place) {
  writeFileSync(join(place.folder, "slow.txt"), "x".repeat(30000));
  return nginxArguments(
    place,
    `log_format timed '${FORMAT}'; access_log ${place.folder}/access.log timed;`,
    `location = /slow.txt { limit_rate 100k; output_buffers 1 8k; }
    location = /ok { return 200 "hello"; }
    location = /empty { return 204; }
    location = /broken { return 500; }
    location / { return 404; }`,
  );
}

testIf(test, nginx, "nginx", "the summary of a log that a real nginx wrote", () =>
  withServer(nginx, configure, async ({ port, folder, stop }) => {
    const paths = [
      "/slow.txt",
      ...Array(20).fill(["/ok", "/ok?a=1", "/empty", "/broken", "/no%20such"]).flat(),
    ];
    const statuses = {};
    let bytesSent = 0;
    for (const path of paths) {
      const response = await fetch(`http://${HOST}:${port}${path}`, {
        headers: { "user-agent": 'An "agent" 404 1', connection: "close" },
      });
      statuses[response.status] = (statuses[response.status] ?? 0) + 1;
      bytesSent += (await response.arrayBuffer()).byteLength;
    }
    await stop("SIGQUIT");

    const log = join(folder, "access.log");
    const times = readFileSync(log, "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => Number(line.split(" ").at(-1)));
    const { stdout } = run([log, FORMAT]);
    const slowest = +(1000 * Math.max(...times)).toPrecision(3);
    same(
      ["requests", "bytes sent", "bad lines", "/ok", "ms at p100"].map((label) => figure(stdout, label)),
      [paths.length, bytesSent, 0, 40, slowest],
    );
    same(
      Object.keys(statuses).map((status) => figure(stdout, status)),
      Object.values(statuses),
    );
    same([Object.keys(statuses), slowest > 0], [["200", "204", "404", "500"], true]);
  }),
);

slowTest(test, "a stock log reads alike from a file, from standard input and gzipped", () => {
  const path = join(root, "examples/sample.log");
  const { stdout } = run([path]);
  same(
    ["requests", "bad lines"].map((label) => figure(stdout, label)),
    [39, 1],
  );
  for (const input of [readFileSync(path), gzipSync(readFileSync(path))]) same(run([], input).stdout, stdout);
  for (const failed of [run(["no such file"]), run([path, "$status|$msec"])])
    same([failed.status, failed.stderr.length > 0], [1, true]);
});

test("control characters in a log stay out of the summary", () => {
  const { stdout } = run(
    ["-", "common"],
    '::1 - - [01/Mar/2026:09:00:00 +0000] "GET /\\x1b[2J\\xc2\\x9b HTTP/1.1" 200 5\n\x1b]0;x\x07\x9b\n',
  );
  same(
    ["requests", "bad lines"].map((label) => figure(stdout, label)),
    [1, 1],
  );
  assert.not.match(stdout, /[^\P{C}\n]/u);
});

test.run();
