// Gathers what a conversion has to say, and counts its bad lines.

import type { Schema } from "../../bulk/infer/schema.js";
import type { Remark } from "../../bulk/table/audit.js";
import { detailsOf, type Problem } from "../../bulk/table/problem.js";
import { adviseOn, explainDoubt, explainRemark } from "./advice.js";
import type { ConvertOptions, Note } from "./api.js";
import { counted, type Wording, worded } from "./wording.js";

const PROBLEMS_SHOWN = 5;
const MAX_NAMES_SHOWN = 100;

export class Notes {
  skipped = 0;
  kept = 0;
  /** The problem with a line that the conversion stopped at. */
  stopped: Problem | undefined;
  private notes: Note[] = [];
  private told = 0;
  /** How many values each key that has no column has had. Beyond the first keys, they are counted together. */
  private readonly unread = new Map<string, number>();
  private moreUnread = 0;
  /** The first remark of each kind that is counted, with the count of them all. */
  private readonly remarks = new Map<string, Remark>();

  /** @param mayRestart Whether the conversion may start again, so that nothing is sure until it ends. */
  constructor(
    private readonly options: ConvertOptions,
    private readonly mayRestart: boolean,
  ) {}

  /** Adds a note, unless there is one of its kind. */
  add(kind: string, wording: Wording, count = 1, place: Partial<Problem> = {}): void {
    if (kind !== "bad-line" && this.notes.some((note) => note.kind === kind)) return;
    const known = Object.entries({ file: place.file, line: place.line, column: place.column }).filter(
      ([, value]) => value !== undefined,
    );
    this.notes.push(worded({ kind, message: "", count, ...Object.fromEntries(known) }, wording));
    if (!this.mayRestart) this.tell();
  }

  warn(warning: Problem): void {
    this.add(detailsOf(warning).kind, adviseOn(warning, this.options, false), 1, warning);
  }

  /** What the reader is to do with a bad line. */
  answer(problem: Problem): "stop" | "skip" | "missing" {
    const { badLines = "stop" } = this.options;
    if (badLines === "stop") this.stopped = problem;
    if (badLines === "skip") this.skip(problem);
    return badLines === "keep" ? "missing" : badLines;
  }

  skip(problem: Problem): void {
    if (this.skipped++ < PROBLEMS_SHOWN)
      this.add("bad-line", adviseOn(problem, this.options, false), 1, problem);
  }

  remark(remark: Remark): void {
    const { kind, column, count } = remark;
    const first = this.remarks.get(kind);
    const isGiven =
      kind === "abbreviation" && Object(this.options.reader?.columns?.[column ?? ""]).abbreviations;
    if (column === undefined)
      this.remarks.set(kind, first ? { ...first, count: first.count + count } : remark);
    else if (!isGiven) this.add(kind, explainRemark(remark, this.options), count, remark);
  }

  countUnread(name: string): void {
    const { unread } = this;
    if (unread.has(name) || unread.size < MAX_NAMES_SHOWN) unread.set(name, (unread.get(name) ?? 0) + 1);
    else this.moreUnread++;
  }

  /** Adds what the schema has to say so far. */
  describe(schema: Schema): void {
    if (schema.better && !this.options.columns)
      this.add("known-log", [`This looks like ${schema.better}. For more columns, add `, { format: "auto" }]);
    for (const doubt of schema.doubts())
      this.add(doubt.kind, explainDoubt(doubt, schema, this.options), doubt.names.length || 1, doubt.misfit);
  }

  /** Query engines do not tell names apart by their case. */
  checkCase(names: readonly string[]): void {
    const seen = new Map<string, string>();
    for (const name of names) {
      const twin = seen.get(name.toLowerCase());
      const fact = `The columns "${twin}" and "${name}" differ only in case, so a query engine may rename or refuse one.`;
      if (twin !== undefined)
        this.add("column-case", [`${fact} To choose between them, give `, { columns: undefined }, "."]);
      seen.set(name.toLowerCase(), name);
    }
  }

  restart(): void {
    this.notes = [];
    this.remarks.clear();
    this.skipped = this.kept = 0;
  }

  /** Adds the counts, and returns all the notes. */
  end(): Note[] {
    const { kept, moreUnread, skipped, unread } = this;
    // In one order, however the batches fell.
    for (const remark of [...this.remarks.values()].sort((a, b) => (a.kind < b.kind ? -1 : 1)))
      this.add(remark.kind, explainRemark(remark, this.options), remark.count, remark);
    if (unread.size > 0) {
      const names = [...unread].map(([name, count]) => `${name} (${count})`).join(", ");
      const more = moreUnread > 0 ? `, and ${counted(moreUnread, "value")} of other keys` : "";
      const remedy: ConvertOptions =
        this.options.badLines === "keep" ? { to: "jsonl" } : { badLines: "keep" };
      const count = [...unread.values()].reduce((sum, one) => sum + one, moreUnread);
      this.add(
        "late-keys",
        [
          `The start of the input did not have these keys, so no column has their values: ${names}${more}. To keep them, convert a file, or add `,
          remedy,
        ],
        count,
      );
    }
    if (skipped > 0) this.add("skipped", [`Skipped ${counted(skipped, "bad line")}.`], skipped);
    if (kept > 0) this.add("kept", [`Kept ${counted(kept, "bad line")}.`], kept);
    this.tell();
    return this.notes;
  }

  private tell(): void {
    while (this.told < this.notes.length) {
      const note = this.notes[this.told++];
      this.options.onNote?.(note);
    }
  }
}
