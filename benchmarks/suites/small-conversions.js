import { conversionSets } from "../conversions.js";

export { about, contenders, isLarge, load, usesAllCores } from "./conversions.js";
export const sets = () => conversionSets(2e7);
export const title = "Converting 20 MB to Parquet";
export const targets = [
  { of: "ours", over: "duckdb", label: "DuckDB's `COPY`", headline: title, each: 0.7, mean: 0.9 },
];
