// Access logs, split by the server's own format string.

import { Ascii, asciiBytes, isBlank } from "../../../../ascii.js";
import { skipBlanks, startsWith } from "../../../bytes.js";
import { Access, Ending, Field, Part } from "../../../kernel/settings.js";
import { check } from "../../checks.js";
import { Answer, Doubt, type Reporter } from "../../reporter.js";
import { type Block, Cell, type Rewriter, Row, type Wanted } from "../../spans.js";
import { Fit, type Grammar, type Misfit, type Tokenizer } from "../grammar.js";
import type { Settings } from "../settings.js";
import { setValue, UNESCAPER } from "../unescape.js";
import { compileFields, type Segment, segmentsOf, unsafeFields } from "./compile.js";
import { isNothing, joinerLength, narrowList, narrowRequest, range, writeSum } from "./parts.js";
import type { Piece } from "./variables.js";

const MISFIT = -1;
const AFTER_TIME = /* @__PURE__ */ asciiBytes('] "');
/** Apache's name for a user with none. */
const NO_USER = /* @__PURE__ */ asciiBytes('""');

const summerOf = (part: Part): Rewriter => ({
  rewrite: (dst, pos, bytes, start, end) => writeSum(dst, pos, bytes, start, end, part),
});
const TIME_SUMMER = /* @__PURE__ */ summerOf(Part.SumOfTimes);
const COUNT_SUMMER = /* @__PURE__ */ summerOf(Part.SumOfCounts);

export class AccessGrammar implements Grammar, Tokenizer {
  readonly slots: readonly number[];
  readonly row: Row;
  readonly tokenizer: Tokenizer | undefined;
  private readonly settings: Settings;
  private readonly segments: readonly Segment[];
  /** The segment at which the last line did not fit. */
  private failed = 0;

  constructor(
    private readonly reporter: Reporter,
    wanted: readonly Wanted[],
    pieces: readonly Piece[],
  ) {
    const segments = segmentsOf(pieces);
    const isOneLine = segments.every(({ literal }) => !/[\r\n]/.test(literal));
    check(
      segments.length > 1 && isOneLine,
      "format",
      'a format string of one line, or "combined". Apache also has "common"',
    );
    [this.slots, this.settings] = compileFields(segments, wanted);
    this.row = new Row(this.settings.words[Access.Slots]);
    this.tokenizer = this.settings.fitsKernel ? this : undefined;
    this.segments = segments;
    const unsafe = unsafeFields(segments).join(" and ");
    if (unsafe) {
      reporter.doubtOptions(
        Doubt.UnquotedField,
        `The option format leaves ${unsafe} unquoted, so a client could move the fields after it. Quote it in the server's format.`,
      );
    }
  }

  splitLines(block: Block, start: number, end: number, maxRows: number, comment: number): number {
    const { kernel, pitch } = block;
    this.settings.words[Access.AllowsMore] = +!this.reporter.isOpen(Doubt.MoreText);
    this.settings.copyTo(kernel);
    return block.rewrite(kernel.run.splitAccessLog(start, end, maxRows, pitch, comment), UNESCAPER);
  }

  read(bytes: Uint8Array, start: number, end: number): Fit {
    const { words } = this.settings;
    const { reporter } = this;
    let i = start;
    for (let field: number = Access.Fields; field < words[Access.FieldsEnd]; field += Field.Size) {
      const stop = this.findEnd(field, bytes, i, end);
      if (stop === MISFIT) {
        this.failed = (field - Access.Fields) / Field.Size;
        return Fit.No;
      }
      words[field + Field.Start] = i;
      words[field + Field.End] = stop;
      i = stop + words[field + Field.LiteralLength];
    }
    if (skipBlanks(bytes, i, end) < end && reporter.isOpen(Doubt.MoreText)) {
      const cause =
        "follows the format's last field, so the log may have another format. Give the server's own in the option format.";
      if (reporter.doubt(Doubt.MoreText, reporter.at(i, end, cause)) !== Answer.Keep) return Fit.Reported;
    }
    for (let slot = 0; slot < words[Access.Slots]; slot++) this.fill(slot, bytes);
    return Fit.Yes;
  }

  explain(): Misfit {
    return { cause: this.explainMisfit(this.failed) };
  }

  private partOf(slot: number): Part {
    const { words } = this.settings;
    return words[words[Access.FieldsEnd] + 2 * slot + 1];
  }

  private fill(slot: number, bytes: Uint8Array): void {
    const { words } = this.settings;
    const field = words[words[Access.FieldsEnd] + 2 * slot];
    const part = this.partOf(slot);
    range.start = words[field + Field.Start];
    range.end = words[field + Field.End];
    if (part >= Part.Method) narrowRequest(bytes, range.start, range.end, part);
    else if (part !== Part.Whole) narrowList(bytes, range.start, range.end, part);
    const { start, end } = range;
    const isNoUser =
      words[field + Field.Ending] === Ending.User &&
      end - start === 2 &&
      startsWith(bytes, start, end, NO_USER);
    if (isNoUser || isNothing(bytes, start, end)) {
      this.row.cells[slot] = Cell.Null;
    } else if (part === Part.SumOfTimes || part === Part.SumOfCounts) {
      this.row.set(slot, start, end);
      this.row.rewrite(slot, part === Part.SumOfTimes ? TIME_SUMMER : COUNT_SUMMER);
    } else {
      let i = start;
      while (i < end && bytes[i] !== Ascii.Backslash) i++;
      setValue(this.row, slot, start, end, i < end);
    }
  }

  /** Where the field at `start` ends, or `MISFIT`. */
  private findEnd(field: number, bytes: Uint8Array, start: number, end: number): number {
    const { words } = this.settings;
    const ending: Ending = words[field + Field.Ending];
    if (ending === Ending.Nothing) return this.hasLiteral(field, bytes, start, end) ? start : MISFIT;
    if (ending === Ending.Rest) return end;
    const isJoined = ending === Ending.List || ending === Ending.WordList;
    const least = start + words[field + Field.MinWidth];
    // A name may hold ` [`, but no bare quote. So the last one before the time's end is the one that counts.
    let lastBracket = MISFIT;
    for (let i = start; i < end; i++) {
      if (ending === Ending.User) {
        if (startsWith(bytes, i, end, AFTER_TIME)) return lastBracket;
        if (this.hasLiteral(field, bytes, i, end)) lastBracket = i;
      } else if (isJoined && joinerLength(bytes, i, end) > 0) {
        i += joinerLength(bytes, i, end) - 1;
      } else if (
        i >= least &&
        (ending >= Ending.Word ? isBlank(bytes[i]) : this.hasLiteral(field, bytes, i, end))
      ) {
        return i;
      }
      if (bytes[i] === Ascii.Backslash) i++;
    }
    return ending >= Ending.Word && end >= least ? end : MISFIT;
  }

  private hasLiteral(field: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { words, bytes: texts } = this.settings;
    const length = words[field + Field.LiteralLength];
    for (let n = 0; n < length; n++)
      if (start + n === end || bytes[start + n] !== texts[words[field + Field.Literal] + n]) return false;
    return true;
  }

  private explainMisfit(n: number): string {
    const { text, names, literal } = this.segments[Math.max(n, 1)];
    const name = text[0] === "%" && names.length > 0 ? `${text} (${names[0]})` : text;
    if (n === 0)
      return `does not fit the format at ${name}, which should follow ${JSON.stringify(this.segments[0].literal)}.`;
    return `does not fit the format at ${name}${literal ? `, which should end at ${JSON.stringify(literal)}` : ""}.`;
  }
}
