// The priority as a word: `<auth.info>` or `<4.6>` from BSD's syslogd, and `auth.info` from BusyBox and OpenWrt.

import { Ascii, isBlank } from "../../../../ascii.js";
import { Name, Priority, Syslog } from "../../../kernel/settings/syslog.js";

export const NO_PRIORITY = -1;
/** The names in the order of their numbers. Those in brackets are only BSD's, and facility 15 has none. */
const FACILITIES =
  "kern user mail daemon auth syslog lpr news uucp cron authpriv ftp <ntp> <security> <console> <15> local0 local1 local2 local3 local4 local5 local6 local7";
const SEVERITIES = "emerg alert crit err warn|warning notice info debug";

/** Four bytes of a name as an int32, with zeros after its end. */
function packName(bytes: Uint8Array, start: number, end: number): number {
  let packed = 0;
  for (let i = Math.min(start + 4, end) - 1; i >= start; i--) packed = (packed << 8) | bytes[i];
  return packed;
}

function entryOf(name: string, value: number): number[] {
  const bytes = Uint8Array.from(name.replace(/[<>]/g, ""), (letter) => letter.charCodeAt(0));
  const flag = name[0] === "<" ? Priority.NeedsBrackets : 0;
  return [packName(bytes, 0, bytes.length), packName(bytes, 4, bytes.length), value | flag];
}

function listOf(names: string, shift: number): number[] {
  const all = names.split(" ");
  return [
    ...all.flatMap((own, n) => own.split("|").flatMap((name) => entryOf(name, n << shift))),
    ...all.flatMap((_, n) => entryOf(`<${n}>`, n << shift)),
    ...entryOf("", NO_PRIORITY),
  ];
}

/** The words of the settings from `Syslog.Severities` on. */
export function priorityNames(): number[] {
  const facilities = listOf(FACILITIES, Priority.SeverityBits);
  return [Syslog.Facilities + facilities.length, ...facilities, ...listOf(SEVERITIES, 0)];
}

function skipName(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && bytes[i] > Ascii.Space && bytes[i] !== Ascii.Point && bytes[i] !== Ascii.GreaterThan) i++;
  return i;
}

function findName(words: Int32Array, list: number, bytes: Uint8Array, start: number, end: number): number {
  if (end - start > Name.MaxLength) return NO_PRIORITY;
  const head = packName(bytes, start, end);
  const tail = packName(bytes, start + 4, end);
  let at = list;
  while (words[at] !== 0 && (words[at] !== head || words[at + Name.Tail] !== tail)) at += Name.Size;
  return words[at + Name.Value];
}

/** Where the last priority ended. */
export const priorityWord = { end: 0 };

/** The priority that the word at `start` spells, or `NO_PRIORITY`. */
export function readPriorityWord(
  words: Int32Array,
  bytes: Uint8Array,
  start: number,
  end: number,
  hasBrackets: boolean,
): number {
  const first = start + +hasBrackets;
  const point = skipName(bytes, first, end);
  if (point >= end || bytes[point] !== Ascii.Point) return NO_PRIORITY;
  const stop = skipName(bytes, point + 1, end);
  const isWhole =
    stop === end ? !hasBrackets : hasBrackets ? bytes[stop] === Ascii.GreaterThan : isBlank(bytes[stop]);
  if (!isWhole) return NO_PRIORITY;
  const priority =
    findName(words, Syslog.Facilities, bytes, first, point) |
    findName(words, words[Syslog.Severities], bytes, point + 1, stop);
  priorityWord.end = stop + +hasBrackets;
  if (priority === NO_PRIORITY || (!hasBrackets && priority & Priority.NeedsBrackets)) return NO_PRIORITY;
  return priority & ~Priority.NeedsBrackets;
}
