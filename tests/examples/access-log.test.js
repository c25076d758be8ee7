import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { findProgram, root, testIf } from "../support/environment.js";
import { HOST, withServer } from "../support/servers.js";

const nginx = findProgram("nginx");

function configure({ port, folder }) {
  writeFileSync(join(folder, "slow.txt"), "x".repeat(30000));
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${folder};`,
  );
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid ${folder}/pid; events {}
    http {
      ${temporary.join(" ")}
      log_format timed '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent '
                       '"$http_referer" "$http_user_agent" $request_time';
      access_log ${folder}/access.log timed;
      server {
        listen ${HOST}:${port};
        root ${folder};
        location = /slow.txt { limit_rate 100k; output_buffers 1 8k; }
        location = /ok { return 200 "hello"; }
        location = /empty { return 204; }
        location = /broken { return 500; }
        location / { return 404; }
      }
    }`,
  );
  return ["-p", folder, "-c", join(folder, "nginx.conf"), "-e", join(folder, "error.log")];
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
    const seconds = { mean: times.reduce((sum, time) => sum + time) / times.length, max: Math.max(...times) };
    const summary = JSON.parse(execFileSync(process.execPath, [join(root, "examples/access-log.js"), log]));
    same(summary, { requests: paths.length, statuses, bytesSent, seconds, badLines: 0 });
    same([Object.keys(statuses), seconds.max > 0], [["200", "204", "404", "500"], true]);
  }),
);

test.run();
