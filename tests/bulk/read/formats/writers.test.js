// Real servers and loggers are sent hostile text, and their logs must give back what was sent.

import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import pino from "pino";
import { test } from "uvu";
import { same } from "../../../support/calls.js";
import { findProgram, testIf } from "../../../support/environment.js";
import { readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";
import { HOST, nginx, nginxArguments, withServer } from "../../../support/servers.js";

const apache = findProgram("apache2");
const TEXTS = [
  "plain",
  'a "quoted" 404 1',
  "back\\slash\\",
  '\\" 500 9 "',
  "tab\tand \x01",
  "Zoë €😀",
  'x [01/Jan/1999] "GET',
  "\\x41",
];
const TLS = Buffer.from("16030100a5010000a10303", "hex");

async function send(port, bytes) {
  const socket = connect(port, HOST);
  socket.write(bytes);
  return Buffer.concat(await socket.toArray()).toString("latin1");
}

/** Sends each text as the user, the agent and part of the target, and returns the rows that a log should have. */
async function sendAll(port, texts) {
  const expected = [];
  for (const text of [...texts, ...texts]) {
    const uri = `/a?${text.replace(/[^!-\uffff]/g, "+")}`;
    const user = Buffer.from(`${text}:secret`).toString("base64");
    const reply = await send(
      port,
      `GET ${uri} HTTP/1.0\r\nUser-Agent: ${text}\r\nAuthorization: Basic ${user}\r\n\r\n`,
    );
    expected.push([text, uri, +reply.slice(9, 12), reply.length - reply.indexOf("\r\n\r\n") - 4, text]);
  }
  await send(port, Buffer.concat([TLS, Buffer.from("\r\n\r\n")]));
  return expected;
}

const COLUMNS = {
  remote_user: "text",
  request_uri: "text",
  status: "uint16",
  body_bytes_sent: "uint32",
  http_user_agent: "category",
};

function checkLog(path, format, expected, started) {
  const { rows, problems, warnings } = readLog(PATHS, readFileSync(path), {
    format,
    columns: { ...COLUMNS, time_local: "time" },
  });
  same([problems, warnings], [[], []], path);
  same(rows.map((row) => row.slice(0, -1)).slice(0, -1), expected, path);
  same(rows.at(-1).slice(0, 3), [null, null, 400], path);
  same(
    rows.filter((row) => !(row.at(-1) > started - 1000 && row.at(-1) <= Date.now())),
    [],
  );
}

const COMBINED =
  '$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent"';
const UPSTREAM =
  '$msec $status $upstream_status $upstream_response_time "$upstream_addr" $upstream_response_length $request_time';

testIf(test, nginx, "nginx", "nginx, with its default escapes, with escape=json, and failing over", () => {
  const configure = (place) =>
    nginxArguments(
      place,
      `log_format escaped escape=json '${COMBINED}'; log_format proxied '${UPSTREAM}';
      access_log ${place.folder}/plain.log combined; access_log ${place.folder}/json.log escaped;
      upstream pair { server unix:${place.folder}/dead.sock max_fails=0; server ${HOST}:${place.port} backup; }`,
      `location /proxy { access_log ${place.folder}/proxy.log proxied; proxy_pass http://pair/quiet; }
      location /quiet { access_log off; return 200 "hello"; }
      location / { return 200 "ok"; }`,
    );
  return withServer(nginx, configure, async ({ port, folder, stop }) => {
    const started = Date.now();
    const expected = await sendAll(port, TEXTS);
    for (let n = 0; n < 9; n++) await send(port, "GET /proxy HTTP/1.0\r\n\r\n");
    await stop("SIGQUIT");
    for (const name of ["plain.log", "json.log"])
      checkLog(join(folder, name), { nginx: "combined" }, expected, started);

    const columns = {
      upstream_status: "uint16",
      tried: { type: "text", from: "upstream_status" },
      upstream_response_length: "int32",
      upstream_response_time: "duration",
    };
    const { rows } = readLog(PATHS, readFileSync(join(folder, "proxy.log")), {
      format: { nginx: UPSTREAM },
      columns,
    });
    same(
      rows.map((row) => [...row.slice(0, 3), row[3] !== null && row[3] < 5000]),
      Array(9).fill([200, "502, 200", 5, true]),
    );
  });
});

function apacheArguments({ port, folder }, directives) {
  const modules = ["mpm_prefork", "authz_core", "authz_user", "authn_core", "authn_file", "auth_basic"];
  writeFileSync(join(folder, "users"), "");
  writeFileSync(
    join(folder, "apache.conf"),
    `${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
    ServerName localhost\nListen ${HOST}:${port}\nPidFile pid\nErrorLog error.log\nDocumentRoot ${folder}\nHttpProtocolOptions Unsafe
    ${directives}\n`,
  );
  return ["-X", "-d", folder, "-f", "apache.conf"];
}

testIf(test, apache, "apache2", "Apache, by the format string in its configuration", () => {
  const format = '%h %l %u %t \\"%r\\" %>s %b \\"%{Referer}i\\" \\"%{User-Agent}i\\" %D';
  const configure = (place) =>
    apacheArguments(
      place,
      `CustomLog access.log "${format}"
      <Location />\nAuthType Basic\nAuthName test\nAuthUserFile users\nRequire valid-user\n</Location>`,
    );
  return withServer(apache, configure, async ({ port, folder, stop }) => {
    const started = Date.now();
    const expected = await sendAll(port, TEXTS);
    await stop("SIGTERM");
    checkLog(join(folder, "access.log"), { apache: format }, expected, started);
  });
});

const TARGETS = Array(5).fill(["/p", "/p-", "/p?q=a-", "/p/q?r=/s?"]).flat();
const AGENT = "C:\\new\\tools";

async function sendTargets(port) {
  for (const target of TARGETS)
    await send(port, `GET ${target} HTTP/1.0\r\nHost: example.test\r\nUser-Agent: ${AGENT}\r\n\r\n`);
}

function readClean(path, format, columns) {
  const { rows, problems, warnings } = readLog(PATHS, readFileSync(path), { format, columns });
  same([problems, warnings], [[], []], format);
  return rows;
}

testIf(test, nginx, "nginx", "nginx, by pasted directives with fields that touch", () => {
  const escapes = ["default", "json", "none"];
  const directive = (escape) => `log_format ${escape} escape=${escape} # It's in pieces; three of them.
    '$remote_addr:$server_port "$host$uri$is_args$args" '
    "\\"$http_user_agent\\"\\t"
    '$status,$upstream_status,$request_time';`;
  const configure = (place) =>
    nginxArguments(
      place,
      `${escapes.map((name) => `${directive(name)} access_log ${place.folder}/${name}.log ${name};`).join("\n")}
      upstream pair { server unix:${place.folder}/dead.sock max_fails=0; server unix:${place.folder}/live.sock backup; }
      server { listen unix:${place.folder}/live.sock; access_log off; return 200; }`,
      "location / { proxy_pass http://pair; }",
    );
  return withServer(nginx, configure, async ({ port, folder, stop }) => {
    await sendTargets(port);
    await stop("SIGQUIT");
    const names = ["remote_addr", "server_port", "host", "request_uri", "http_user_agent", "upstream_status"];
    const columns = Object.fromEntries(names.map((name) => [name, "text"]));
    for (const escape of escapes) {
      same(
        readClean(join(folder, `${escape}.log`), { nginx: directive(escape) }, columns),
        TARGETS.map((target) => [HOST, `${port}`, "example.test", target, AGENT, "502, 200"]),
      );
    }
  });
});

testIf(test, apache, "apache2", "Apache, by pasted directives with times in pieces", async () => {
  const times = [
    ["%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t", 1],
    ["%{%F}t %{%T}t,%{usec_frac}t%{%z}t", 1],
    ["%{sec}t.%{usec_frac}t", 1],
    ["%{sec}t%{msec_frac}t", 1],
    ["%t %{msec_frac}t", 1],
    ["%{%A %B %-d %Y %r}t %{%z}t", 1000],
    ["%{begin:%c}t %{%z}t", 1000],
    ["%{%x %k:%M:%S %Z}t", 1000],
  ];
  const directive = (n) => `LogFormat "${times[n][0]} %a:%{remote}p \\\n\\"%V%U%q\\" %{msec}t" own${n}
    CustomLog ${n}.log own${n}`;
  const configure = (place) => apacheArguments(place, times.map((_, n) => directive(n)).join("\n"));
  const zone = process.env.TZ;
  // The server inherits a zone that is named as its offset is.
  process.env.TZ = "<+0530>-5:30";
  try {
    await withServer(apache, configure, async ({ port, folder, stop }) => {
      await sendTargets(port);
      await stop("SIGTERM");
      const columns = {
        time_local: "time",
        "%{msec}t": "time",
        remote_addr: "text",
        host: "text",
        request_uri: "text",
      };
      for (const [n, [time, step]] of times.entries()) {
        const rows = readClean(join(folder, `${n}.log`), { apache: directive(n) }, columns);
        const expected = TARGETS.map((target, i) => {
          const millis = rows[i][1];
          return [millis - (millis % step), millis, HOST, "example.test", target];
        });
        same(rows, expected, time);
      }
    });
  } finally {
    if (zone === undefined) delete process.env.TZ;
    else process.env.TZ = zone;
  }
});

test("pino", () => {
  const lines = [];
  const logger = pino({}, { write: (line) => lines.push(line) });
  const sent = [...TEXTS, "line\nbreak\r\u2028"].map((words, i) => [
    words,
    words,
    2n ** 63n - BigInt(i),
    "cause",
  ]);
  for (const [msg, agent, id] of sent)
    logger
      .child({ req: { headers: { "x.agent": agent } } })
      .error({ id: `${id}`, err: new Error("cause") }, msg);
  const columns = {
    msg: "text",
    agent: { type: "category", from: ["req", "headers", "x.agent"] },
    id: "uint64",
    err: { type: "text", from: ["err", "message"] },
  };
  same(readLog(PATHS, lines.join(""), { format: "jsonl", columns }), {
    rows: sent,
    problems: [],
    warnings: [],
  });
});

test.run();
