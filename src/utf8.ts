// Characters in UTF-8.

import { asciiBytes } from "./ascii.js";

export const REPLACEMENT = 0xfffd;

/** The first code point that takes a pair of surrogates. */
export const FIRST_PAIR = 0x10000;

export const enum Surrogate {
  High = 0xd800,
  Low = 0xdc00,
  Mask = 0xfc00,
}

/**
 * The length of the character at `start`, by table 3-7 of the Unicode standard. If it is not well formed, this
 * is the negated length of the part that could have begun one.
 */
export function sequenceLength(bytes: Uint8Array, start: number, end: number): number {
  const lead = bytes[start] & 0xff;
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4 || start + 1 === end) return -1;
  // The second byte rules out overlong forms, surrogates and anything above U+10FFFF.
  const second = bytes[start + 1] & 0xff;
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return -1;
  if (second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return -1;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let n = 2; n < length; n++) if (start + n === end || (bytes[start + n] & 0xc0) !== 0x80) return -n;
  return length;
}

/** The code point of a well-formed character of two to four bytes. */
export function readCodePoint(bytes: Uint8Array, start: number, length: number): number {
  let point = bytes[start] & (0x7f >> length);
  for (let n = 1; n < length; n++) point = (point << 6) | (bytes[start + n] & 0x3f);
  return point;
}

/** The code point that starts at an index of a string, with U+FFFD for a lone surrogate. */
export function codePointAt(text: string, index: number): number {
  const point = text.codePointAt(index) as number;
  const kind = point & Surrogate.Mask;
  return point < FIRST_PAIR && (kind === Surrogate.High || kind === Surrogate.Low) ? REPLACEMENT : point;
}

export function codePointLength(point: number): number {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
}

export function writeCodePoint(dst: Uint8Array, start: number, point: number): number {
  const more = codePointLength(point) - 1;
  let pos = start;
  dst[pos++] = more === 0 ? point : ((0xff80 >> more) & 0xff) | (point >> (6 * more));
  for (let shift = 6 * (more - 1); shift >= 0; shift -= 6) dst[pos++] = 0x80 | ((point >> shift) & 0x3f);
  return pos;
}

/** For patterns, options and names. A lone surrogate becomes U+FFFD. */
export function encodeUtf8(text: string): Uint8Array {
  if (/^\p{ASCII}*$/u.test(text)) return asciiBytes(text);
  const bytes = new Uint8Array(3 * text.length);
  let end = 0;
  for (const character of text.replace(/\p{Surrogate}/gu, "\ufffd")) {
    end = writeCodePoint(bytes, end, character.codePointAt(0) as number);
  }
  return bytes.slice(0, end);
}

/** Made on first use, since some test environments have none. */
const shared: { decoder?: TextDecoder } = {};

/** `decodeUtf8` without its fast paths, which is less code. */
export function decodePortably(bytes: Uint8Array, start: number, end: number): string {
  if (typeof TextDecoder !== "function") return decodeSlowly(bytes, start, end);
  shared.decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  const view = new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
  // Browsers refuse to decode shared memory.
  return shared.decoder.decode(view.buffer instanceof ArrayBuffer ? view : view.slice());
}

function decodeSlowly(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  for (let i = start; i < end; ) {
    const length = sequenceLength(bytes, i, end);
    text += String.fromCodePoint(
      length < 0 ? REPLACEMENT : length > 1 ? readCodePoint(bytes, i, length) : bytes[i],
    );
    i += Math.abs(length);
  }
  return text;
}
