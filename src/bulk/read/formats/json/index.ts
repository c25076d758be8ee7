// JSON, however it is laid out over lines. This finds the records' edges, and the grammar of JSON Lines reads them.

import { Ascii } from "../../../../ascii.js";
import { ErrorCode } from "../../../../errors.js";
import { countLines, findLineEnd, NO_BYTES } from "../../../bytes.js";
import type { ColumnOptions } from "../../../table/api.js";
import { cutShort } from "../../../table/problem.js";
import { check } from "../../checks.js";
import type { LineBuffer } from "../../input/line-buffer.js";
import { type Reporter, Warning } from "../../reporter.js";
import type { Block, Row, Wanted } from "../../spans.js";
import { explainLongLine, type Format, Outcome } from "../format.js";
import { Fit } from "../grammar.js";
import { JsonGrammar } from "../jsonl/index.js";
import { BAD, skipSpace, skipString, string } from "../jsonl/tokens.js";
import { keyIn } from "../members.js";
import type { DocumentState, InputState } from "../state.js";
import { countBlanks, NOT_YET, type Skipping, skip, startSkipping } from "./skipper.js";

const MAX_NAMES_SHOWN = 20;
/** Each search by indentation reads some bytes again, so their number is bounded to keep the time linear. */
const MAX_RETRIES = 16;
const CUT_OFF = "is where the input ends, before its JSON does, so it has been cut off.";

const atStart = (): DocumentState => ({
  depth: 0,
  isInArray: false,
  isOnPath: undefined,
  key: "",
  hasRecords: false,
  skipping: undefined,
  isFlat: true,
  indent: -1,
  indentEnd: 0,
  retries: 0,
  firstKey: NO_BYTES,
});

export class JsonFormat implements Format {
  readonly slots: readonly number[];
  readonly row: Row;
  private readonly grammar: JsonGrammar;
  private readonly path: readonly string[];
  private state = atStart();
  /** The keys beside the records, and whether they are worth a warning. */
  private beside: string[] = [];
  private readonly warnsOfBeside: boolean;

  constructor(
    { records, comment, warnUnread }: ColumnOptions,
    private readonly lines: LineBuffer,
    private readonly reporter: Reporter,
    wanted: readonly Wanted[],
  ) {
    this.path = records === undefined ? [] : [records].flat();
    check(
      records === undefined || (this.path.length > 0 && this.path.every((key) => typeof key === "string")),
      "records",
      "a key, or an array of keys",
    );
    check(comment === undefined, "comment", 'left out, because the format "json" has no lines');
    this.warnsOfBeside = warnUnread === true || reporter.audit !== undefined;
    this.grammar = new JsonGrammar(reporter, wanted, true);
    this.slots = this.grammar.slots;
    this.row = this.grammar.row;
    lines.hasLines = false;
  }

  read(): Outcome {
    const { lines, state } = this;
    const { bytes, start, end } = lines;
    if (state.skipping) return this.skipOn(state.skipping);
    const first = this.skipSeparators(bytes, start, end);
    if (lines.offset !== this.state.indentEnd) this.state.indent = -1;
    for (let i = start; i < first; i++) this.state.indent = countBlanks(this.state.indent, bytes[i]);
    this.state.indentEnd = lines.offset + first - start;
    if (first > start) return this.pass(first);
    const byte = bytes[start];
    if (state.isInArray) {
      state.isInArray = byte !== Ascii.CloseBracket;
      return state.isInArray ? this.readRecord() : this.pass(start + 1);
    }
    if (state.depth > 0) return state.isOnPath === undefined ? this.readKey() : this.readMember(byte);
    if (byte === (this.path.length > 0 ? Ascii.OpenBrace : Ascii.OpenBracket)) return this.enter();
    return this.path.length > 0
      ? this.refuse(`is no object, so it has no ${this.pathName}. See the option records.`)
      : this.readRecord();
  }

  canSplit(): boolean {
    const { isInArray, skipping } = this.state;
    return this.grammar.tokenizer !== undefined && !skipping && (isInArray || this.path.length === 0);
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    const { grammar, lines, state } = this;
    grammar.load(block.kernel);
    const stop = Math.min(end, start + lines.maxLineLength);
    const found = block.kernel.run.splitRecords(
      start,
      stop,
      maxRows,
      block.pitch,
      state.isInArray,
      this.state.isFlat,
    );
    const rows = grammar.settle(block, found, 0);
    for (let n = 0; n < rows && this.state.firstKey.length === 0; n++)
      this.noteFirstKey(block.kernel.bytes, block.startOf(n), stop);
    return rows;
  }

  finish(isLast: boolean): void {
    const { beside, lines, state, reporter } = this;
    if ((state.isInArray || state.depth > 0) && !state.skipping?.isBroken)
      reporter.ask(reporter.at(lines.start, lines.start, CUT_OFF));
    if (!isLast) return;
    this.grammar.finish();
    if (beside.length === 0 || !this.warnsOfBeside) return;
    const message = `Only ${this.pathName} is read, and the members beside it are left out: ${beside.map((key) => JSON.stringify(cutShort(key))).join(", ")}.`;
    reporter.warnOnce(Warning.Beside, reporter.general(message));
  }

  attach(input: InputState): void {
    input.document ??= atStart();
    this.state = input.document;
    this.beside = input.reading.beside;
  }

  /** No other thread could tell where a record starts. */
  share(): boolean {
    return false;
  }

  isBetweenRecords(): boolean {
    return true;
  }

  private get pathName(): string {
    return JSON.stringify(this.path.join("."));
  }

  /** A comma that is missing or spare loses no value, so none is demanded. */
  private skipSeparators(bytes: Uint8Array, start: number, end: number): number {
    const mark = this.state.isOnPath === undefined ? Ascii.Comma : Ascii.Colon;
    let i = skipSpace(bytes, start, end, true);
    while (i < end && bytes[i] === mark) i = skipSpace(bytes, i + 1, end, true);
    return i;
  }

  private pass(stop: number): Outcome {
    const { lines } = this;
    lines.advance(stop, countLines(lines.bytes, lines.start, stop));
    // What stands beside the records has a warning of its own.
    return this.reporter.hasProblem ? Outcome.Skip : Outcome.Syntax;
  }

  /** Passes the bracket at the cursor, which opens the next object of the path or else the records. */
  private enter(): Outcome {
    const { path, state } = this;
    state.isOnPath = undefined;
    state.isInArray = state.depth === path.length;
    state.hasRecords = state.isInArray || (state.depth > 0 && state.hasRecords);
    if (!state.isInArray) state.depth++;
    return this.pass(this.lines.start + 1);
  }

  private readKey(): Outcome {
    const { lines, path, state, reporter } = this;
    const { bytes, start } = lines;
    if (bytes[start] === Ascii.CloseBrace) {
      if (state.depth === 1 && !state.hasRecords)
        reporter.ask(
          reporter.at(
            start,
            start + 1,
            `ends a document that has no array at ${this.pathName}. See the option records.`,
          ),
        );
      state.depth--;
      return this.pass(start + 1);
    }
    const limit = lines.limitOf(start);
    const stop = skipString(bytes, start, limit);
    if (stop === BAD) {
      if (bytes[start] === Ascii.Quote && !lines.endsAtLimit(start) && !lines.isOverLimit(start))
        return Outcome.Wait;
      reporter.ask(
        reporter.at(
          start,
          // How much has come after any other byte depends on the chunks.
          bytes[start] === Ascii.Quote ? findLineEnd(bytes, start, limit) : start + 1,
          "is not valid JSON, since a key should start here.",
        ),
      );
      state.skipping = startSkipping(false);
      return this.pass(start + 1);
    }
    const key = keyIn(bytes, start + 1, stop - 1, string.hasEscapes);
    state.isOnPath = key === path[state.depth - 1];
    state.key = key;
    const name = [...path.slice(0, state.depth - 1), key].join(".");
    if (!state.isOnPath && this.beside.length < MAX_NAMES_SHOWN && !this.beside.includes(name))
      this.beside.push(name);
    return this.pass(stop);
  }

  private readMember(byte: number): Outcome {
    const { path, state } = this;
    if (state.isOnPath && byte === (state.depth < path.length ? Ascii.OpenBrace : Ascii.OpenBracket))
      return this.enter();
    const { audit } = this.reporter;
    if (audit?.onArray && byte === Ascii.OpenBracket) {
      const { bytes, start, end, isFinal } = this.lines;
      const first = skipSpace(bytes, start + 1, end, true);
      if (first === end && !isFinal) return Outcome.Wait;
      if (bytes[first] === Ascii.OpenBrace) audit.onArray(state.key);
    }
    // A null stands for no records.
    state.hasRecords ||= state.isOnPath === true && byte === Ascii.LowerN;
    state.isOnPath = undefined;
    state.skipping = startSkipping(false);
    return this.skipOn(state.skipping);
  }

  private skipOn(skipping: Skipping): Outcome {
    const { lines } = this;
    const stop = skip(skipping, lines.bytes, lines.start, lines.end, this.state.firstKey, lines.isFinal);
    if (stop !== NOT_YET) this.state.skipping = undefined;
    else if (skipping.reached === lines.start) return Outcome.Wait;
    return this.pass(stop === NOT_YET ? skipping.reached : stop);
  }

  private readRecord(): Outcome {
    const { grammar, lines, row } = this;
    const { bytes, start } = lines;
    const limit = Math.min(lines.end, start + lines.maxLineLength);
    row.begin(bytes);
    const fit = grammar.read(bytes, start, limit, limit);
    if (fit === Fit.Reported) return this.pass(row.stop);
    if (fit === Fit.Open && !lines.isFinal && limit < start + lines.maxLineLength) return Outcome.Wait;
    if (fit !== Fit.Yes) return this.refuse();
    if (this.state.firstKey.length === 0) this.noteFirstKey(bytes, start, row.stop);
    for (let i = start; this.state.isFlat && i < row.stop; i++) this.state.isFlat = bytes[i] >= Ascii.Space;
    return Outcome.Row;
  }

  private noteFirstKey(bytes: Uint8Array, start: number, end: number): void {
    const key = skipSpace(bytes, start + 1, end, true);
    const stop = bytes[start] === Ascii.OpenBrace && key < end ? skipString(bytes, key, end) : BAD;
    if (stop !== BAD) this.state.firstKey = bytes.slice(key, stop);
  }

  /** Reports what is at the cursor once its end has come, and goes on after it. */
  private refuse(reason?: string): Outcome {
    const { grammar, lines, state, reporter } = this;
    const { bytes, start } = lines;
    const limit = lines.limitOf(start);
    const isRecord = (bytes[start] | Ascii.LowerBit) === Ascii.OpenBrace;
    if (this.state.firstKey.length === 0) this.noteFirstKey(bytes, start, limit);
    let skipping = startSkipping(isRecord || !state.isInArray || bytes[start] === Ascii.CloseBrace);
    let stop = skip(skipping, bytes, start, limit, this.state.firstKey, lines.endsAtLimit(start));
    const isOver = lines.isOverLimit(start);
    if (stop === NOT_YET && !isOver && !lines.isFinal) return Outcome.Wait;
    if (stop === NOT_YET && isRecord && this.state.indent >= 0 && this.state.retries++ < MAX_RETRIES) {
      // Its brackets never close, so only the layout can show the next record.
      skipping = startSkipping(true, this.state.indent);
      stop = skip(skipping, bytes, start, limit, this.state.firstKey, lines.endsAtLimit(start));
    }
    const isLong = stop === NOT_YET && isOver;
    const end = stop === NOT_YET ? skipping.reached : stop;
    const isCut = stop === NOT_YET && (skipping.depth > 0 || skipping.isInString) && !isLong;
    const { cause, code } = isLong
      ? { cause: explainLongLine(lines, "a record"), code: ErrorCode.ErrRange }
      : (reason ?? isCut)
        ? { cause: reason ?? "ends before its JSON does, so the input has been cut off.", code: undefined }
        : grammar.explain(bytes, start, end);
    reporter.ask(reporter.at(start, end, cause, undefined, code));
    if (isLong) reporter.isRejected = false;
    if (stop === NOT_YET) state.skipping = skipping;
    return this.pass(end);
  }
}
