// Converts each log that is posted to it, gzipped or not, to a Parquet file of its own, and answers with the report.
//
//   node examples/ingest-server.js FOLDER [PORT]
//   curl --data-binary @app.log.gz http://127.0.0.1:8080/

import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { ColumnError } from "byteconv/bulk";
import { convert } from "byteconv/node";

const [folder = "ingested", port = 8080] = process.argv.slice(2);

async function ingest(request) {
  const name = randomUUID();
  const [upload, file] = [join(folder, `.${name}.upload`), join(folder, `${name}.parquet`)];
  try {
    // `convert` takes the request itself too. But a file can be read again, so every row gets the columns of the whole log.
    await pipeline(request, createWriteStream(upload));
    return { file, ...(await convert(upload, file, { format: "auto", badLines: "keep" })) };
  } finally {
    await rm(upload, { force: true });
  }
}

const server = createServer(async (request, response) => {
  const answer = (status, body) =>
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  if (request.method !== "POST") return answer(405, { error: "Post a log." });
  try {
    answer(200, await ingest(request));
  } catch (error) {
    // Node's zlib gives its errors a code such as Z_DATA_ERROR.
    answer(error instanceof ColumnError || /^Z/.test(error.code) ? 400 : 500, { error: error.message });
  }
});

await mkdir(folder, { recursive: true });
server.listen(Number(port), "127.0.0.1", () =>
  console.log(`Listening on http://127.0.0.1:${server.address().port}/`),
);
