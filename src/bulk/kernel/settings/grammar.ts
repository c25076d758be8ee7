// Which tokenizer reads a line. Both sides compile this file.

export const enum GrammarKind {
  Json,
  Logfmt,
  Access,
  Pattern,
  Syslog,
  /** From here on, only a line feed ends a line. */
  Cri,
  Docker,
}

/** Whether a CR is data, as it is in a container's log. */
export function onlyFeedsEndLines(kind: GrammarKind): boolean {
  return kind >= GrammarKind.Cri;
}
