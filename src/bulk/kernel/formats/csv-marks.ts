// Lists the marks of a table: the delimiters and line ends outside quotes, or with whitespace both edges of each
// field. It takes a word of 64 bytes at a time, as masks with the first byte in the lowest bit (after simdjson).
//
// Three scanners read each word: for quotes, for line ends and for fields. What one must know of the word before
// is a carry, taken from a mask's top bit. `findMarks` holds the carries, because a global would be in memory.

import { Ascii } from "../../../ascii";
import { Address, Stride } from "../memory";
import { Backslashes, Csv } from "../settings";
import { before, find, prefixParity, splat, storeAddresses, WORD } from "../vectors";
import { setCell, setting } from "./tokenizer";

/** For each line, its end and the end of its marks. Then for each row, the start and the end of its marks. */
export const LINES: i32 = Address.Work;
/** The second quote of each doubled pair, and then an address beyond them all. */
export const DOUBLED: i32 = Address.Text;

/** What `findMarks` leaves: the end of the list at `LINES`, and whether it met a quote. */
export let linesEnd = 0;
export let hasQuotes = false;

function findByte(at: i32, byte: i32): u64 {
  return find(at, splat(byte), splat(byte));
}

/** 1 if the word's last byte is in the mask. */
function carryOf(mask: u64): u64 {
  return mask >> (WORD - 1);
}

/** The bytes that directly follow one in the mask, given its carry from the word before. */
function after(mask: u64, carry: u64): u64 {
  return (mask << 1) | carry;
}

/** The bytes before the first one in the mask, or all if it is empty. */
function beforeFirst(mask: u64): u64 {
  return (mask - 1) & ~mask;
}

// Quotes. An edge is a delimiter, a line end or a quote.

/** From each opening quote to just before its closing one. A doubled quote closes and opens again. */
function scanQuoted(quotes: u64, open: u64): u64 {
  return prefixParity(quotes) ^ open;
}

/** The carry of `scanQuoted`: all ones if the word ends inside quotes. */
function stillOpen(quoted: u64): u64 {
  return u64(i64(quoted) >> (WORD - 1));
}

/** The opening quotes that follow no edge, and the bytes that follow a closing quote and are no edge. */
function findMisplaced(opening: u64, followers: u64, edges: u64, afterEdge: u64): u64 {
  return (opening & ~after(edges, afterEdge)) | (followers & ~edges);
}

/** The `candidates` that follow a backslash. It searches from one byte back, so it needs no carry. */
function findEscaped(at: i32, candidates: u64): u64 {
  return findByte(at - 1, Ascii.Backslash) & candidates;
}

// Line ends.

/** The line feed of each CRLF, which ends no line of its own. */
function scanSecondHalves(returns: u64, feeds: u64, afterReturn: u64): u64 {
  return feeds & after(returns, afterReturn);
}

/** Appends each of the `ends` at `first`, with where the marks up to it will end once they are stored at `out`. */
function storeLines(first: i32, at: i32, ends: u64, marks: u64, out: i32): i32 {
  let line = first;
  for (let rest = ends; rest; rest &= rest - 1, line += Stride.Pairs) {
    const throughEnd = rest ^ (rest - 1);
    setCell(line, at + i32(ctz(rest)), out + 4 * i32(popcnt(marks & throughEnd)));
  }
  return line;
}

// Fields.

/** The first byte of each run of bytes that are no gap, and the byte after its last. */
function scanRuns(gaps: u64, afterField: u64): u64 {
  return ~gaps ^ after(~gaps, afterField);
}

/**
 * Lists the marks at `Address.Marks`, and fills `LINES` and `DOUBLED`. It returns whether it had to stop at a stray
 * byte: a misplaced quote, an escape, or with whitespace a line end inside quotes.
 */
export function findMarks(start: i32, end: i32): bool {
  const whitespace = setting(Csv.Delimiter) < 0;
  const delimiters = splat(whitespace ? Ascii.Space : setting(Csv.Delimiter));
  const others = splat(whitespace ? Ascii.Tab : setting(Csv.Delimiter));
  const quote = setting(Csv.Quote);
  const backslashRule = setting(Csv.Backslashes);
  let out: i32 = Address.Marks;
  let line = LINES;
  let doubled = DOUBLED;
  // The carries. The window starts a line, so its first byte follows an edge.
  let afterEdge: u64 = 1;
  let afterClosing: u64 = 0;
  let afterReturn: u64 = 0;
  let afterField: u64 = 0;
  let open: u64 = 0;
  let stray: u64 = 0;
  hasQuotes = false;
  for (let at = start; at < end && stray === 0; at += WORD) {
    const returns = findByte(at, Ascii.Return);
    const feeds = findByte(at, Ascii.LineFeed);
    const quotes = quote < 0 ? 0 : findByte(at, quote);
    let gaps = find(at, delimiters, others) | returns | feeds;
    const edges = gaps | quotes;
    let inside = before(at, end);

    // Quotes hide the gaps within them, and a stray byte cuts the word short.
    if (quotes | open | afterClosing) {
      const quoted = scanQuoted(quotes, open);
      const closing = quotes & ~quoted;
      const followers = after(closing, afterClosing);
      stray = findMisplaced(quotes & quoted, followers, edges, afterEdge);
      if (whitespace) stray |= (returns | feeds) & quoted;
      if (backslashRule !== Backslashes.None)
        stray |= findEscaped(at, backslashRule === Backslashes.InQuotes ? quoted | closing : quotes);
      stray &= inside;
      inside &= beforeFirst(stray);
      if (followers & quotes) doubled = storeAddresses(doubled, at, followers & quotes);
      gaps &= ~quoted;
      open = stillOpen(quoted);
      afterClosing = carryOf(closing);
      hasQuotes = true;
    }
    afterEdge = carryOf(edges);

    const secondHalves = scanSecondHalves(returns, feeds, afterReturn);
    afterReturn = carryOf(returns);

    const marks = (whitespace ? scanRuns(gaps, afterField) : gaps & ~secondHalves) & inside;
    afterField = carryOf(~gaps);

    line = storeLines(line, at, (returns | feeds) & gaps & ~secondHalves & inside, marks, out);
    out = storeAddresses(out, at, marks);
  }
  store<i32>(doubled, i32.MAX_VALUE);
  linesEnd = line;
  return stray !== 0;
}
