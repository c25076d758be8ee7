// All that the rest of the library knows of a format.

import type { ColumnOptions, ColumnPlace } from "../../table/api.js";
import type { LineBuffer } from "../input/line-buffer.js";
import type { Reporter } from "../reporter.js";
import type { Wanted } from "../spans.js";
import type { Format } from "./format.js";
import type { Grammar } from "./grammar.js";

/** A field that every record of a format has. */
export interface Field {
  readonly name: string;
  /** What a column gives to read it. */
  readonly from: ColumnPlace;
  /** What the format says that it holds. */
  readonly holds?: "time" | "text";
}

/** What a grammar is opened with. */
export interface Opening {
  readonly reporter: Reporter;
  readonly wanted: readonly Wanted[];
  /** The full name of the option that has the format, for a `TypeError`. */
  readonly option: string;
}

/** The same for the format of a whole input. */
export interface InputOpening extends Opening {
  readonly options: ColumnOptions;
  readonly lines: LineBuffer;
  /** Whether a column wants the records as they are written. */
  readonly keepsLines: boolean;
}

/** @template Given The value in a format such as `{ nginx: "combined" }`. */
export type Descriptor<Given = unknown> = {
  /** For a format that is written as such an object: whether a value is of the right type. */
  takes?(given: unknown): boolean;
  /** The options that no other format has. */
  readonly options?: readonly (keyof ColumnOptions)[];
  /** Whether its values are JSON's, and so may be read as they are written. */
  readonly isJson?: boolean;
  /** Its fields. It has none if only its records can name them. */
  fields?(given: Given, option: string): Field[];
} & (
  | {
      /** A grammar that needs nothing but a line, and so can read a message too. */
      readonly reads: "line";
      open(opening: Opening, given: Given): Grammar;
    }
  | {
      /** A grammar for the lines of an input. With either, `multiline` works if it is an `EntryGrammar`. */
      readonly reads: "log";
      open(opening: InputOpening): Grammar;
    }
  | {
      /** A format that finds its own records. */
      readonly reads: "records";
      open(opening: InputOpening): Format;
    }
);

/** Fields whose names say what they hold. */
export function fieldsNamed(names: Iterable<string>): Field[] {
  return [...new Set(names)].map((name) => ({
    name,
    from: name,
    holds: /^time(_local|_iso8601)?$/.test(name) ? "time" : name === "message" ? "text" : undefined,
  }));
}
