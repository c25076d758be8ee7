import { type Descriptor, fieldsNamed } from "../descriptor.js";
import { MESSAGE } from "../message.js";
import { PatternGrammar } from "./index.js";
import { namesIn, parsePatterns } from "./parse.js";
import { partsBeside } from "./request.js";

export const pattern: Descriptor = {
  reads: "line",
  // `parsePatterns` has the better message.
  takes: () => true,
  fields(given, option) {
    const patterns = parsePatterns(given, `${option}.pattern`);
    const timed = new Set(patterns.flat().flatMap(({ name, layout }) => (layout ? [name] : [])));
    const names = namesIn(patterns);
    // The parts of a request are listed only where a column could otherwise be looked up in the message.
    return fieldsNamed(names.includes(MESSAGE) ? [...names, ...partsBeside(names)] : names).map((field) =>
      timed.has(field.name) ? { ...field, holds: "time" } : field,
    );
  },
  open: ({ reporter, wanted, option }, given) =>
    new PatternGrammar(reporter, wanted, parsePatterns(given, `${option}.pattern`)),
};
