// A real rsyslog is sent both RFCs' messages, and the files of its stock templates must give them back.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import { same } from "../../../support/calls.js";
import { findProgram, testIf } from "../../../support/environment.js";
import { readLog } from "../../../support/logs.js";
import { PATHS } from "../../../support/paths.js";
import { HOST, withServer } from "../../../support/servers.js";

const [rsyslog, logger] = ["rsyslogd", "logger"].map(findProgram);
const TEMPLATES = ["FileFormat", "TraditionalFileFormat", "SyslogProtocol23Format"];
const TEXTS = ["plain", "key: value [7]: x", 'C:\\new "quoted" ]', "Zoë €😀", "-"];
const DATA = '[zoo@123 tiger="a \\] b"]';

function configure({ port, folder }) {
  const action = (name) => `action(type="omfile" file="${folder}/${name}" template="RSYSLOG_${name}")`;
  writeFileSync(
    join(folder, "rsyslog.conf"),
    `module(load="imtcp") input(type="imtcp" address="${HOST}" port="${port}" ruleset="all")
    ruleset(name="all") { ${TEMPLATES.map(action).join("\n")} }
    *.* /dev/null`,
  );
  return ["-n", "-f", join(folder, "rsyslog.conf"), "-i", join(folder, "pid")];
}

testIf(test, rsyslog && logger, "rsyslog", "rsyslog, in its stock file formats", () =>
  withServer(rsyslog, configure, async ({ port, folder, stop }) => {
    const started = Date.now();
    const linesIn = (name) =>
      existsSync(join(folder, name)) ? readFileSync(join(folder, name), "utf8").split("\n").length - 1 : 0;
    const sent = [];
    for (const text of TEXTS) {
      for (const rfc of [
        ["--rfc3164"],
        ["--rfc5424=notq", "--msgid", "ID47", "--sd-id", "zoo@123", "--sd-param", 'tiger="a \\] b"'],
      ]) {
        const args = [
          "--tcp",
          "-n",
          HOST,
          "-P",
          `${port}`,
          "-t",
          "app",
          "--id=42",
          "-p",
          "local3.warning",
          ...rfc,
          "--",
          text,
        ];
        execFileSync(logger, args, { env: { TZ: "UTC" } });
        sent.push({ text, isNew: rfc.length > 1 });
        // Each has its own connection, so the next must wait to keep the order.
        for (let tries = 0; linesIn(TEMPLATES[0]) < sent.length && tries < 500; tries++) await sleep(10);
      }
    }
    await stop("SIGTERM");
    const columns = {
      app: "text",
      pid: "uint32",
      message: "text",
      facility: "uint8",
      severity: "uint8",
      msgid: "text",
      data: "text",
      host: "text",
      time: "time",
    };
    for (const name of TEMPLATES) {
      const file = readFileSync(join(folder, name));
      const { rows, problems, warnings } = readLog(PATHS, file, { format: "syslog", columns });
      const expected = sent.map(({ text, isNew }) => {
        // rsyslog keeps the space after an old message's tag. In its old formats, a new message's tag has no colon.
        if (name === "SyslogProtocol23Format")
          return ["app", 42, isNew ? text : ` ${text}`, 19, 4, ...(isNew ? ["ID47", DATA] : [null, null])];
        return [...(isNew ? [null, null, `app[42] ${text}`] : ["app", 42, text]), null, null, null, null];
      });
      same([rows.map((row) => row.slice(0, -2)), problems, warnings], [expected, [], []], `${file}`);
      // A time with no offset is in the machine's zone.
      same(
        rows.filter((row) => !row.at(-2) || Math.abs(row.at(-1) - started) > 15 * 36e5),
        [],
      );
    }
  }),
);

test.run();
