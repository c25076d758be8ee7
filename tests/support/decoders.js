// The pieces for decoders, on seeded inputs, against `split`, `Map`, `indexOf`, `padStart` and `Temporal`.

import {
  appendBytes,
  ErrRange,
  findByte,
  Interner,
  IsoTime,
  LineSplitter,
  Ok,
  parseTime,
  TimeResult,
  TimeZone,
} from "byteconv";
import { checkReader } from "./byte-reader.js";
import { bytesOf, format, same, textOf } from "./calls.js";
import { formatFixed, formatInt } from "./format-oracle.js";
import { ALPHABETS, integer } from "./generate.js";

/** The lines of the chunks, with null for one over the limit. Each chunk is overwritten once that is allowed. */
export function splitChunks(chunks, options) {
  const [lines, found] = [new LineSplitter(options), []];
  const drain = () => {
    while (lines.next()) {
      const text = textOf(lines.bytes.slice(lines.start, lines.end));
      found.push(lines.code === ErrRange && text === "" ? null : text);
    }
  };
  for (const text of chunks) {
    const chunk = bytesOf(text);
    same(lines.push(chunk), Ok);
    drain();
    chunk.fill(0x21);
  }
  lines.finish();
  drain();
  return found;
}

export function checkSplitter(random) {
  const text = random.text(
    random.int(0, 80),
    random.pick(["a\r\n", "abcd\xff\0\r\n", `${"ab".repeat(20)}\r\n`]),
  );
  const maxLineLength = random.pick([0, 1, 2, random.int(3, 40), Infinity]);
  const chunks = [];
  for (let at = 0, most = random.pick([1, 3, 50]); at < text.length; at += chunks.at(-1).length)
    chunks.push(text.slice(at, at + random.int(0, most)));
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  same(
    splitChunks(chunks, { maxLineLength }),
    lines.map((line) => (line.length > maxLineLength ? null : line)),
    [chunks, maxLineLength],
  );
}

/**
 * What a call gives on a stream that has ended: the record, its line end, and how many bytes it uses up. A call is
 * `["next"]`, `["next", byte]` or `["take", count]`.
 */
function recordOf(rest, [name, argument], limit) {
  if (name === "take") {
    if (argument > limit) return { text: null, ending: 0, used: argument };
    return argument > rest.length ? undefined : { text: rest.slice(0, argument), ending: 0, used: argument };
  }
  if (rest === "") return undefined;
  const stop = rest.indexOf(String.fromCharCode(argument ?? 0x0a));
  const ending = stop < 0 ? 0 : argument === undefined && rest[stop - 1] === "\r" ? 2 : 1;
  const text = stop < 0 ? rest : rest.slice(0, stop + 1 - ending);
  if (text.length > limit) return { text: null, ending: 0, used: stop < 0 ? Infinity : stop + 1 };
  return { text, ending, used: text.length + ending };
}

/** After each false comes a new call, so every kind of call meets the bytes that every other kind has left held. */
function checkCalls(random, chunks, limit, mostCount = 40) {
  const lines = new LineSplitter({ maxLineLength: limit });
  const stream = chunks.join("");
  const log = [];
  let [at, arrived] = [0, 0];
  function step(isFinished) {
    const call = random.pick([
      ["next"],
      ["next", random.pick([0x0a, 0x0d, 0x01, 0xff])],
      ["take", random.int(0, random.pick([3, 12, mostCount]))],
    ]);
    const context = [chunks, limit, log];
    log.push(call);
    const expected = at > stream.length ? undefined : recordOf(stream.slice(at), call, limit);
    if (!lines[call[0]](call[1])) {
      // It may wait only for bytes that have not come, or to learn that no more will.
      const isOpen = call[0] === "next" && expected?.ending === 0 && !isFinished;
      const isDue = expected !== undefined && at + expected.used <= arrived && !isOpen;
      same([lines.code, isDue || (isFinished && expected !== undefined)], [Ok, false], context);
      return false;
    }
    const text = textOf(lines.bytes.slice(lines.start, lines.end));
    same(
      [lines.code, text, lines.ending],
      [expected?.text === null ? ErrRange : Ok, expected && (expected.text ?? ""), expected?.ending],
      context,
    );
    at += expected.used;
    return true;
  }
  for (const text of chunks) {
    const chunk = bytesOf(text);
    same(lines.push(chunk), Ok);
    arrived += text.length;
    while (step(false));
    chunk.fill(0x21);
    while (random.chance(0.3)) step(false);
  }
  lines.finish();
  for (let n = 0; n < 8; n++) step(true);
}

export function checkFraming(random) {
  const text = random.text(random.int(0, 40), random.pick(["a\r\n\x01", "abcdefghijklm\xff\x01\r\r\n"]));
  const limit = random.pick([0, 1, random.int(2, 12), 40, Infinity]);
  for (let at = 0; at <= text.length; at++) checkCalls(random, [text.slice(0, at), text.slice(at)], limit);
  checkCalls(random, [...text], limit);
  checkCalls(random, text.match(/.{1,5}/gs) ?? [], limit);
  // Long records are copied in another way.
  const long = text.replace(/a/g, () => random.text(random.int(0, 90), "bcdef"));
  const pieces = long.match(new RegExp(`.{1,${random.int(64, 300)}}`, "gs")) ?? [];
  checkCalls(random, pieces, random.pick([random.int(64, 400), Infinity]), 400);
}

export function checkAppendText(random) {
  const units = "a\0\x7f\x80\u07ff\u0800\ud7ff\ud800\udbff\udc00\udfff\ue000\uffff\ud836";
  const text = random.text(random.int(0, 5), "abc") + random.text(random.int(0, 8), units);
  same(format("appendText", text), textOf(new TextEncoder().encode(text)), text);
}

/** The source and the destination are views of one memory, or one plain array. */
export function checkAppendBytes(random) {
  const memory = bytesOf(random.text(30, "abcdefghijklmnop\xff"));
  const isPlain = random.chance(0.2);
  const [to, from] = isPlain ? [0, 0] : [random.int(0, 10), random.int(0, 10)];
  const [pos, end] = [random.int(0, 20), random.int(0, 20)];
  const start = random.int(0, end);
  const fits = to + pos + end - start <= memory.length;
  const expected = fits ? memory.slice().copyWithin(to + pos, from + start, from + end) : memory.slice();
  const plain = [...memory];
  const [dst, source] = isPlain ? [plain, plain] : [memory.subarray(to), memory.subarray(from)];
  same(
    [appendBytes(dst, pos, source, start, end), isPlain ? plain : memory],
    [fits ? pos + end - start : -ErrRange, expected],
    [to, pos, from, start, end],
  );
}

export function checkMinPlaces(random) {
  const unit = 10n ** BigInt(random.int(0, 12));
  const value = (integer(random) / unit) * unit;
  const scale = random.int(0, 18);
  const minPlaces = random.int(0, random.pick([0, scale]));
  const given = Number.isSafeInteger(Number(value)) && random.chance(0.5) ? Number(value) : value;
  const [whole, fraction = ""] = formatFixed(value, scale).split(".");
  const kept = fraction.replace(/0+$/, "").padEnd(minPlaces, "0");
  same(format("appendFixed", given, scale, minPlaces), kept ? `${whole}.${kept}` : whole, [value, scale]);
}

export function checkInterner(random) {
  const limits = { maxEntries: random.pick([0, 5, 100, 1e6]), maxBytes: random.pick([0, 50, 1e6, 1e6]) };
  const [keys, ids] = [new Interner(limits), new Map()];
  const stem = random.text(200, "\0a\xc3\xa9\xff");
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  for (let n = 0, used = 0; n < 400; n++) {
    // Keys differ in their length, or in one byte at any place.
    const length = random.int(0, random.pick([5, 20, 140]));
    const at = random.int(0, length);
    const key = (stem.slice(0, at) + random.pick("\0a\x80") + stem.slice(at + 1)).slice(0, length);
    const bytes = bytesOf(`${random.text(2)}${key}${random.text(5)}`);
    same(keys.find(bytes, 2, 2 + length), ids.get(key) ?? -1, key);
    if (!ids.has(key) && ids.size < limits.maxEntries && used + length <= limits.maxBytes) {
      ids.set(key, ids.size);
      used += length;
    }
    same([keys.intern(bytes, 2, 2 + length), keys.size], [ids.get(key) ?? -ErrRange, ids.size], key);
    same(keys.text(ids.get(key) ?? ids.size), ids.has(key) ? decoder.decode(bytesOf(key)) : undefined, key);
    if (random.chance(0.005)) {
      keys.clear();
      ids.clear();
      used = 0;
    }
  }
}

export function checkFindByte(random) {
  const text = random.text(random.int(0, 150), random.pick(["a,\xff", `${"abc".repeat(30)},\xff`]));
  const end = random.chance(0.5) ? text.length : random.int(0, text.length);
  const [start, wanted] = [random.int(0, end), random.pick(",\xff\0")];
  const index = text.slice(0, end).indexOf(wanted, start);
  for (const bytes of [bytesOf(text), new Int8Array(bytesOf(text)), [...bytesOf(text)]])
    same(findByte(bytes, wanted.charCodeAt(0), start, end), index < 0 ? end : index, [text, start, end]);
}

export function checkMinDigits(random) {
  const [value, width] = [integer(random), random.int(1, random.pick([5, 25, 80]))];
  const base = random.pick([10, 16, random.int(2, 36), ALPHABETS[0]]);
  const [, sign, digits] = /^(-?)(.*)$/.exec(formatInt(value, base));
  const given = Number.isSafeInteger(Number(value)) && random.chance(0.5) ? Number(value) : value;
  same(format("appendInt", given, base, width), sign + digits.padStart(width, base[0] ?? "0"));
}

/** It needs `Temporal`. Most times lie within hours of a clock change. */
export function checkTimeZone(random, name = random.pick(Intl.supportedValuesOf("timeZone"))) {
  const [zone, time] = [new TimeZone(name), new TimeResult()];
  for (let n = 0; n < 10; n++) {
    const anchor = Temporal.Instant.fromEpochMilliseconds(1e6 * random.int(-3e6, 4e6)).toZonedDateTimeISO(
      name,
    );
    const change = anchor.getTimeZoneTransition("next") ?? anchor;
    for (const seconds of [-1, 0, random.int(-7200, 7200), random.int(-1e6, 1e6)]) {
      const instant = change.add({ seconds });
      same(zone.offsetAt(instant.epochMilliseconds / 1000), instant.offsetNanoseconds / 1e9, `${instant}`);
      const local = change.toPlainDateTime().add({ seconds }).add({ milliseconds: 250 });
      const millis = local.toZonedDateTime(name).epochMilliseconds;
      const offset = (local.toZonedDateTime("UTC").epochMilliseconds - millis) / 1000;
      same([parseTime(time, bytesOf(`${local}`), IsoTime), zone.resolve(time)], [Ok, Ok]);
      same(
        [time.millis, time.seconds, time.nanos, time.offset, time.hasOffset],
        [millis, (millis - 250) / 1000, 25e7, offset, true],
        [name, `${local}`],
      );
    }
  }
}

export const DECODER_CHECKS = [
  checkReader,
  checkSplitter,
  checkFraming,
  checkInterner,
  checkFindByte,
  checkMinDigits,
  checkMinPlaces,
  checkAppendText,
  checkAppendBytes,
];
