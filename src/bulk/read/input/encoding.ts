// Turns a stream in any encoding into UTF-8. What is not valid becomes a byte that is not valid UTF-8 either,
// so that it is reported in its own cell.

import { Ascii, isLineEnd } from "../../../ascii.js";
import { Surrogate, writeCodePoint } from "../../../utf8.js";
import { NO_BYTES, startsWith, UTF8_BOM, withRoom } from "../../bytes.js";
import { check } from "../checks.js";

const INVALID = 0xff;
/** A sequence that is cut short, and so counts as one fault. */
const INVALID_THREE = /* @__PURE__ */ Uint8Array.of(0xf1, 0x80, 0x80);
const REPLACEMENT = /* @__PURE__ */ Uint8Array.of(0xef, 0xbf, 0xbd);
export const BOMS = [
  { encoding: "utf-8", mark: UTF8_BOM },
  { encoding: "utf-16le", mark: /* @__PURE__ */ Uint8Array.of(0xff, 0xfe) },
  { encoding: "utf-16be", mark: /* @__PURE__ */ Uint8Array.of(0xfe, 0xff) },
];

/** Returns the UTF-8 of a chunk, in memory that the next call may reuse. */
export type Transcoder = (chunk: Uint8Array, final: boolean) => Uint8Array;

/** The standard name for a label. */
export function encodingOf(label: string): string {
  let encoding: string | undefined;
  try {
    encoding = new TextDecoder(label).encoding;
  } catch {
    // The check names the option.
  }
  check(encoding, "encoding", `a label that TextDecoder knows, not ${JSON.stringify(label)}`);
  return encoding;
}

/** There is none for UTF-8. */
export function transcoderFor(encoding: string): Transcoder | undefined {
  if (encoding === "utf-8") return undefined;
  return encoding.startsWith("utf-16") ? fromUtf16(encoding === "utf-16be") : fromLegacy(encoding);
}

/** With no line end or space in this many bytes, all but the last few are decoded anyway. */
const MAX_HELD = 4096;
const MIN_PIECE = 16;

/**
 * Node's decoder throws if a short chunk shows that the sequence before it was bad. So this one is given pieces
 * that end between characters, or else are long.
 */
function fromLegacy(encoding: string): Transcoder {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  let held: Uint8Array = NO_BYTES;
  return (chunk, final) => {
    const all = new Uint8Array(held.length + chunk.length);
    all.set(held);
    all.set(chunk, held.length);
    let cut = all.length;
    while (!final && cut > 0 && !isLineEnd(all[cut - 1]) && all[cut - 1] !== Ascii.Space) cut--;
    if (all.length - cut > MAX_HELD) cut = all.length - MIN_PIECE;
    held = all.subarray(cut);
    if (cut === 0 && !final) return NO_BYTES;
    const bytes = encoder.encode(decoder.decode(all.subarray(0, cut), { stream: !final }));
    // The decoder gives U+FFFD for what it cannot read.
    for (let i = bytes.indexOf(REPLACEMENT[0]); i >= 0; i = bytes.indexOf(REPLACEMENT[0], i + 1)) {
      if (startsWith(bytes, i, bytes.length, REPLACEMENT)) bytes.set(INVALID_THREE, i);
    }
    return bytes;
  };
}

/** `TextDecoder` would hide a lone surrogate behind U+FFFD, which UTF-16 text may also hold. */
function fromUtf16(bigEndian: boolean): Transcoder {
  let out: Uint8Array = new Uint8Array(0);
  // The first byte of a unit and the first unit of a pair, while they wait for the second.
  let held = -1;
  let high = 0;
  return (chunk, final) => {
    out = withRoom(out, 2 * chunk.length + 8);
    let pos = 0;
    for (let i = 0; i < chunk.length; i++) {
      if (held < 0) {
        held = chunk[i];
        continue;
      }
      const unit = bigEndian ? (held << 8) | chunk[i] : (chunk[i] << 8) | held;
      const kind = unit & Surrogate.Mask;
      held = -1;
      if ((high !== 0) !== (kind === Surrogate.Low)) out[pos++] = INVALID;
      if (kind !== Surrogate.High && kind !== Surrogate.Low) pos = writeCodePoint(out, pos, unit);
      else if (kind === Surrogate.Low && high !== 0) {
        pos = writeCodePoint(out, pos, 0x10000 + ((high - Surrogate.High) << 10) + unit - Surrogate.Low);
      }
      high = kind === Surrogate.High ? unit : 0;
    }
    if (final && (held >= 0 || high !== 0)) out[pos++] = INVALID;
    return out.subarray(0, pos);
  };
}
