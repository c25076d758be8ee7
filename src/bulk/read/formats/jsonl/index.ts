// JSON Lines.

import { GrammarKind } from "../../../kernel/settings/grammar.js";
import { check } from "../../checks.js";
import type { Reporter } from "../../reporter.js";
import type { Wanted } from "../../spans.js";
import type { Fit, Misfit } from "../grammar.js";
import type { Path } from "../key-tree.js";
import { KeyedGrammar } from "../keyed.js";
import type { Members } from "../members.js";
import { jsonMembers } from "./members.js";
import { JsonWalker, MAX_DEPTH } from "./walker.js";

function pathOf({ key, from }: Wanted): Path {
  const path = Array.isArray(from) ? from : [from];
  const isStep = (step: unknown) =>
    typeof step === "string" || (typeof step === "number" && (step & 0xffffff) === step);
  check(
    path.length > 0 && path.length <= MAX_DEPTH && path.every(isStep),
    `columns.${key}.from`,
    "a key, an index, or a path of them",
  );
  return path;
}

export class JsonGrammar extends KeyedGrammar {
  readonly kind = GrammarKind.Json;
  private readonly walker = new JsonWalker(this.keys, true, this.unread);
  readonly row = this.walker.row;

  constructor(reporter: Reporter, wanted: readonly Wanted[]) {
    super(reporter, wanted, wanted.map(pathOf));
  }

  explain(bytes: Uint8Array, start: number, end: number): Misfit {
    return this.walker.explain(bytes, start, end);
  }

  membersOf(bytes: Uint8Array, start: number, end: number): Members {
    return jsonMembers(bytes, start, end);
  }

  protected readLine(bytes: Uint8Array, start: number, end: number, limit: number): Fit {
    return this.walker.read(bytes, start, end, limit);
  }

  protected adviseOnKeys(): string {
    return this.walker.isFirstAnArray
      ? "The first line is an array, and a line is one row. To read its elements as rows, put each on a line, as jq -c '.[]' does."
      : 'A key is case-sensitive, and a nested one needs a path, such as from: ["req", "url"].';
  }
}
