import { type Descriptor, fieldsNamed } from "../descriptor.js";
import { SYSLOG_FIELDS, SyslogGrammar } from "./index.js";

export const syslog: Descriptor = {
  reads: "log",
  fields: () => fieldsNamed(SYSLOG_FIELDS),
  open: ({ reporter, wanted }) => new SyslogGrammar(reporter, wanted),
};
