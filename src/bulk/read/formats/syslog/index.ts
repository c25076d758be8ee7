// Syslog, as it is sent and as rsyslog and journalctl write it:
//
//   RFC 3164  [<PRI>] TIME [HOST] [APP[[PID]]:] MESSAGE
//   RFC 5424  [<PRI>]1 TIME HOST APP PID MSGID (- | [ID NAME="VALUE" …]…) [MESSAGE]
//
// With no <PRI>, RFC 3164 may have the priority as a word:
//
//   BSD       TIME <FACILITY.SEVERITY> HOST …
//   BusyBox   TIME HOST FACILITY.SEVERITY …
//   OpenWrt   WEEKDAY TIME YEAR FACILITY.SEVERITY …

import { Ascii, asciiBytes, isBlank, isDigit, isLetter } from "../../../../ascii.js";
import { findBlank, skipBlanks, skipDigits, startsWith, trimBlanks, UTF8_BOM } from "../../../bytes.js";
import { Address } from "../../../kernel/memory.js";
import { GrammarKind } from "../../../kernel/settings/grammar.js";
import { Priority, Syslog } from "../../../kernel/settings/syslog.js";
import { TimeSettings } from "../../../kernel/settings/time.js";
import type { Kernel } from "../../../simd.js";
import { Answer, type Reporter, Warning } from "../../reporter.js";
import { Row, type Wanted } from "../../spans.js";
import { NO_TIME } from "../../time/column-layout.js";
import { scanLogTime, scanSyslogTime } from "../../time/spellings.js";
import { zoneWordLength } from "../../time/zone-words.js";
import { slotsByName } from "../fields.js";
import { type EntryGrammar, Fit, Match, type Misfit, type Tokenizer } from "../grammar.js";
import { Settings } from "../settings.js";
import { setValue } from "../unescape.js";
import { NO_PRIORITY, priorityNames, priorityWord, readPriorityWord } from "./priority-words.js";

/** In the order of `Syslog`. */
export const SYSLOG_FIELDS = [
  "time",
  "host",
  "app",
  "pid",
  "msgid",
  "data",
  "message",
  "facility",
  "severity",
];
const ABSENT = -1;
/** That of `GMT+01:00`. */
const MAX_ZONE_LENGTH = 9;
const NO_HOST =
  "is read as the host, but looks like the time's year or zone. Read such a log with a pattern, as in <time:%b %e %T %Y> <host> <message>.";
const VERSION = /* @__PURE__ */ asciiBytes("1 ");
const DASHES_BEFORE = /* @__PURE__ */ asciiBytes("-- ");
const DASHES_AFTER = /* @__PURE__ */ asciiBytes(" --");
/** Two digits for each facility and severity. */
const NUMBERS = /* @__PURE__ */ asciiBytes("000102030405060708091011121314151617181920212223");
const EXPECTED: Readonly<Record<number, string>> = {
  [Syslog.Facility]: "its priority, which should be a number up to 191 between < and >",
  [Syslog.Time]: 'its time, which should be like "Mar  1 09:00:00" or RFC 3339',
  [Syslog.Data]: "its data, which should be - or elements between [ and ]",
};

export class SyslogGrammar implements EntryGrammar, Tokenizer {
  readonly kind = GrammarKind.Syslog;
  readonly slots: readonly number[];
  readonly row: Row;
  readonly tokenizer: Tokenizer = this;
  readonly canContinue = true;
  readonly lastSlot: number;
  lastStart = 0;
  /** Its first words are the slot of each field, or -1. */
  private readonly settings: Settings;
  /** The range of each field in the last line. */
  private readonly starts = new Int32Array(Syslog.Facility);
  private readonly ends = new Int32Array(Syslog.Facility);
  private isRfc5424 = false;
  private priority = NO_PRIORITY;
  /** The field that is being read, and so the one at which a line did not fit. */
  private field = Syslog.Time;

  constructor(
    private readonly reporter: Reporter,
    wanted: readonly Wanted[],
  ) {
    const [slots, names] = slotsByName(wanted, SYSLOG_FIELDS);
    this.slots = slots;
    this.row = new Row(names.length);
    this.settings = new Settings(
      [...SYSLOG_FIELDS.map((name) => names.indexOf(name)), ...priorityNames()],
      [],
    );
    this.lastSlot = names.indexOf("message");
    for (const column of wanted) if (column.from === "time") column.assume({ inPatterns: [undefined] });
  }

  match(bytes: Uint8Array, start: number, end: number): Match {
    const last = trimBlanks(bytes, start, end) - DASHES_AFTER.length;
    if (startsWith(bytes, start, last, DASHES_BEFORE) && startsWith(bytes, last, end, DASHES_AFTER))
      return Match.Remark;
    for (let field = 0; field < this.starts.length; field++) this.starts[field] = ABSENT;
    const i = this.readPriority(bytes, start, end);
    if (i === ABSENT) return Match.Other;
    this.field = Syslog.Time;
    this.isRfc5424 = startsWith(bytes, i, end, VERSION);
    const message = this.isRfc5424
      ? this.readRfc5424(bytes, i + VERSION.length, end)
      : this.readRfc3164(bytes, i, end);
    if (message === ABSENT) return this.field === Syslog.Time ? Match.Other : Match.Broken;
    this.lastStart = message;
    this.starts[Syslog.Message] = message;
    this.ends[Syslog.Message] = end;
    return Match.Entry;
  }

  read(bytes: Uint8Array, start: number, end: number): Fit {
    const match = this.match(bytes, start, end);
    if (match !== Match.Entry) return match === Match.Remark ? Fit.NoRow : Fit.No;
    const { words: slots } = this.settings;
    for (let field = 0; field < this.starts.length; field++) {
      if (slots[field] >= 0 && this.starts[field] !== ABSENT)
        setValue(this.row, slots[field], this.starts[field], this.ends[field], false);
    }
    if (this.priority !== NO_PRIORITY) {
      this.setNumber(slots[Syslog.Facility], this.priority >> Priority.SeverityBits, start);
      this.setNumber(slots[Syslog.Severity], this.priority & Priority.SeverityMask, start);
    }
    return this.checkHost(bytes) ? Fit.Yes : Fit.Reported;
  }

  explain(): Misfit {
    const place = EXPECTED[this.field] ?? `its ${SYSLOG_FIELDS[this.field]}, which is not there`;
    return { cause: `does not fit syslog at ${place}.`, mayContinue: this.field === Syslog.Time };
  }

  load(kernel: Kernel): void {
    this.settings.copyTo(kernel);
    kernel.setWord(Address.Times + TimeSettings.WarnsOfTimeEnd, +this.reporter.isOpen(Warning.TimeEnd));
  }

  /** Some devices write a year or a zone after the time. It returns whether the line is kept. */
  private checkHost(bytes: Uint8Array): boolean {
    const { reporter } = this;
    const start = this.starts[Syslog.Host];
    const end = this.ends[Syslog.Host];
    if (start === ABSENT || this.isRfc5424 || !reporter.isOpen(Warning.TimeEnd)) return true;
    const isYear = end - start === 4 && skipDigits(bytes, start, end) === end;
    const isZone = end - start <= MAX_ZONE_LENGTH && zoneWordLength(bytes, start, end) === end - start;
    return (
      (!isYear && !isZone) || reporter.warn(Warning.TimeEnd, reporter.at(start, end, NO_HOST)) === Answer.Keep
    );
  }

  private setNumber(slot: number, value: number, origin: number): void {
    if (slot >= 0) this.row.setFrom(slot, NUMBERS, 2 * value + +(value < 10), 2 * value + 2, origin);
  }

  /** Notes a field, unless it is empty or `-`. */
  private note(field: Syslog, bytes: Uint8Array, start: number, end: number): void {
    if (start === end || (end - start === 1 && bytes[start] === Ascii.Minus)) return;
    this.starts[field] = start;
    this.ends[field] = end;
  }

  private readPriority(bytes: Uint8Array, start: number, end: number): number {
    this.priority = NO_PRIORITY;
    if (bytes[start] !== Ascii.LessThan) return start;
    this.field = Syslog.Facility;
    const stop = skipDigits(bytes, start + 1, Math.min(end, start + 1 + Priority.MaxDigits));
    this.priority = 0;
    for (let i = start + 1; i < stop; i++) this.priority = 10 * this.priority + bytes[i] - Ascii.Zero;
    const isWhole = stop > start + 1 && stop < end && bytes[stop] === Ascii.GreaterThan;
    return isWhole && this.priority <= Priority.Max ? stop + 1 : ABSENT;
  }

  /** Reads the word at `start` if it is the line's first priority, and returns where the word after that starts. */
  private skipPriorityWord(bytes: Uint8Array, start: number, end: number, hasBrackets: boolean): number {
    if (this.priority !== NO_PRIORITY) return start;
    this.priority = readPriorityWord(this.settings.words, bytes, start, end, hasBrackets);
    return this.priority === NO_PRIORITY ? start : skipBlanks(bytes, priorityWord.end, end);
  }

  /** These three return where the message starts. */
  private readRfc3164(bytes: Uint8Array, start: number, end: number): number {
    // A host may be called "pm", so syslog's own spelling is read with nothing after it.
    let i = scanSyslogTime(bytes, start, end);
    if (i === NO_TIME) i = scanLogTime(bytes, start, end);
    if (i === NO_TIME) return ABSENT;
    this.note(Syslog.Time, bytes, start, i);
    this.field = Syslog.Host;
    let word = skipBlanks(bytes, i, end);
    if (word === i || word === end) return ABSENT;
    if (bytes[word] === Ascii.LessThan) {
      word = this.skipPriorityWord(bytes, word, end, true);
      if (word === end) return ABSENT;
    } else if (startsWithWeekday(bytes, start)) {
      // After any other time, such a word is the host: mail.info is a domain.
      const tag = this.skipPriorityWord(bytes, word, end, false);
      if (tag > word) return this.readTag(bytes, tag, end);
    }
    const wordEnd = findBlank(bytes, word, end);
    // An IPv6 address may end in two colons.
    if (bytes[wordEnd - 1] !== Ascii.Colon || bytes[wordEnd - 2] === Ascii.Colon) {
      this.note(Syslog.Host, bytes, word, wordEnd);
      word = this.skipPriorityWord(bytes, skipBlanks(bytes, wordEnd, end), end, false);
    }
    return this.readTag(bytes, word, end);
  }

  private readTag(bytes: Uint8Array, word: number, end: number): number {
    const wordEnd = findBlank(bytes, word, end);
    if (wordEnd - word < 2 || bytes[wordEnd - 1] !== Ascii.Colon) return word;
    let appEnd = wordEnd - 1;
    if (bytes[appEnd - 1] === Ascii.CloseBracket) {
      let open = appEnd - 1;
      while (open > word && bytes[open] !== Ascii.OpenBracket) open--;
      if (open > word) {
        this.note(Syslog.Pid, bytes, open + 1, appEnd - 1);
        appEnd = open;
      }
    }
    this.note(Syslog.App, bytes, word, appEnd);
    return skipBlanks(bytes, wordEnd, end);
  }

  private readRfc5424(bytes: Uint8Array, start: number, end: number): number {
    let i = findBlank(bytes, start, end);
    // With no priority, a line of prose could start with `1 - `.
    const isNil = i === start + 1 && bytes[start] === Ascii.Minus;
    if (!isNil && !(i > start && isDigit(bytes[start]) && scanLogTime(bytes, start, i) === i)) return ABSENT;
    this.note(Syslog.Time, bytes, start, i);
    for (let field = Syslog.Host; field <= Syslog.Data; field++) {
      if (!isNil || this.priority !== NO_PRIORITY) this.field = field;
      const first = i + 1;
      if (first >= end || isBlank(bytes[first])) return ABSENT;
      i = field === Syslog.Data ? skipData(bytes, first, end) : findBlank(bytes, first, end);
      if (i === ABSENT || (i < end && !isBlank(bytes[i]))) return ABSENT;
      this.note(field, bytes, first, i);
    }
    i = Math.min(i + 1, end);
    return startsWith(bytes, i, end, UTF8_BOM) ? i + UTF8_BOM.length : i;
  }
}

/** Whether a time starts with two words, as only `Sun Mar  1 09:00:00 2026` does. */
function startsWithWeekday(bytes: Uint8Array, start: number): boolean {
  return isLetter(bytes[start]) && bytes[start + 3] === Ascii.Space && isLetter(bytes[start + 4]);
}

/** The end of structured data. Between quotes, a backslash makes the next byte plain, and `]` ends nothing. */
function skipData(bytes: Uint8Array, start: number, end: number): number {
  if (bytes[start] !== Ascii.OpenBracket) return bytes[start] === Ascii.Minus ? start + 1 : ABSENT;
  let isQuoted = false;
  for (let i = start; i < end; i++) {
    if (bytes[i] === Ascii.Quote) isQuoted = !isQuoted;
    else if (isQuoted) i += +(bytes[i] === Ascii.Backslash);
    else if (bytes[i] === Ascii.CloseBracket && !(i + 1 < end && bytes[i + 1] === Ascii.OpenBracket))
      return i + 1;
  }
  return ABSENT;
}
