// Syslog's priority as a word, as the plain path's priority-words.ts reads it.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { Name, Priority, Syslog } from "../settings/syslog";
import { isBlank, isLineEnd, splat } from "../vectors";
import { findStop } from "./search";
import { setting } from "./tokenizer";

export const NO_PRIORITY = -1;

/** Where the last priority ended. */
export let priorityEnd = 0;

function skipName(start: i32): i32 {
  return findStop(start, splat(Ascii.Point), splat(Ascii.GreaterThan), splat(Ascii.Space));
}

function findName(list: i32, start: i32, end: i32): i32 {
  if (start === end || end - start > Name.MaxLength) return NO_PRIORITY;
  const name = load<u64>(start) & (u64.MAX_VALUE >> u64(8 * (Name.MaxLength - (end - start))));
  let at = list;
  while (setting(at) !== 0 && load<u64>(4 * at, Address.Settings) !== name) at += Name.Size;
  return setting(at + Name.Value);
}

/** The priority that the word at `start` spells, or `NO_PRIORITY`. */
export function readPriorityWord(start: i32, hasBrackets: bool): i32 {
  const first = start + i32(hasBrackets);
  const point = skipName(first);
  if (load<u8>(point) !== Ascii.Point) return NO_PRIORITY;
  const stop = skipName(point + 1);
  const next: i32 = load<u8>(stop);
  if (hasBrackets ? next !== Ascii.GreaterThan : !isBlank(next) && !isLineEnd(next)) return NO_PRIORITY;
  const priority =
    findName(Syslog.Facilities, first, point) | findName(setting(Syslog.Severities), point + 1, stop);
  priorityEnd = stop + i32(hasBrackets);
  if (priority < 0 || (!hasBrackets && priority > Priority.Max)) return NO_PRIORITY;
  return priority & ~Priority.NeedsBrackets;
}
