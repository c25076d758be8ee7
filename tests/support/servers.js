// Starts real servers on loopback, each in a folder of its own, and stops them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram } from "./environment.js";

export const HOST = "127.0.0.1";
export const redis = findProgram("redis-server");
export const nginx = findProgram("nginx");

/** Writes a configuration with these directives in its `http` and `server` blocks. */
export function nginxArguments({ port, folder }, http, server) {
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${folder};`,
  );
  const path = join(folder, "nginx.conf");
  writeFileSync(
    path,
    `daemon off; master_process off; pid ${folder}/pid; events {}
    http { ${temporary.join(" ")} ${http} server { listen ${HOST}:${port}; root ${folder}; ${server} } }`,
  );
  return ["-p", folder, "-c", path, "-e", join(folder, "error.log")];
}

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function waitFor(port, server) {
  for (let tries = 0; ; tries++) {
    const socket = connect(port, HOST);
    try {
      await once(socket, "connect");
      return;
    } catch (error) {
      if (tries === 400 || server.exitCode !== null) throw error;
      await sleep(25);
    } finally {
      socket.destroy();
    }
  }
}

/** Runs `use({ port, folder, stop })` while `program` runs with the arguments that `prepare` returns. `user` may have a `uid` and a `gid`. */
export async function withServer(program, prepare, use, user = {}) {
  const folder = mkdtempSync(join(tmpdir(), "byteconv-"));
  chmodSync(folder, 0o755);
  const port = await freePort();
  if (user.uid !== undefined) chownSync(folder, user.uid, user.gid);
  const server = spawn(program, prepare({ port, folder }), {
    ...user,
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
  const exited = once(server, "exit");
  const stop = (signal) => server.kill(signal) && exited;
  try {
    await waitFor(port, server);
    return await use({ port, folder, stop });
  } finally {
    await stop("SIGTERM");
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The bytes with which a real Redis answers encoded commands in a version of RESP, without its greeting. */
export function recordReplies(commands, version = 3) {
  const options = ({ port }) => [
    "--bind",
    HOST,
    "--port",
    `${port}`,
    "--save",
    "",
    "--enable-debug-command",
    "local",
  ];
  return withServer(redis, options, async ({ port }) => {
    const socket = connect(port, HOST);
    socket.write(
      Buffer.concat([Buffer.from(`HELLO ${version}\r\nPING\r\n`), ...commands, Buffer.from("QUIT\r\n")]),
    );
    const bytes = Buffer.concat(await socket.toArray());
    return bytes.subarray(bytes.indexOf("+PONG\r\n") + "+PONG\r\n".length, -"+OK\r\n".length);
  });
}

/** The bytes with which a server answers requests that are sent all at once. The last must ask it to close. */
export async function recordResponses(port, requests) {
  const socket = connect(port, HOST);
  socket.write(requests.join(""));
  return Buffer.concat(await socket.toArray());
}
