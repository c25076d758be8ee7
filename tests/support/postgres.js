// Starts a Postgres cluster of its own on loopback, runs SQL through psql, and stops it.

import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { encodeQuery, encodeStartup } from "../../examples/postgres.js";
import { HOST, withServer } from "./servers.js";

const VERSIONS = "/usr/lib/postgresql";
const ROLE = "tests";

/** The folder with the programs of Debian's newest server, or undefined. */
export const postgres = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
  .sort((a, b) => b - a)
  .map((version) => join(VERSIONS, version, "bin"))
  .find((folder) => existsSync(join(folder, "initdb")));

/** It refuses to run as root. */
function userOfServer() {
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"]));
  return process.getuid() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
}

/**
 * Runs `use({ sql, log, address })` while a new cluster runs with these settings. `sql(text)` gives the bytes that psql prints,
 * with no headings, and `log()` those that the server has logged so far. `address` is for another client.
 */
export function withPostgres(use, settings = {}) {
  const user = userOfServer();
  const prepare = ({ port, folder }) => {
    const data = join(folder, "data");
    const flags = ["--no-sync", "--auth=trust", "--encoding=UTF8", "--locale=C", `--username=${ROLE}`];
    execFileSync(join(postgres, "initdb"), [...flags, data], { ...user, cwd: folder });
    const all = {
      fsync: "off",
      ...settings,
      listen_addresses: HOST,
      port,
      unix_socket_directories: "",
      logging_collector: "on",
      log_directory: folder,
      log_filename: "server.log",
    };
    return ["-D", data, ...Object.entries(all).map(([name, value]) => `--${name}=${value}`)];
  };
  const run = async ({ port, folder }) => {
    const target = ["-h", HOST, "-p", `${port}`, "-U", ROLE, "-d", "postgres"];
    // No PG variable may send a client elsewhere.
    const env = { PGCLIENTENCODING: "UTF8" };
    // The port opens before the server takes queries.
    for (
      let tries = 0;
      tries < 200 && spawnSync(join(postgres, "pg_isready"), target, { env }).status !== 0;
      tries++
    )
      await sleep(25);
    const flags = [...target, "-XqAt", "-v", "ON_ERROR_STOP=1"];
    return use({
      address: { host: HOST, port, user: ROLE, database: "postgres" },
      sql: (input) => execFileSync(join(postgres, "psql"), flags, { input, env, maxBuffer: Infinity }),
      log: () => readFileSync(join(folder, "server.log")),
    });
  };
  return withServer(join(postgres, "postgres"), prepare, run, user);
}

/** The bytes with which the server at `address` greets a client and answers its queries. */
export async function recordAnswers(address, queries) {
  const socket = connect(address.port, address.host);
  const terminate = Buffer.from("X\0\0\0\x04");
  socket.write(Buffer.concat([encodeStartup(address), ...queries.map(encodeQuery), terminate]));
  return Buffer.concat(await socket.toArray());
}
