// The One Billion Row Challenge: node examples/one-billion-rows.js measurements.txt
// Each line is `station;temperature`. It prints each station's minimum, mean and maximum.

import { readBatches } from "byteconv/bulk";
import { files } from "byteconv/node";

const columns = { station: { type: "category", from: 0 }, degrees: { type: "float64", from: 1 } };
const [min, max, tenths, count] = [Infinity, -Infinity, 0, 0].map((first) =>
  new Float64Array(10000).fill(first),
);
let names = [];

function add({ codes }, degrees) {
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i];
    if (degrees[i] < min[code]) min[code] = degrees[i];
    if (degrees[i] > max[code]) max[code] = degrees[i];
    tenths[code] += degrees[i] * 10; // A whole number, so the sum is exact.
    count[code]++;
  }
}

for await (const batch of readBatches(files(process.argv.slice(2)), {
  delimiter: ";",
  quote: false,
  columns,
})) {
  add(batch.columns.station, batch.columns.degrees);
  names = batch.columns.station.values;
}
if (names.length > count.length) throw new RangeError("The challenge has at most 10,000 stations");
const show = (code) =>
  [min[code], Math.round(tenths[code] / count[code]) / 10, max[code]].map((x) => x.toFixed(1)).join("/");
const stations = [...names].map((name, code) => [name, show(code)]).sort(([a], [b]) => (a < b ? -1 : 1));
console.log(`{${stations.map((station) => station.join("=")).join(", ")}}`);
