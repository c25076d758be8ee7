import type { Descriptor, Opening } from "../descriptor.js";
import { LogfmtGrammar } from "./index.js";

export const logfmt: Descriptor = {
  reads: "line",
  open: ({ reporter, wanted }: Opening) => new LogfmtGrammar(reporter, wanted),
};
