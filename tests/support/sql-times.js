// Clocks and `SqlTime`: generators, and slow oracles with regular expressions and BigInt.

import { ErrRange, ErrSyntax, Ok, SqlTime } from "byteconv";
import { same } from "./calls.js";
import { checkHitEnd, damage, read, write } from "./texts.js";

const BILLION = 10n ** 9n;
const MAX = 2n ** 63n - 1n;
const pad = (value, width = 2) => String(value).padStart(width, "0");
const nanosOf = (fraction = "") => Number(fraction.padEnd(9, "0").slice(0, 9));
const fractionOf = (nanos) => `.${pad(nanos, 9)}`.replace(/\.?0*$/, "");
const anyFraction = (random) => (random.chance(0.6) ? `.${random.text(random.int(1, 11))}` : "");
const sixtieth = (random) => `:${pad(random.int(0, 60))}`;

/** The code and the value of the longest prefix, and its length. */
function exactClock(text) {
  const [all, sign, hours, minutes, seconds, fraction] =
    /^(-?)(\d+):(\d\d):(\d\d)(?:\.(\d+))?/.exec(text) ?? [];
  if (!all) return [ErrSyntax, 0n, 0];
  if (minutes > 59 || seconds > 59) return [ErrRange, 0n, all.length];
  const size =
    (BigInt(hours) * 3600n + BigInt(minutes * 60 + +seconds)) * BILLION + BigInt(nanosOf(fraction));
  const limit = sign ? MAX + 1n : MAX;
  return [size > limit ? ErrRange : Ok, (size > limit ? limit : size) * (sign ? -1n : 1n), all.length];
}

export function clockText(random) {
  const sign = random.pick(["", "", "-"]);
  if (random.chance(0.1)) return `${sign}2562047:47:16.8547758${pad(random.int(6, 10))}`;
  const hours = random.text(random.pick([1, 2, 2, 3, 6, 7, 25]));
  return sign + hours + sixtieth(random) + sixtieth(random) + anyFraction(random);
}

export function checkClocks(random, count) {
  for (let n = 0; n < count; n++) {
    const text = damage(random, clockText(random), "069:.-+ ");
    const [code, value, end] = exactClock(text);
    const [scanned, parsed] = [read("scanClock", text), read("parseClock", text)];
    same([scanned.code, scanned.value, scanned.end], [code, value, end], text);
    same([parsed.code, parsed.value], end === text.length ? [code, value] : [ErrSyntax, 0n], text);
    checkHitEnd("scanClock", `${text}##`);
    const size = value < 0n ? -value : value;
    const seconds = size / BILLION;
    const clock = `${pad(seconds / 3600n)}:${pad((seconds / 60n) % 60n)}:${pad(seconds % 60n)}`;
    const expected = (value < 0n ? "-" : "") + clock + fractionOf(size % BILLION);
    same(write("appendClock", value), expected);
    if (BigInt(Number(value)) === value) same(write("appendClock", Number(value)), expected);
  }
}

const SQL =
  /^(\d{4,6})-(\d\d)-(\d\d)(?:[ Tt](\d\d):(\d\d):(\d\d)(?:\.(\d+))?([Zz]|[+-]\d\d(?::\d\d){0,2})?)?( BC)?$/;
const isLeap = (year) => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
const daysBefore = (year) => 365 * year + Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400);

/** The code, or the seconds, nanoseconds, offset and whether it has one. */
function exactSqlTime(text) {
  if (/^-?infinity$/i.test(text)) return [text[0] === "-" ? -Infinity : Infinity, 0, 0, false];
  const match = SQL.exec(text);
  if (!match) return ErrSyntax;
  const [written, month, day, hour, minute, second] = match.slice(1, 7).map((field) => Number(field ?? 0));
  const [fraction, zone, bc] = match.slice(7);
  const year = bc ? 1 - written : written;
  const lengths = [31, isLeap(year) ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
  const [hours = 0, minutes = 0, seconds = 0] = zone?.match(/\d\d/g)?.map(Number) ?? [];
  const offset = (zone?.[0] === "-" ? -1 : 1) * (3600 * hours + 60 * minutes + seconds) + 0;
  if ((bc && written === 0) || !(day >= 1 && day <= lengths[month - 1])) return ErrRange;
  if (Math.max(hour, hours) > 23 || Math.max(minute, minutes, seconds) > 59) return ErrRange;
  const days = lengths
    .slice(0, month - 1)
    .reduce((a, b) => a + b, daysBefore(year) - daysBefore(1970) + day - 1);
  const instant = 86400 * days + 3600 * hour + 60 * minute + second - offset;
  if (second > 60 || (second === 60 && instant % 86400 !== 0)) return ErrRange;
  return [instant - +(second === 60), nanosOf(fraction), offset, zone !== undefined];
}

export function sqlText(random) {
  if (random.chance(0.05)) return random.pick(["infinity", "-infinity", "0000-00-00 00:00:00"]);
  const year = random.pick([random.int(0, 5), random.int(1800, 2100), random.int(0, 999999), 999999]);
  const date = `${pad(year, 4)}-${pad(random.int(1, 12))}-${pad(random.pick([random.int(1, 31), 29]))}`;
  const hours = random.pick("+-") + pad(random.int(0, 24));
  const zone = random.pick([
    "",
    "Z",
    hours,
    hours + sixtieth(random),
    hours + sixtieth(random) + sixtieth(random),
  ]);
  const clock = pad(random.int(0, 24)) + sixtieth(random) + sixtieth(random) + anyFraction(random);
  return date + (random.chance(0.8) ? random.pick("  T") + clock + zone : "") + random.pick(["", "", " BC"]);
}

export function checkSqlTimes(random, count) {
  for (let n = 0; n < count; n++) {
    const text = damage(random, sqlText(random), "069:.-+ ZB");
    const { code, seconds, nanos, millis, offset, hasOffset } = read("parseTime", text, SqlTime);
    same(code === Ok ? [seconds, nanos, offset, hasOffset] : code, exactSqlTime(text), text);
    checkHitEnd("scanTime", `${text}${random.pick(["", "0", ":30", " BC", "E"])}##`, SqlTime);
    if (code !== Ok || !Number.isFinite(seconds)) continue;
    const whole = Math.floor(nanos / 1e6);
    same([millis, read("scanTime", `${text}, 1`, SqlTime).end], [seconds * 1000 + whole, text.length], text);
    const written = write("appendTime", { seconds, nanos }, SqlTime, offset);
    same(exactSqlTime(written), [seconds, nanos, offset, true], text);
    if (Number.isSafeInteger(millis))
      same(
        exactSqlTime(write("appendTime", millis, SqlTime, offset)),
        [seconds, whole * 1e6, offset, true],
        text,
      );
  }
}
