// All that a format knows of one input. The next input gets a new state, new columns get the same one, and another
// reader gets a copy. So nothing in it may depend on which columns are read, unless it says so.

import type { Fragments } from "./containers/fragments.js";
import type { Skipping } from "./json/skipper.js";

/** What a table's first lines show, whichever columns are read. */
export interface Frame {
  readonly delimiter: number;
  /** The header's fields up to its last name, or 0 with no header. */
  readonly named: number;
  /** The fields that a row may fill. */
  readonly allowed: number;
  /** The names, if the header is a `#Fields:` line. */
  readonly directive?: string;
}

/** What a table's rows have shown of their width. */
export interface Seen {
  /** The width of the first row, and of the first that is long enough for every column. Each is 0 before it. */
  first: number;
  full: number;
  /** The range that is no surprise to an audit. With no header, `widest` is 0 before the first row. */
  narrowest: number;
  widest: number;
}

/** All that the lines above a table's rows settle. */
export interface Settled {
  readonly frame: Frame;
  readonly header: Uint8Array | undefined;
  /** The field of each name that was looked for. */
  readonly places: ReadonlyMap<unknown, number>;
  /** What the rows have shown since. */
  seen?: Seen;
}

/** Where the cursor stands in a document, and what its records have been like. */
export interface DocumentState {
  /** How many of the objects on the path to the records are open, and whether the records' array is. */
  depth: number;
  isInArray: boolean;
  /** After a key: whether its value is the next step of the path, and that key. */
  isOnPath: boolean | undefined;
  key: string;
  hasRecords: boolean;
  skipping: Skipping | undefined;
  /** Whether every record so far was on one line, with no tab. */
  isFlat: boolean;
  /** The blanks that the line starts with, up to this offset, or -1 if it has more than those. */
  indent: number;
  indentEnd: number;
  retries: number;
  firstKey: Uint8Array;
}

/** What lies before the cursor in a multiline log, which decides what becomes of a line that does not fit. */
export const enum Before {
  Nothing,
  /** An entry that a flush delivered. Its other lines become a row. */
  Flushed,
  /** An entry that was too long, and has been reported. */
  Dropped,
}

export interface InputState {
  /** Whether this is a copy, whose reader must leave the first sight of a key to the caller's. */
  isCopy: boolean;
  isFirstLine: boolean;
  hasRows: boolean;
  before: Before;
  /** The offset of the latest row that has only the later lines of an entry. */
  remainderAt: number;
  /** In a table of one column: the blank lines since the last row, and the first of them. */
  blanks: number;
  firstBlank: number;
  /** Each of these is made by the one format that needs it. */
  table?: Settled;
  document?: DocumentState;
  fragments?: Fragments[];
  /** The state of the grammar that reads the messages. */
  inner?: InputState;
  /** What holds for the whole reading, and so is passed on to the next input. */
  readonly reading: {
    /** The keys beside a document's records. */
    readonly beside: string[];
    /** Whether an access log has the quotes of its format, once a line has shown that. */
    hasOwnQuotes?: boolean;
    /** The slots whose keys no line has had. It is for a copy, which has the same columns. */
    unseen?: number[];
  };
}

export function nextState(last?: InputState): InputState {
  return {
    isCopy: false,
    isFirstLine: true,
    hasRows: false,
    before: Before.Nothing,
    remainderAt: -1,
    blanks: 0,
    firstBlank: 0,
    table: undefined,
    document: undefined,
    fragments: undefined,
    inner: last?.inner && nextState(last.inner),
    reading: last?.reading ?? { beside: [] },
  };
}

/** For a reader that starts at some later record. It is plain data, which can be sent to another thread. */
export function copyState(state: InputState): InputState {
  const { table, document, inner, reading } = state;
  return {
    ...state,
    isCopy: true,
    before: Before.Nothing,
    remainderAt: -1,
    blanks: 0,
    table: table && { ...table, seen: table.seen && { ...table.seen } },
    document: document && { ...document },
    fragments: undefined,
    inner: inner && copyState(inner),
    reading: { ...reading, beside: [] },
  };
}
