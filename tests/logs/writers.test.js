// Real servers and loggers are sent hostile text, and their logs must give back what was sent.

import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import pino from "pino";
import { test } from "uvu";
import { same } from "../support/calls.js";
import { findProgram, testIf } from "../support/environment.js";
import { readLog } from "../support/logs.js";
import { PATHS } from "../support/paths.js";
import { HOST, nginx, nginxArguments, withServer } from "../support/servers.js";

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

testIf(test, apache, "apache2", "Apache, by the format string in its configuration", () => {
  const format = '%h %l %u %t \\"%r\\" %>s %b \\"%{Referer}i\\" \\"%{User-Agent}i\\" %D';
  function configure({ port, folder }) {
    const modules = ["mpm_prefork", "authz_core", "authz_user", "authn_core", "authn_file", "auth_basic"];
    writeFileSync(join(folder, "users"), "");
    writeFileSync(
      join(folder, "apache.conf"),
      `${modules.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join("\n")}
      ServerName localhost\nListen ${HOST}:${port}\nPidFile pid\nErrorLog error.log\nDocumentRoot ${folder}\nHttpProtocolOptions Unsafe
      CustomLog access.log "${format}"
      <Location />\nAuthType Basic\nAuthName test\nAuthUserFile users\nRequire valid-user\n</Location>\n`,
    );
    return ["-X", "-d", folder, "-f", "apache.conf"];
  }
  return withServer(apache, configure, async ({ port, folder, stop }) => {
    const started = Date.now();
    const expected = await sendAll(port, TEXTS);
    await stop("SIGTERM");
    checkLog(join(folder, "access.log"), { apache: format }, expected, started);
  });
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
