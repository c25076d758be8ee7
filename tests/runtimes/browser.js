// Runs a script in headless Chromium, on a page that is served on loopback.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram, root } from "../support/environment.js";
import { HOST } from "../support/servers.js";

export const chromium = ["chromium", "chromium-browser", "google-chrome"].map(findProgram).find(Boolean);

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--enable-precise-memory-info",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];
const IMPORTS = { byteconv: "/dist/index.js", "byteconv/bulk": "/dist/bulk.js" };
const TIMEOUT = 300000;

const pageFor = (expression) => `<!doctype html><meta charset="utf-8">
<script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>
<script type="module">
  const result = await (async () => ${expression})().catch((error) => ({ error: String(error) }));
  fetch("/result", { method: "POST", body: JSON.stringify(result) });
</script>`;

/** The value of an expression, which may import from dist/ and tests/support/. */
export async function evaluate(expression, { headers = {}, v8Flags = [] } = {}) {
  const server = createServer(async (request, response) => {
    const isScript =
      /^\/(dist|tests\/support)\/[\w-]+\.js$/.test(request.url) && existsSync(join(root, request.url));
    if (request.url === "/result") server.emit("result", await json(request));
    if (request.url === "/")
      response.writeHead(200, { "content-type": "text/html", ...headers }).end(pageFor(expression));
    else if (isScript)
      response
        .writeHead(200, { "content-type": "text/javascript" })
        .end(readFileSync(join(root, request.url)));
    else response.writeHead(204).end();
  });
  await once(server.listen(0, HOST), "listening");
  const profile = mkdtempSync(join(tmpdir(), "byteconv-"));
  const url = `http://${HOST}:${server.address().port}/`;
  const browser = spawn(
    chromium,
    [...FLAGS, `--js-flags=${v8Flags.join(" ")}`, `--user-data-dir=${profile}`, url],
    { stdio: "ignore" },
  );
  const exited = once(browser, "exit");
  try {
    const early = exited.then(() => [{ error: "Chromium stopped early" }]);
    const [result] = await Promise.race([
      once(server, "result", { signal: AbortSignal.timeout(TIMEOUT) }),
      early,
    ]);
    if (result.error) throw new Error(result.error);
    return result;
  } finally {
    browser.kill();
    await exited;
    server.close();
    server.closeAllConnections();
    await sleep(300); // Its helpers still write for a moment.
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
