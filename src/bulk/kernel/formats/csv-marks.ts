// Lists the marks of a table: the delimiters and line ends outside quotes, or with whitespace both edges of each
// field. It takes a word of 64 bytes at a time, as masks with the first byte in the lowest bit (after simdjson).
//
// Three scanners read each word: for quotes, for line ends and for fields. What one must know of the word before
// is a carry, taken from a mask's top bit. `findMarks` holds the carries, because a global would be in memory.

import { Ascii } from "../../../ascii";
import { Address, Stride } from "../memory";
import { Backslashes, Csv } from "../settings/csv";
import { before, find, isBlank, isLineEnd, prefixParity, splat, storeAddresses, WORD } from "../vectors";
import { setCell, setting } from "./tokenizer";

/** For each line, its end and the end of its marks. Then for each row, the start and the end of its marks. */
export const LINES: i32 = Address.Work;
/** The second quote of each doubled pair and each escaped byte, and then an address beyond them all. */
export const DOUBLED: i32 = Address.Text;

/** What `findMarks` leaves: the end of the list at `LINES`, whether it met a quote or a dump's escape, and blanks around a quote. */
export let linesEnd = 0;
export let hasQuotes = false;
export let hasPadding = false;

export function findByte(at: i32, byte: i32): u64 {
  return find(at, splat(byte), splat(byte));
}

/** 1 if the word's last byte is in the mask. */
export function carryOf(mask: u64): u64 {
  return mask >> (WORD - 1);
}

/** The bytes that directly follow one in the mask, given its carry from the word before. */
export function after(mask: u64, carry: u64): u64 {
  return (mask << 1) | carry;
}

/** The bytes before the first one in the mask, or all if it is empty. */
function beforeFirst(mask: u64): u64 {
  return (mask - 1) & ~mask;
}

// Quotes. An edge is a delimiter, a line end or a quote.

/** From each opening quote to just before its closing one. A doubled quote closes and opens again. */
export function scanQuoted(quotes: u64, open: u64): u64 {
  return prefixParity(quotes) ^ open;
}

/** The carry of `scanQuoted`: all ones if the word ends inside quotes. */
export function stillOpen(quoted: u64): u64 {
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

/** Of every other bit, starting with the lowest. */
const EVEN_BITS: u64 = u64.MAX_VALUE / 3;

/**
 * The backslashes that escape the next byte: the first, third and so on of each run. Adding the start of a run to it
 * clears it, which picks out the runs that start at an odd bit.
 * @param afterEscape 1 if the word's first byte is escaped.
 */
export function scanEscapes(all: u64, afterEscape: u64): u64 {
  const backslashes = all & ~afterEscape;
  const oddStarts = backslashes & ~(backslashes << 1) & ~EVEN_BITS;
  const oddRuns = backslashes & ~(backslashes + oddStarts);
  return backslashes & (EVEN_BITS ^ oddRuns);
}

function isGap(byte: i32): bool {
  return byte === setting(Csv.Delimiter) || isLineEnd(byte);
}

/** The first byte from `start` on, in this direction, that is not a blank within its field. */
export function skipPadding(start: i32, step: i32): i32 {
  let at = start;
  while (isBlank(load<u8>(at)) && i32(load<u8>(at)) !== setting(Csv.Delimiter)) at += step;
  return at;
}

/** Takes from the misplaced bytes those that only blanks part from their field's edge. */
function excusePadded(misplaced: u64, opening: u64, at: i32, start: i32): u64 {
  let rest = misplaced;
  for (; rest; rest &= rest - 1) {
    const bit = ctz(rest);
    const edge = (opening >> bit) & 1 ? skipPadding(at + i32(bit) - 1, -1) : skipPadding(at + i32(bit), 1);
    if (edge >= start && !isGap(load<u8>(edge))) break;
    hasPadding = true;
  }
  return rest;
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
 * byte: a misplaced quote or escape, or with whitespace a line end inside quotes.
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
  let afterEscape: u64 = 0;
  let open: u64 = 0;
  let stray: u64 = 0;
  hasQuotes = false;
  hasPadding = false;
  for (let at = start; at < end && stray === 0; at += WORD) {
    const returns = findByte(at, Ascii.Return);
    const feeds = findByte(at, Ascii.LineFeed);
    let quotes = quote < 0 ? 0 : findByte(at, quote);
    let escaped: u64 = 0;
    let escapedQuotes: u64 = 0;
    let gaps = find(at, delimiters, others) | returns | feeds;
    let inside = before(at, end);
    if (backslashRule >= Backslashes.InQuotes) {
      const escapes = scanEscapes(findByte(at, Ascii.Backslash), afterEscape);
      escaped = after(escapes, afterEscape);
      afterEscape = carryOf(escapes);
      escapedQuotes = quotes & escaped;
      quotes &= ~escaped;
      if (backslashRule === Backslashes.Anywhere && escaped !== 0) {
        // An escaped CR may be the first half of a line end.
        stray = escaped & returns & inside;
        inside &= beforeFirst(stray);
        gaps &= ~escaped;
        doubled = storeAddresses(doubled, at, escaped);
        hasQuotes = true;
      }
    }
    const edges = gaps | quotes;

    // Quotes hide the gaps within them, and a stray byte cuts the word short.
    if (quotes | open | afterClosing | escapedQuotes) {
      const quoted = scanQuoted(quotes, open);
      const closing = quotes & ~quoted;
      const followers = after(closing, afterClosing);
      stray = findMisplaced(quotes & quoted, followers, edges, afterEdge);
      if (whitespace) stray |= (returns | feeds) & quoted;
      else if (stray) stray = excusePadded(stray & inside, quotes & quoted, at, start);
      if (backslashRule === Backslashes.BeforeQuote) stray |= findEscaped(at, quotes);
      // Outside quotes, a backslash is plain.
      stray |= escapedQuotes & ~quoted;
      stray &= inside;
      inside &= beforeFirst(stray);
      const seconds = (followers & quotes) | (escaped & quoted);
      if (seconds) doubled = storeAddresses(doubled, at, seconds);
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
