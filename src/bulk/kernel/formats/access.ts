// Splits the lines of an access log by its format. It stops at the first line that is bad or unusual.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import { Access, Ending, Field, Part } from "../settings";
import { isBlank, isLineEnd, splat } from "../vectors";
import { equals, findStop } from "./search";
import { listEscaped, ODD, setCell, setting } from "./tokenizer";

/** `HTTP`, with the first letter in the lowest byte. */
const HTTP = 0x50545448;

function put(index: i32, value: i32): void {
  store<i32>(4 * index, value, Address.Settings);
}

/** The first byte that is one of these, a backslash or a control up to CR. */
function findAny(start: i32, a: v128, b: v128, c: v128): i32 {
  let at = start;
  while (true) {
    const bytes = v128.load(at);
    const given = v128.or(v128.or(i8x16.eq(bytes, a), i8x16.eq(bytes, b)), i8x16.eq(bytes, c));
    const stops = i8x16.bitmask(
      v128.or(
        given,
        v128.or(i8x16.eq(bytes, splat(Ascii.Backslash)), i8x16.le_u(bytes, splat(Ascii.Return))),
      ),
    );
    if (stops) return at + ctz(stops);
    at += 16;
  }
}

/** Notes the field at `start`, and returns where the next one starts. */
function readField(field: i32, start: i32): i32 {
  const ending = setting(field + Field.Ending);
  const literal = Address.Settings + setting(field + Field.Literal);
  const length = setting(field + Field.LiteralLength);
  const stop: i32 =
    ending >= Ending.Word ? (ending === Ending.Rest ? Ascii.LineFeed : Ascii.Space) : load<u8>(literal);
  let isEscaped = 0;
  let at = start;
  while (ending !== Ending.Nothing) {
    at = findAny(
      at,
      splat(stop),
      splat(setting(field + Field.OddByte)),
      splat(setting(field + Field.OtherOddByte)),
    );
    const byte: i32 = load<u8>(at);
    if (byte === stop) {
      if (at - start >= setting(field + Field.MinWidth) && (length < 2 || equals(at, literal, length))) break;
      if (ending !== Ending.Literal) return ODD;
      at++;
    } else if (byte === Ascii.Backslash && load<u8>(at + 1) > u8(Ascii.Return)) {
      isEscaped = 1;
      at += 2;
    } else if (ending >= Ending.Word && isLineEnd(byte) && at - start >= setting(field + Field.MinWidth)) {
      break;
    } else {
      return ODD;
    }
  }
  if (ending === Ending.Nothing && length > 0 && !equals(at, literal, length)) return ODD;
  if (
    (ending === Ending.List || ending === Ending.WordList) &&
    load<u8>(at + 1) === Ascii.Colon &&
    load<u8>(at) === Ascii.Space
  )
    return ODD;
  put(field + Field.Start, start);
  put(field + Field.End, at);
  put(field + Field.IsEscaped, isEscaped);
  return at + length;
}

/** Narrows a cell to a part of its request, if that is a method, a target and a protocol with single spaces. */
function narrowRequest(cell: i32, part: i32): bool {
  const start = load<i32>(cell);
  const end = load<i32>(cell, 4);
  const spaces = splat(Ascii.Space);
  const target =
    start +
    1 +
    ctz(
      i8x16.bitmask(i8x16.gt_u(i8x16.sub(v128.load(start), splat(Ascii.LowerA ^ Ascii.LowerBit)), splat(25))),
    );
  if (target === start + 1 || target >= end || load<u8>(target - 1) !== Ascii.Space) return false;
  const protocol = findStop(target, spaces, spaces, spaces) + 1;
  if (protocol === target + 1 || protocol + 5 >= end || load<u8>(protocol - 1) !== Ascii.Space) return false;
  if (
    load<i32>(protocol) !== HTTP ||
    load<u8>(protocol + 4) !== Ascii.Slash ||
    findStop(protocol, spaces, spaces, spaces) < end
  )
    return false;
  if (part === Part.Method) setCell(cell, start, target - 1);
  else if (part === Part.Target) setCell(cell, target, protocol - 1);
  else setCell(cell, protocol, end);
  return true;
}

/** Returns the line's end. */
export function readAccessLine(start: i32, cells: i32, pitch: i32): i32 {
  const fieldsEnd = setting(Access.FieldsEnd);
  let at = start;
  for (let field: i32 = Access.Fields; field < fieldsEnd; field += Field.Size) {
    at = readField(field, at);
    if (at === ODD) return ODD;
  }
  if (!isLineEnd(load<u8>(at)) && setting(Access.AllowsMore))
    at = findStop(at, splat(0), splat(0), splat(Ascii.Return));
  while (isBlank(load<u8>(at))) at++;
  if (!isLineEnd(load<u8>(at))) return ODD;

  for (let slot = 0; slot < setting(Access.Slots); slot++) {
    const field = setting(fieldsEnd + 2 * slot);
    const part = setting(fieldsEnd + 2 * slot + 1);
    const cell = cells + slot * pitch;
    setCell(cell, setting(field + Field.Start), setting(field + Field.End));
    if (part >= Part.Method && !narrowRequest(cell, part)) return ODD;
    const first = load<i32>(cell);
    const length = load<i32>(cell, 4) - first;
    if (length === 0 || (length === 1 && load<u8>(first) === Ascii.Minus))
      setCell(cell, Address.Null, Address.Null);
    else if (setting(field + Field.IsEscaped)) listEscaped(cell);
  }
  return at;
}
