// Tells the kernel which of a table's rows are ordinary, and has it split them.

import { Ascii } from "../../../../ascii.js";
import { NO_BYTES } from "../../../bytes.js";
import { Address, Size, Status } from "../../../kernel/memory.js";
import { Backslashes, Csv } from "../../../kernel/settings/csv.js";
import { type Reporter, Warning } from "../../reporter.js";
import type { Block } from "../../spans.js";
import { type Dialect, NONE, WHITESPACE } from "./dialect.js";
import { DUMP_UNESCAPER } from "./dump-escapes.js";
import type { FieldMap } from "./field-map.js";
import type { RowChecker } from "./shape.js";

export class Blocks {
  private readonly settings: Int32Array;
  private readonly settingsBytes: Uint8Array;

  /**
   * @param fields The field of each slot.
   * @param fingerprints Those of the names that the first slot must not hold.
   */
  constructor(
    private readonly reporter: Reporter,
    private readonly dialect: Dialect,
    private readonly fieldMap: FieldMap,
    private readonly shape: RowChecker,
    fields: readonly number[],
    private readonly fingerprints: readonly number[],
  ) {
    const { nulls = NO_BYTES } = dialect;
    const words = Csv.Fields + fields.length + fingerprints.length;
    const settings = new Int32Array(words + Math.ceil(nulls.length / 4));
    settings[Csv.Delimiter] = fieldMap.delimiter;
    settings[Csv.Quote] = dialect.quote;
    settings[Csv.Comment] = dialect.comment.length > 0 ? dialect.comment[0] : NONE;
    settings[Csv.Directive] = fieldMap.directive === undefined ? NONE : Ascii.Hash;
    settings[Csv.Nulls] = Address.Settings + 4 * words;
    settings[Csv.NullsLength] = dialect.nulls ? nulls.length : NONE;
    settings[Csv.Slots] = fields.length;
    settings.set(fields, Csv.Fields);
    settings.set(fingerprints, Csv.Fields + fields.length);
    this.settings = settings;
    this.settingsBytes = new Uint8Array(settings.buffer);
    this.settingsBytes.set(nulls, 4 * words);
  }

  get fitsKernel(): boolean {
    return this.settingsBytes.length <= Size.Settings;
  }

  split(block: Block, start: number, end: number, maxRows: number): number {
    const { kernel, pitch } = block;
    const { dialect, fieldMap, reporter, settings, shape } = this;
    shape.describe(settings);
    // The kernel leaves a blank row to the plain path, unless it may skip it.
    settings[Csv.KeepsEmpty] = +(dialect.keepsEmpty || shape.countsBlanks);
    settings[Csv.Backslashes] = this.backslashes;
    settings[Csv.Names] = reporter.isOpen(Warning.RepeatedHeader) ? this.fingerprints.length : 0;
    kernel.bytes.set(this.settingsBytes, Address.Settings);
    const rows = kernel.run.splitCsv(start, end, maxRows, pitch);
    if (dialect.isDump) {
      // The kernel leaves the escapes of bytes beyond ASCII in the list.
      kernel.run.unescapeDumpCells();
      return block.rewrite(rows, DUMP_UNESCAPER);
    }
    kernel.run.undoubleCells(dialect.quote, dialect.hasEscapes);
    // It counts the lines only where it met no quote.
    const maySwallow = shape.warnsOfSwallowed && kernel.word(Status.CountedTo) === 0;
    return maySwallow
      ? block.cut(rows, kernel.run.findSwallower(rows, fieldMap.delimiter, shape.usualWidth))
      : rows;
  }

  private get backslashes(): Backslashes {
    if (this.dialect.hasEscapes) return this.dialect.isDump ? Backslashes.Anywhere : Backslashes.InQuotes;
    const warnsOfQuotes = this.fieldMap.delimiter === WHITESPACE && this.reporter.isOpen(Warning.Quote);
    return warnsOfQuotes ? Backslashes.BeforeQuote : Backslashes.None;
  }
}
