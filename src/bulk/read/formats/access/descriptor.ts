import { type Descriptor, type Field, fieldsNamed } from "../descriptor.js";
import { assignSlots } from "../format.js";
import { apacheFormat } from "./apache.js";
import { AccessGrammar } from "./index.js";
import { nginxFormat } from "./nginx.js";
import { type AccessFormat, IDENTITY } from "./variables.js";

/** The directives of Apache that are listed under nginx's name. Any other is listed as it is written. */
const RENAMED = /^%[<>!\d,]*[hurstbOIvpUD]$|\}[<>]?[it]$/;

function fieldsIn({ pieces }: AccessFormat): Field[] {
  const variables = pieces.filter((piece) => typeof piece !== "string");
  const fields = variables.flatMap((variable): Field[] => {
    const { text, names, time, kind } = variable;
    if (kind === IDENTITY) return [{ name: "remote_logname", from: text }];
    if (time) return names.length > 0 ? fieldsNamed(names) : [];
    if (text[0] === "%" && !RENAMED.test(text)) return [{ name: text, from: text }];
    const isShared = variables.some((other) => other.text !== text && other.names.includes(names[0]));
    return fieldsNamed([names[0]]).map((field) => (isShared ? { ...field, from: text } : field));
  });
  return assignSlots(fields, ({ from }) => from)[1];
}

function describedBy(parse: (format: string) => AccessFormat): Descriptor<string> {
  return {
    reads: "line",
    takes: (given) => typeof given === "string",
    fields: (given) => fieldsIn(parse(given)),
    open: ({ reporter, wanted }, given) => new AccessGrammar(reporter, wanted, parse(given)),
  };
}

export const nginx = /* @__PURE__ */ describedBy(nginxFormat);
export const apache = /* @__PURE__ */ describedBy(apacheFormat);
