// Recognises and reads what real programs write.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { knownLogs } from "byteconv/bulk";
import { test } from "uvu";
import { same } from "../../support/calls.js";
import { findProgram, testIf } from "../../support/environment.js";
import { readLog } from "../../support/logs.js";
import { PATHS } from "../../support/paths.js";
import { postgres, withPostgres } from "../../support/postgres.js";
import { HOST, nginx, nginxArguments, redis, withServer } from "../../support/servers.js";
import { importSource } from "../../support/source.js";

const { NAMED_LOGS } = await importSource("bulk/infer/known-logs.ts");
const { findNamed } = await importSource("bulk/infer/recognise.ts");
const [haproxy, apache, python] = ["haproxy", "apache2", "python3"].map(findProgram);
const EVENT_MODULE = "/usr/lib/apache2/modules/mod_mpm_event.so";
const ACCESS_MODULE = "/usr/lib/apache2/modules/mod_authz_core.so";
/** A time with no offset is local, so it may be up to a day from now. */
const DAY = 24 * 3600 * 1000;

/** Checks that a log is recognised and reads with nothing raised, and that it has a row of today for each of the `wanted` cells. */
async function check(log, name, ...wanted) {
  const text = `${log}`;
  same(await findNamed(text.split("\n").filter(Boolean), NAMED_LOGS, false), name, text);
  const { rows, problems, warnings } = readLog(PATHS, text, { ...knownLogs[name], exact: true });
  same([problems, warnings], [[], []], text);
  const keys = Object.keys(knownLogs[name].columns);
  const fits = (cell, value) => (value instanceof RegExp ? value.test(cell) : cell === value);
  for (const cells of wanted) {
    const row = rows.find((own) =>
      Object.entries(cells).every(([key, value]) => fits(own[keys.indexOf(key)], value)),
    );
    const time = row?.[keys.indexOf("time")];
    const millis = typeof time === "bigint" ? Number(time) / 1e6 : time;
    same(cells.time === null ? time === null : Math.abs(millis - Date.now()) < DAY, true, [cells, text]);
  }
}

async function send(port, text) {
  const socket = connect(port, HOST);
  socket.write(text);
  await socket.toArray();
}
const get = (port, path) =>
  send(port, `GET ${path} HTTP/1.1\r\nHost: example.test\r\nConnection: close\r\n\r\n`);

for (const [mode, format, ...wanted] of [
  [
    "http",
    "raw",
    { status_code: 200, request_method: "GET", request_uri: "/a?b=1", captured_headers: "{example.test}" },
    { status_code: 400, request: "<BADREQ>", request_method: null, Tr: null },
  ],
  ["http", "local", { status_code: 200, app: "haproxy", frontend_name: "in" }],
  ["tcp", "rfc3164", { frontend_name: "in", server_name: "<NOSRV>", Tt: /^\d+$/, status_code: null }],
])
  testIf(test, haproxy, "haproxy", `HAProxy's ${mode} log, as ${format}`, async () => {
    const rules = mode === "http" ? "capture request header Host len 32\nhttp-request return status 200" : "";
    const prepare = ({ port, folder }) => {
      writeFileSync(
        join(folder, "config"),
        `global\nlog stdout format ${format} local0\nmaxconn 16\nnbthread 1
        frontend in\nmode ${mode}\nlog global\noption ${mode}log\ntimeout client 5s\nbind ${HOST}:${port}\n${rules}\n`,
      );
      return ["-c", 'exec "$0" -db -f config >log', haproxy];
    };
    await withServer("sh", prepare, async ({ port, folder, stop }) => {
      if (mode === "http") await get(port, "/a?b=1");
      await send(port, mode === "http" ? "no request\r\n\r\n" : "");
      await stop("SIGUSR1");
      await check(readFileSync(join(folder, "log")), "haproxy", ...wanted);
    });
  });

testIf(
  test,
  process.env.BYTECONV_SLOW && postgres,
  "postgresql or BYTECONV_SLOW=1",
  "Postgres, with each common prefix",
  () =>
    withPostgres(
      async ({ sql, log }) => {
        const session = { user: "tests", database: "postgres" };
        for (const [prefix, cells] of [
          ["%m [%p] ", {}],
          ["%m [%p] %q%u@%d ", session],
          ["%t:%r:%u@%d:[%p]:", { ...session, client: HOST }],
          [
            "%t [%p]: [%l-1] user=%u,db=%d,app=%a,client=%h ",
            { ...session, application: "psql", client: HOST },
          ],
        ]) {
          sql(
            `alter system set log_line_prefix = '${prefix}'; select pg_reload_conf(); select pg_sleep(0.05);`,
          );
          const start = log().length;
          sql("do $$ begin raise warning E'two\\nlines'; end $$; checkpoint; select pg_sleep(0.05);");
          await check(log().subarray(start), "postgres", {
            ...cells,
            level: "WARNING",
            message: "two\n\tlines",
          });
        }
      },
      { log_timezone: "Europe/Berlin", client_min_messages: "error" },
    ),
);

testIf(test, redis, "redis-server", "Redis", () =>
  withServer(
    redis,
    ({ port }) => ["--bind", HOST, "--port", `${port}`, "--save", "", "--logfile", "log"],
    async ({ port, folder, stop }) => {
      await send(port, "SAVE\r\nQUIT\r\n");
      await stop("SIGTERM");
      await check(readFileSync(join(folder, "log")), "redis", {
        role: "M",
        level: "*",
        message: /^DB saved/,
      });
    },
  ),
);

testIf(test, nginx, "nginx", "nginx's error log", () =>
  withServer(
    nginx,
    (place) => nginxArguments(place, "access_log off;", `error_log ${place.folder}/error.log info;`),
    async ({ port, folder }) => {
      await get(port, "/absent");
      await check(readFileSync(join(folder, "error.log")), "nginx-error", {
        level: "error",
        connection: /^\d+$/,
        message: /^open\(\).*absent/,
      });
    },
  ),
);

testIf(test, apache && existsSync(EVENT_MODULE), "apache2", "Apache's error log", () => {
  const prepare = ({ port, folder }) => {
    const path = join(folder, "config");
    writeFileSync(
      path,
      `LoadModule mpm_event_module ${EVENT_MODULE}\nLoadModule authz_core_module ${ACCESS_MODULE}
      ServerName example.test\nListen ${HOST}:${port}\nPidFile pid\nErrorLog log\nLogLevel info\nDocumentRoot ${folder}\n`,
    );
    return ["-d", folder, "-f", path, "-X"];
  };
  return withServer(apache, prepare, async ({ port, folder, stop }) => {
    await get(port, "/absent");
    await stop("SIGKILL");
    await check(readFileSync(join(folder, "log")), "apache-error", {
      module: "core",
      level: "info",
      client: /^127\.0\.0\.1:\d+$/,
      message: /^AH00128/,
    });
  });
});

testIf(test, python, "python3", "Python's logging", async () => {
  for (const [settings, cells] of [
    ["", { time: null }],
    ["format='%(asctime)s - %(name)s - %(levelname)s - %(message)s'", {}],
    ["format='%(asctime)s %(name)-12s %(levelname)-8s %(message)s'", {}],
  ]) {
    const script = `import logging
logging.basicConfig(${settings})
log = logging.getLogger("app.db")
log.warning("slow - 25 ms")
try: int("a:b")
except ValueError: log.exception("failed")`;
    await check(
      spawnSync(python, ["-c", script]).stderr,
      "python",
      { ...cells, logger: "app.db", level: "WARNING", message: "slow - 25 ms" },
      { ...cells, level: "ERROR", message: /^failed\nTraceback.*'a:b'$/s },
    );
  }
});

test.run();
