// Splits the lines of an access log by its format. It stops at the first line that is bad or unusual.

import { Ascii } from "../../../ascii";
import { Address } from "../memory";
import {
  Access,
  AccessWord,
  Cut,
  Ending,
  endsAtLiteral,
  Ipv6,
  isCutPart,
  isLastField,
  isListPart,
  isRequestPart,
  Part,
  Sign,
  Slot,
} from "../settings/access";
import { isBlank, isDigit, isLineEnd, splat } from "../vectors";
import { joinerLength, reduceList } from "./access-lists";
import { equals, findStop } from "./search";
import { listEscaped, setCell, setting, UNSUPPORTED } from "./tokenizer";

/** `HTTP`, with the first letter in the lowest byte. */
const HTTP = 0x50545448;
/** `unix`, likewise. */
const UNIX = 0x78696e75;
/** `UTC`, `GMT`, `MSK` and `WIB`, likewise. */
const UTC = 0x435455;
const GMT = 0x544d47;
const MSK = 0x4b534d;
const WIB = 0x424957;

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

function isHexDigit(byte: i32): bool {
  return (
    isDigit(byte) || ((byte | Ascii.LowerBit) >= Ascii.LowerA && (byte | Ascii.LowerBit) <= Ascii.LowerF)
  );
}

/** Whether the literal at `at` may be part of the address before it. */
function mayGoOn(ending: i32, at: i32, isEscaped: i32): bool {
  if (ending !== Ending.Address && ending !== Ending.HostAndPort) return false;
  let next = at + 1;
  while (isHexDigit(load<u8>(next))) next++;
  return isEscaped !== 0 || load<u8>(next) === Ascii.Colon || load<u8>(at + 1) === Ascii.Slash;
}

/** Notes the field at `start`, and returns where the next one starts. */
function readField(field: i32, start: i32): i32 {
  const ending = setting(field + AccessWord.Ending);
  const literal = Address.Settings + setting(field + AccessWord.Literal);
  const length = setting(field + AccessWord.LiteralLength);
  const stop: i32 = isLastField(ending)
    ? ending === Ending.Rest
      ? Ascii.LineFeed
      : Ascii.Space
    : load<u8>(literal);
  let isEscaped = 0;
  let isList = 0;
  let at = start;
  while (ending !== Ending.Nothing) {
    at = findAny(
      at,
      splat(stop),
      splat(setting(field + AccessWord.UnsupportedByte)),
      splat(setting(field + AccessWord.OtherUnsupportedByte)),
    );
    const byte: i32 = load<u8>(at);
    if ((ending === Ending.List || ending === Ending.WordList) && joinerLength(at) > 0) {
      at += joinerLength(at);
      isList = 1;
    } else if (byte === stop) {
      if (at - start >= setting(field + AccessWord.MinWidth)) {
        if (length < 2 || equals(at, literal, length)) break;
        if (ending !== Ending.Literal) return UNSUPPORTED;
      }
      at++;
    } else if (
      byte === Ascii.Backslash &&
      load<u8>(at + 1) > u8(Ascii.Return) &&
      setting(Access.HasEscapes)
    ) {
      isEscaped = 1;
      at += 2;
    } else if (ending === Ending.Literal && (byte === Ascii.Comma || byte === Ascii.Colon)) {
      at++;
      isList = 1;
    } else if (isLastField(ending) && isLineEnd(byte) && at - start >= setting(field + AccessWord.MinWidth)) {
      break;
    } else {
      return UNSUPPORTED;
    }
  }
  if (ending === Ending.Nothing && length > 0 && !equals(at, literal, length)) return UNSUPPORTED;
  if (!endsAtLiteral(ending) && mayGoOn(ending, at, isEscaped)) return UNSUPPORTED;
  put(field + AccessWord.Start, start);
  put(field + AccessWord.End, at);
  put(field + AccessWord.IsEscaped, isEscaped);
  put(field + AccessWord.IsList, isList);
  return at + length;
}

/** Narrows a cell to a part of its request, if that is a method, a target and a protocol with single spaces. */
export function narrowRequest(cell: i32, part: i32): bool {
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

function findCut(cut: i32, start: i32, path: i32, query: i32, end: i32): i32 {
  if (cut === Cut.Start) return start;
  if (cut === Cut.Path) return path;
  return cut === Cut.End ? end : min(query + i32(cut === Cut.Args), end);
}

/** Narrows a cell to a part of its URL, if that has a path and no escapes. */
function narrowUrl(cell: i32, slot: i32): bool {
  if (setting(setting(slot + Slot.AccessWord) + AccessWord.IsEscaped)) return false;
  const start = load<i32>(cell);
  let end = load<i32>(cell, 4);
  const marks = splat(Ascii.Question);
  const path = findAny(start, splat(Ascii.Slash), marks, marks);
  if (path >= end || load<u8>(path) !== Ascii.Slash) return false;
  let query = min(findAny(path, marks, marks, marks), end);
  if (query === end && setting(slot + Slot.HasDash) && load<u8>(end - 1) === Ascii.Minus) query = --end;
  setCell(
    cell,
    findCut(setting(slot + Slot.From), start, path, query, end),
    findCut(setting(slot + Slot.To), start, path, query, end),
  );
  return true;
}

/** Whether a word could be the name of a zone. */
function mayBeZone(start: i32): bool {
  if (u32(load<u8>(start) - (Ascii.LowerA ^ Ascii.LowerBit)) > 25) return false;
  const three = load<i32>(start) & 0xffffff;
  const hasT = (i8x16.bitmask(i8x16.eq(v128.load(start), splat(Ascii.UpperT))) & 0b1110) !== 0;
  const stop = findAny(start, splat(Ascii.Slash), splat(Ascii.Space), splat(Ascii.Space));
  return hasT || three === MSK || three === WIB || load<u8>(stop) === Ascii.Slash;
}

/** Turns a cell that holds its slot's field into the slot's part. It is false if the plain path must. */
function takePart(cell: i32, slot: i32, part: i32): bool {
  if (isRequestPart(part)) return narrowRequest(cell, part);
  if (part === Part.Url) return narrowUrl(cell, slot);
  const last = setting(slot + Slot.LastField);
  const end = setting(last + AccessWord.End);
  if (part === Part.Span) {
    for (let field = setting(slot + Slot.AccessWord); field <= last; field += AccessWord.Size)
      if (setting(field + AccessWord.IsEscaped)) return false;
    store<i32>(cell, end, 4);
    return true;
  }
  if (setting(Access.AllowsPartOfTime)) return true;
  if (setting(slot + Slot.From) === Cut.End) {
    const name = load<i32>(end - 3) & 0xffffff;
    return end - load<i32>(cell) === 3 && (name === UTC || name === GMT);
  }
  // What follows a bare time must not start as a clock, a fraction or a zone does.
  const next = end + setting(last + AccessWord.LiteralLength);
  const lead = load<u8>(next);
  const mark = load<u8>(next - 1);
  if (isDigit(lead) && (mark === Ascii.Point || mark === Ascii.Comma || mark === Ascii.Plus)) return false;
  if (mayBeZone(next)) return false;
  if (lead === Ascii.Plus || lead === Ascii.Minus) return !isDigit(load<u8>(next + 1));
  return !isDigit(lead) || (load<u8>(next + 1) !== Ascii.Colon && load<u8>(next + 2) !== Ascii.Colon);
}

/** Whether a field has no space and no colour code, and colons only as IPv6 and `unix:` do. */
function couldBeAddress(field: i32): bool {
  const start = setting(field + AccessWord.Start);
  const end = setting(field + AccessWord.End);
  const spaces = splat(Ascii.Space);
  const colons = splat(Ascii.Colon);
  const first = findStop(start, colons, colons, spaces);
  if (first >= end) return true;
  if (first - start > Ipv6.LastFirstColon || findStop(first, spaces, spaces, spaces) < end) return false;
  return (
    findStop(first + 1, colons, colons, spaces) < end || (first === start + 4 && load<i32>(start) === UNIX)
  );
}

/** Whether `%l` is `-`, or else the user after it is one word. */
function isIdentity(field: i32): bool {
  const start = setting(field + AccessWord.Start);
  if (load<u8>(start) === Ascii.Minus && setting(field + AccessWord.End) === start + 1) return true;
  const user = field + AccessWord.Size;
  const spaces = splat(Ascii.Space);
  return findStop(setting(user + AccessWord.Start), spaces, spaces, spaces) >= setting(user + AccessWord.End);
}

/** Whether a field shows its `Sign`, or has a joiner that the plain path must tell from one. */
function mayShowSign(field: i32): bool {
  const sign = setting(field + AccessWord.Sign);
  const end = setting(field + AccessWord.End);
  let at = setting(field + AccessWord.Start);
  if (sign === Sign.None) return false;
  if (sign === Sign.NoFirstDigit) return !isDigit(load<u8>(at));
  if (sign === Sign.NoNumber) {
    while (
      at < end &&
      (isDigit(load<u8>(at)) || load<u8>(at) === Ascii.Point || load<u8>(at) === Ascii.Minus)
    )
      at++;
    return at < end;
  }
  const separator = Address.Settings + setting(field - AccessWord.Size + AccessWord.Literal);
  const lead = splat(load<u8>(separator));
  while (true) {
    at = findStop(at, lead, lead, splat(Ascii.Return));
    if (at >= end) return false;
    if (equals(at++, separator, setting(field - AccessWord.Size + AccessWord.LiteralLength))) return true;
  }
}

/** Returns the line's end. */
export function readAccessLine(start: i32, cells: i32, pitch: i32): i32 {
  const fieldsEnd = setting(Access.FieldsEnd);
  if (load<u8>(start) === u8(setting(Access.Fields + AccessWord.UnsupportedByte))) return UNSUPPORTED;
  let at = setting(Access.Fields + AccessWord.LiteralLength) ? readField(Access.Fields, start) : start;
  if (at === UNSUPPORTED) return UNSUPPORTED;
  for (let field: i32 = Access.Fields + AccessWord.Size; field < fieldsEnd; field += AccessWord.Size) {
    // Most fields end at the first byte that could matter, with a literal that one load can check.
    const stop = findAny(
      at,
      splat(setting(field + AccessWord.Head)),
      splat(setting(field + AccessWord.UnsupportedByte)),
      splat(setting(field + AccessWord.OtherUnsupportedByte)),
    );
    if (
      (load<i32>(stop) & setting(field + AccessWord.HeadMask)) === setting(field + AccessWord.Head) &&
      stop - at >= setting(field + AccessWord.MinWidth)
    ) {
      setCell(Address.Settings + 4 * (field + AccessWord.Start), at, stop);
      setCell(Address.Settings + 4 * (field + AccessWord.IsEscaped), 0, 0);
      at = stop + setting(field + AccessWord.LiteralLength);
      continue;
    }
    at = readField(field, at);
    if (at === UNSUPPORTED) return UNSUPPORTED;
  }
  if (!isLineEnd(load<u8>(at)) && setting(Access.AllowsMore))
    at = findStop(at, splat(0), splat(0), splat(Ascii.Return));
  while (isBlank(load<u8>(at))) at++;
  if (!isLineEnd(load<u8>(at))) return UNSUPPORTED;
  if (setting(Access.Address) && !couldBeAddress(setting(Access.Address))) return UNSUPPORTED;
  if (setting(Access.Identity) && !isIdentity(setting(Access.Identity))) return UNSUPPORTED;
  if (setting(Access.HasSigns)) {
    for (let field: i32 = Access.Fields; field < fieldsEnd; field += AccessWord.Size)
      if (mayShowSign(field)) return UNSUPPORTED;
  }

  for (let slot = 0; slot < setting(Access.Slots); slot++) {
    const words = fieldsEnd + slot * Slot.Size;
    const field = setting(words + Slot.AccessWord);
    const part = setting(words + Slot.Part);
    const cell = cells + slot * pitch;
    setCell(cell, setting(field + AccessWord.Start), setting(field + AccessWord.End));
    if (isCutPart(part) && !takePart(cell, words, part)) return UNSUPPORTED;
    if (isListPart(part) && setting(field + AccessWord.IsList)) {
      if (setting(field + AccessWord.IsEscaped) || !reduceList(cell, part)) return UNSUPPORTED;
    }
    const first = load<i32>(cell);
    const length = load<i32>(cell, 4) - first;
    if (length === 0 || (length === 1 && load<u8>(first) === Ascii.Minus))
      setCell(cell, Address.Null, Address.Null);
    else if (setting(field + AccessWord.IsEscaped)) listEscaped(cell);
  }
  return at;
}
