// Summarises an nginx log in the combined format plus $request_time: node examples/access-log.js FILE

import { createReadStream } from "node:fs";
import { Ok } from "byteconv";
import { ColumnReader } from "byteconv/bulk";

const summary = { requests: 0, statuses: {}, bytesSent: 0, seconds: { mean: 0, max: 0 }, badLines: 0 };
let totalSeconds = 0;
let timed = 0;

// 0       1 2    3     4     5         6      7     8         9       10
// address - user [time zone] "request" status bytes "referer" "agent" seconds
const reader = new ColumnReader({
  delimiter: "whitespace",
  columns: {
    status: { type: "uint16", from: 6 },
    bytes: { type: "float64", from: 7 },
    seconds: { type: "float64", from: 10 },
  },
  onProblem(problem) {
    if (summary.badLines++ < 5) console.error(problem.message);
    return "skip";
  },
  onBatch({ rows, columns: { status, bytes, seconds }, valid }) {
    summary.requests += rows;
    for (let i = 0; i < rows; i++) {
      summary.statuses[status[i]] = (summary.statuses[status[i]] ?? 0) + 1;
      if (valid.bytes[i]) summary.bytesSent += bytes[i];
      if (!valid.seconds[i]) continue;
      summary.seconds.max = Math.max(summary.seconds.max, seconds[i]);
      totalSeconds += seconds[i];
      timed++;
    }
  },
});

const path = process.argv[2] ?? "-";
try {
  for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
    if (reader.write(chunk) !== Ok) break;
  }
  if (reader.end() !== Ok) throw new Error(reader.problem.message);
  if (timed > 0) summary.seconds.mean = totalSeconds / timed;
  console.log(JSON.stringify(summary, null, 2));
} catch (error) {
  console.error(`Cannot read ${path}: ${error.message}`);
  process.exitCode = 1;
}
