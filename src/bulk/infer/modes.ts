// The two ways to infer. Every difference between them is in this table.

import type { Surprise } from "../table/audit.js";

export interface Mode {
  /** A rule that names a mode counts only in that one. */
  readonly name: "sampled" | "lossless";
  /** What it learns from, besides the cells of its columns. */
  readonly hears: readonly Surprise["kind"][];
  /** Whether every field and key gets a column, however late or rare, with the header of every file. */
  readonly keepsAllFields: boolean;
  /** Whether a JSON value keeps its kind, so that `"12"` is no number and `"NA"` is not missing. */
  readonly keepsKinds: boolean;
  /** Whether a table's numbers may have a decimal comma or grouped digits. */
  readonly readsNotations: boolean;
  /** Whether an abbreviation after a log's time is its zone. */
  readonly readsZones: boolean;
  /** The share of a log's messages that a format must read to be given the option `message`. */
  readonly minMessageShare: number;
  /** Whether a column that has had many cells looks only at those that could change its type. */
  readonly skimsCells: boolean;
}

export const SAMPLED: Mode = {
  name: "sampled",
  hears: ["keys"],
  keepsAllFields: false,
  keepsKinds: false,
  readsNotations: false,
  readsZones: false,
  minMessageShare: 1,
  skimsCells: false,
};

export const LOSSLESS: Mode = {
  name: "lossless",
  hears: ["cell", "keys", "message", "nonFinite", "record", "width", "fields"],
  keepsAllFields: true,
  keepsKinds: true,
  readsNotations: true,
  readsZones: true,
  minMessageShare: 0.5,
  skimsCells: true,
};
