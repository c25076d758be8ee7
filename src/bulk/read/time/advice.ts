// Says which layout to set for a time that has more than one meaning.

import { isDigit } from "../../../ascii.js";

/** The pattern of the clock that follows a date, or undefined for other text. */
function clockPatternOf(text: string): string | undefined {
  const match =
    /^(?:(,? +|T|:)\d\d?:\d\d(:\d\d(?:([.,])\d+)?)?(?:(\s?)([ap]m))?(?:( ?)(z|utc|gmt|[+-][\d:]+))?)?$/i.exec(
      text,
    );
  if (!match?.[0]) return match?.[0];
  const [, gap, seconds, point, halfGap, half, zoneGap, zone] = match;
  return `${gap}${half ? "%I" : "%H"}:%M${seconds ? ":%S" : ""}${point ? `${point}%f` : ""}${half ? `${halfGap}%p` : ""}${zone ? `${zoneGap}%z` : ""}`;
}

/** The patterns that a date with more than one meaning could have. */
export function patternsFor(text: string): string[] {
  const [, first, mark, middle, last, rest] =
    /^(\d\d?)([/. -])(\d\d?|[a-z]{3,9})\2(\d{4}|\d\d)(.*)$/i.exec(text) ?? [];
  const named = /^[a-z]{3,9} \d\d?(,?) (\d{4}|\d\d)(?!:)(.*)$/i.exec(text);
  const clock = clockPatternOf(rest ?? named?.[3] ?? "?");
  if (clock === undefined) return [];
  if (named) return [`%b %d${named[1]} ${named[2].length === 4 ? "%Y" : "%y"}${clock}`];
  const year = last.length === 4 ? "%Y" : "%y";
  const month = isDigit(middle.charCodeAt(0)) ? "%m" : "%b";
  const orders = [["%d", month, year]];
  if (month === "%m") orders.push(["%m", "%d", year]);
  if (year === "%y" && first.length === 2) orders.push([year, month, "%d"]);
  return orders.map((order) => order.join(mark) + clock);
}
