// Puts together a time that a format writes in several directives, as in `%{%F %T}t.%{msec_frac}t %{%z}t`.

import type { Segment } from "./segments.js";
import { Has, isCount, partsOf } from "./strftime.js";
import type { TimePiece } from "./variables.js";

/** One time, from the segment `first` to `last`. */
export interface WholeTime extends TimePiece {
  readonly first: number;
  readonly last: number;
  /** As it is written in the format. */
  readonly text: string;
}

/** The pattern of a time with one more piece, or undefined if that is no part of it or cannot be read with it. */
function extended(time: TimePiece, between: string, piece: TimePiece): string | undefined {
  const pattern = time.pattern + between.replaceAll("%", "%%") + piece.pattern;
  const [had, added] = [partsOf(time.pattern), partsOf(piece.pattern)];
  const isSameInstant = time.isEnd === piece.isEnd || added === Has.Zone;
  const isNew = added !== 0 && (had & added) === 0;
  const isReadable = /%\d?s/.test(pattern)
    ? isCount(pattern)
    : ((had | added) & Has.Other) === 0 && !(added === Has.Zone && piece.pattern.includes("Z"));
  return isSameInstant && isNew && isReadable && !between.includes("\\") ? pattern : undefined;
}

/** Every time in a format. Its pieces have only text between them, and each adds parts that it lacks. */
export function wholeTimesOf(segments: readonly Segment[]): WholeTime[] {
  const times: WholeTime[] = [];
  for (const [n, { time, text, first }] of segments.entries()) {
    if (!time) continue;
    const open = times.at(-1);
    const between = segments[first - 1].literal;
    const pattern = open?.last === first - 1 ? extended(open, between, time) : undefined;
    if (open && pattern)
      times[times.length - 1] = { ...open, pattern, last: n, text: open.text + between + text };
    else times.push({ ...time, first, last: n, text });
  }
  return times;
}

/** The directives elsewhere in the format that have a clock, a zone or a fraction which this time lacks. */
export function strayPieces(segments: readonly Segment[], whole: WholeTime): WholeTime[] {
  const lacks = ~partsOf(whole.pattern);
  const isStray = ({ pattern, isEnd }: TimePiece) => {
    const parts = partsOf(pattern);
    // A second time that is complete in itself takes nothing from one that has a clock.
    if (parts & Has.Day && !(lacks & Has.Hour)) return (parts & lacks & Has.Zone) !== 0;
    const needed = Has.Hour | Has.Minute | Has.Second | Has.Zone | (isEnd === whole.isEnd ? Has.Fraction : 0);
    return (parts & lacks & needed) !== 0;
  };
  return wholeTimesOf(segments).filter(isStray);
}
