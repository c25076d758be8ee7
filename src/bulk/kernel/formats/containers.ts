// Container logs. Only whole lines are ordinary: the plain path joins fragments. Docker's lines are read as JSON.

import { Ascii } from "../../../ascii";
import { Address, Stride } from "../memory";
import { Container, Stream } from "../settings/containers";
import { skipIsoTime } from "../time/shapes";
import { splat } from "../vectors";
import { findLineEnd, findStop } from "./search";
import { setCell, UNSUPPORTED } from "./tokenizer";

/** Words with the first letter in the lowest byte: `stdout`, `stderr`, ` F `, `\n`, `\r` and `\u00`. */
const STDOUT: u64 = 0x74756f647473;
const STDERR: u64 = 0x727265647473;
const STREAM_LENGTH = 6;
const WHOLE = 0x204620;
const ESCAPED_FEED = 0x6e5c;
const ESCAPED_RETURN = 0x725c;
const ESCAPED_CONTROL = 0x3030755c;

function streamAt(at: i32): Stream {
  const word = load<u64>(at) & ((u64(1) << (8 * STREAM_LENGTH)) - 1);
  return word === STDOUT ? Stream.Out : word === STDERR ? Stream.Err : Stream.Other;
}

/** Returns the line's end. */
export function readCriLine(start: i32, cells: i32, pitch: i32): i32 {
  const timeEnd = load<u8>(start + 10) === Ascii.UpperT ? skipIsoTime(start) : UNSUPPORTED;
  const tags = timeEnd + 1 + STREAM_LENGTH;
  if (timeEnd === UNSUPPORTED || load<u8>(timeEnd) !== Ascii.Space || streamAt(timeEnd + 1) === Stream.Other)
    return UNSUPPORTED;
  // A space inside the time, before its zone, would end the field.
  if ((load<i32>(tags) & 0xffffff) !== WHOLE || hasBlank(start + 19, timeEnd)) return UNSUPPORTED;
  const end = findLineEnd(tags + 3);
  setCell(cells + Container.Time * pitch, start, timeEnd);
  setCell(cells + Container.Stream * pitch, timeEnd + 1, tags);
  setCell(cells + Container.Message * pitch, tags + 3, end);
  return end;
}

function hasBlank(start: i32, end: i32): bool {
  return findStop(start, splat(Ascii.Space), splat(Ascii.Space), splat(Ascii.Space)) < end;
}

/** Whether a JSON string's text ends with this escape of two bytes, and no backslash stands before that. */
function endsWithEscape(end: i32, escape: i32): bool {
  return i32(load<u16>(end - 2)) === escape && load<u8>(end - 3) !== Ascii.Backslash;
}

/**
 * Takes the line ends off Docker's messages. It returns how many rows come before the first that is a fragment, or whose
 * stream has fragments waiting.
 * @param waiting A bit for each such `Stream`.
 */
export function keepWholeMessages(rows: i32, pitch: i32, waiting: i32, isDocker: bool): i32 {
  for (let row = 0; row < rows && (isDocker || waiting !== 0); row++) {
    const stream = Address.Cells + Container.Stream * pitch + row * Stride.Pairs;
    const message = Address.Cells + Container.Message * pitch + row * Stride.Pairs;
    const isNamed = load<i32>(stream, 4) - load<i32>(stream) === STREAM_LENGTH;
    if (waiting !== 0 && (waiting >> (isNamed ? streamAt(load<i32>(stream)) : Stream.Other)) & 1) return row;
    if (!isDocker) continue;
    let end = load<i32>(message, 4);
    if (!endsWithEscape(end, ESCAPED_FEED)) return row;
    end -= 2;
    if (endsWithEscape(end, ESCAPED_RETURN)) end -= 2;
    else if (i32(load<u16>(end - 2)) === ESCAPED_RETURN || load<i32>(end - 6) === ESCAPED_CONTROL) return row;
    store<i32>(message, end, 4);
  }
  return rows;
}
