import type { Descriptor, Opening } from "../descriptor.js";
import { JsonGrammar } from "./index.js";

export const jsonl: Descriptor = {
  reads: "line",
  isJson: true,
  open: ({ reporter, wanted }: Opening) => new JsonGrammar(reporter, wanted),
};
