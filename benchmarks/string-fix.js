// examples/fix.js as it would be written on strings, with `indexOf` and templates. It makes the same checks.

const SOH = "\x01";
const HEAD = `8=FIX.4.4${SOH}9=`;
const TRAILER_LENGTH = "10=000\x01".length;
const DATA_TAGS = new Map(
  [90, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445, 618, 621].map((tag) => [tag, tag + 1]),
).set(93, 89);

function checksumOf(text, start, end) {
  let sum = 0;
  for (let i = start; i < end; i++) sum += text.charCodeAt(i);
  return sum % 256;
}

export class StringFixDecoder {
  #rest = "";
  tags = [];
  values = [];
  count = 0;

  constructor(onMessage) {
    this.onMessage = onMessage;
  }

  write(chunk) {
    const text = this.#rest + chunk.toString("latin1");
    let pos = 0;
    for (;;) {
      const body = text.indexOf(SOH, pos + HEAD.length) + 1;
      if (body === 0) break;
      const trailer = body + Number(text.slice(pos + HEAD.length, body - 1));
      const end = trailer + TRAILER_LENGTH;
      if (end > text.length) break;
      const isFramed = text.startsWith(HEAD, pos) && text.startsWith("10=", trailer);
      if (!isFramed || Number(text.slice(trailer + 3, end - 1)) !== checksumOf(text, pos, trailer))
        throw new Error("a bad message");
      this.#split(text, body, trailer);
      this.onMessage(this);
      pos = end;
    }
    this.#rest = text.slice(pos);
  }

  #split(text, start, end) {
    let count = 0;
    for (let pos = start, dataTag; pos < end; count++) {
      const equals = text.indexOf("=", pos);
      const tag = Number(text.slice(pos, equals));
      const stop = tag === dataTag ? equals + 1 + Number(this.values[count - 1]) : text.indexOf(SOH, equals);
      if (!(tag > 0 && stop < end) || text[stop] !== SOH) throw new Error("a bad field");
      this.tags[count] = tag;
      this.values[count] = text.slice(equals + 1, stop);
      dataTag = DATA_TAGS.get(tag);
      pos = stop + 1;
    }
    this.count = count;
  }

  get(tag) {
    for (let i = 0; i < this.count; i++) if (this.tags[i] === tag) return this.values[i];
  }
}

/** Exact for a price of up to 15 digits. */
export const readPrice = (text) => Math.round(Number(text) * 1e8);

export function readTime(text) {
  const part = (start, end) => Number(text.slice(start, end));
  return Date.UTC(
    part(0, 4),
    part(4, 6) - 1,
    part(6, 8),
    part(9, 11),
    part(12, 14),
    part(15, 17),
    part(18, 21),
  );
}

export function timeText(millis) {
  const iso = new Date(millis).toISOString();
  return `${iso.slice(0, 4)}${iso.slice(5, 7)}${iso.slice(8, 10)}-${iso.slice(11, 23)}`;
}

/** Frames a body of Latin-1 text, and returns the position after the message. */
export function writeMessage(dst, pos, body) {
  const trailer = pos + dst.write(`${HEAD}${body.length}${SOH}${body}`, pos, "latin1");
  let sum = 0;
  for (let i = pos; i < trailer; i++) sum += dst[i];
  return trailer + dst.write(`10=${String(sum % 256).padStart(3, "0")}${SOH}`, trailer, "latin1");
}
