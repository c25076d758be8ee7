import type { Descriptor } from "../descriptor.js";
import { CsvFormat } from "./index.js";

export const CSV_OPTIONS = [
  "delimiter",
  "header",
  "quote",
  "escape",
  "nulls",
  "emptyRows",
  "ragged",
  "decimal",
  "thousands",
] as const;

export const csv: Descriptor = {
  reads: "records",
  options: CSV_OPTIONS,
  open: ({ options, lines, reporter, wanted }) => new CsvFormat(options, lines, reporter, wanted),
};
