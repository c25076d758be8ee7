// Docker's json-file logs: {"log":"MESSAGE\n","stream":"stdout","time":"TIME"}, where a fragment has no line feed.

import { Ascii } from "../../../../ascii.js";
import { Container } from "../../../kernel/settings/containers.js";
import { GrammarKind } from "../../../kernel/settings/grammar.js";
import { Keyed } from "../../../kernel/settings/keyed.js";
import type { Kernel } from "../../../simd.js";
import { type Reporter, Warning } from "../../reporter.js";
import { Cell, type Row } from "../../spans.js";
import { Fit, type Misfit } from "../grammar.js";
import { JsonWalker } from "../jsonl/walker.js";
import { KeyTree } from "../key-tree.js";
import { trimEscaped } from "../unescape.js";
import type { Wrapper } from "./wrapper.js";

export class DockerWrapper implements Wrapper {
  readonly kind = GrammarKind.Docker;
  readonly hasEscapes = true;
  readonly row: Row;
  isFragment = false;
  private readonly keys = new KeyTree([["time"], ["stream"], ["log"]]);
  readonly unread = { start: 0, end: 0 };
  private readonly walker = new JsonWalker(this.keys, false, this.unread);
  private isJson = false;

  constructor(private readonly reporter: Reporter) {
    this.row = this.walker.row;
  }

  read(bytes: Uint8Array, start: number, end: number): boolean {
    const { row } = this;
    const last = bytes[end - 1] === Ascii.Return ? end - 1 : end;
    row.begin(bytes);
    this.unread.end = 0;
    this.isJson = this.walker.read(bytes, start, last, last) === Fit.Yes && row.stop === last;
    const first = row.starts[Container.Message];
    if (!this.isJson || row.cells[Container.Message] !== Cell.Plain || bytes[first - 1] !== Ascii.Quote)
      return false;
    const stop = trimEscaped(bytes, first, row.ends[Container.Message], Ascii.LineFeed);
    this.isFragment = stop === row.ends[Container.Message];
    row.ends[Container.Message] = stop;
    return true;
  }

  explain(bytes: Uint8Array, start: number, end: number): Misfit {
    return this.isJson
      ? {
          cause:
            'does not fit the format "docker" at its message, which should be a string with the key "log".',
        }
      : this.walker.explain(bytes, start, end);
  }

  load(kernel: Kernel): void {
    this.keys.settings.words[Keyed.WarnsOfUnread] = +this.reporter.isOpen(Warning.Unread);
    this.keys.settings.copyTo(kernel);
  }
}
