import { type Descriptor, fieldsNamed } from "../descriptor.js";
import { PatternGrammar } from "./index.js";
import { namesIn, parsePatterns } from "./parse.js";

export const pattern: Descriptor = {
  reads: "line",
  // `parsePatterns` has the better message.
  takes: () => true,
  fields(given, option) {
    const patterns = parsePatterns(given, `${option}.pattern`);
    const timed = new Set(patterns.flat().flatMap(({ name, layout }) => (layout ? [name] : [])));
    return fieldsNamed(namesIn(patterns)).map((field) =>
      timed.has(field.name) ? { ...field, holds: "time" } : field,
    );
  },
  open: ({ reporter, wanted, option }, given) =>
    new PatternGrammar(reporter, wanted, parsePatterns(given, `${option}.pattern`)),
};
