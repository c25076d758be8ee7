import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { root } from "../support/environment.js";
import { folder } from "../support/files.js";
import { arrowOf } from "../support/parquet.js";

const logOf = (n) => `${`{"post":${n}}\n`.repeat(1000 * n)}broken\n{"late":true}\n`;
const rowsIn = (path) => [...arrowOf(readFileSync(path))];

test("several posts at once each get their file, and one that breaks off leaves none", async () => {
  const into = mkdtempSync(join(folder, "ingested-"));
  const server = spawn(process.execPath, [join(root, "examples/ingest-server.js"), into, "0"]);
  try {
    const [url] = /http:\/\/127\.0\.0\.1:\d+\//.exec(await once(server.stdout, "data"));
    const post = async (body) => {
      const response = await fetch(url, { method: "POST", body });
      return { status: response.status, ...(await response.json()) };
    };
    const broken = request(url, { method: "POST" }).on("error", () => {});
    broken.write(logOf(1));
    while (readdirSync(into).length === 0) await sleep(10);

    const bodies = [
      logOf(1),
      gzipSync(logOf(2)),
      logOf(3),
      "",
      gzipSync(logOf(9)).subarray(0, 99),
      "no format\nat all here, is it\n\0\0",
    ];
    const reports = await Promise.all(bodies.map(post));
    same(
      reports.map(({ status, rows, kept }) => [status, rows, kept]),
      [
        [200, 1002, 1],
        [200, 2002, 1],
        [200, 3002, 1],
        [200, 0, 0],
        [400, undefined, undefined],
        [400, undefined, undefined],
      ],
    );
    for (const n of [1, 2, 3]) {
      const rows = rowsIn(reports[n - 1].file);
      same([rows[0].post, rows.at(-2).bad_line, rows.at(-1).late], [BigInt(n), "broken", true]);
    }

    broken.destroy();
    for (let n = 0; n < 200 && readdirSync(into).length > 4; n++) await sleep(10);
    same(
      readdirSync(into).sort(),
      reports
        .slice(0, 4)
        .map(({ file }) => basename(file))
        .sort(),
    );
  } finally {
    server.kill();
  }
});

test.run();
