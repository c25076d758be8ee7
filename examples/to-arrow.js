// Turns an access log of any size into an Arrow IPC stream, in bounded memory:
// node examples/to-arrow.js access.log access.arrows

import { createReadStream, openSync, writeFileSync } from "node:fs";
import { AsyncByteQueue, RecordBatchStreamWriter } from "apache-arrow";
import { toArrow } from "byteconv/arrow";
import { readBatches, readColumns } from "byteconv/bulk";

const [input, output] = process.argv.slice(2);
if (!output) {
  console.error("Usage: node examples/to-arrow.js LOG OUTPUT");
  process.exit(2);
}

const options = {
  format: { nginx: "combined" },
  columns: {
    time_local: "time",
    request_method: "category",
    request_uri: "text",
    status: "uint16",
    body_bytes_sent: "uint64",
  },
  onProblem({ line }) {
    console.error(`Skipped line ${line}`);
    return "skip";
  },
};

/** Arrow's own queue would hold whatever the disk had not taken yet. */
class FileSink extends AsyncByteQueue {
  #file = openSync(output, "w");
  write(bytes) {
    writeFileSync(this.#file, bytes);
  }
}

// A category that has gained values is sent again whole, since Polars refuses a delta.
const writer = new RecordBatchStreamWriter().reset(new FileSink());
let rows = 0;
for await (const batch of readBatches(createReadStream(input), options)) {
  // Give it record batches. After a whole table, it would close.
  for (const recordBatch of toArrow(batch).batches) writer.write(recordBatch);
  rows += batch.rows;
}
// A log with no rows still needs its schema.
if (rows === 0) writer.write(toArrow(await readColumns([], options)).batches[0]);
writer.finish();
console.log(`Wrote ${rows} rows`);
