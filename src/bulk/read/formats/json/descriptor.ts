import type { Descriptor } from "../descriptor.js";
import { JsonFormat } from "./index.js";

export const json: Descriptor = {
  reads: "records",
  isJson: true,
  options: ["records"],
  open: ({ options, lines, reporter, wanted }) => new JsonFormat(options, lines, reporter, wanted),
};
