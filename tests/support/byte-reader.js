// `ByteReader` on seeded grammars and chunks, against a model that has the whole stream as a string.

import { ByteReader, ErrRange, ErrSyntax, FloatResult, Ok, scanFloat } from "byteconv";
import { bytesOf, same, textOf } from "./calls.js";

const x = new FloatResult();

/** One message at `at`. It returns the values and the end, or throws the error's code and place. */
function modelMessage(text, start, reads, { maxLength, maxCount }) {
  let [at, counted] = [start, 0];
  const fail = (code) => {
    throw { code, offset: at };
  };
  const cap = () => start + maxLength + counted;
  const pass = (length) => {
    if (at + length > cap()) fail(ErrRange);
    at += length;
    return text.slice(at - length, at);
  };
  /** What a number may look at, and whether that ends only by the limit. */
  const visible = () => [text.slice(at, cap() + 1), text.length > cap()];
  const MODEL = {
    byte: () => (at < text.length ? pass(1).charCodeAt(0) : fail(ErrSyntax)),
    peek: () => (at < text.length ? text.charCodeAt(at) : fail(ErrSyntax)),
    skip(literal) {
      const wanted = typeof literal === "string" ? literal : String.fromCharCode(literal);
      return text.startsWith(wanted, at) && pass(wanted.length) === wanted;
    },
    expect: (literal) => MODEL.skip(literal) || fail(ErrSyntax),
    crlf: () => MODEL.expect("\r\n"),
    int(maxDigits = 1000) {
      const [rest, isCapped] = visible();
      const [all, digits] = new RegExp(`^-?(\\d{0,${maxDigits}})`).exec(rest);
      if (BigInt(digits) >= 2n ** 53n || (isCapped && all === rest && digits.length < maxDigits))
        fail(ErrRange);
      return digits === "" ? fail(ErrSyntax) : Number(pass(all.length)) + 0;
    },
    float() {
      const [rest, isCapped] = visible();
      const code = scanFloat(x, bytesOf(rest), 64);
      if (x.hitEnd && isCapped) fail(ErrRange);
      return code === Ok ? Number(pass(x.end)) : fail(code);
    },
    until(stops) {
      const all = typeof stops === "string" ? stops : String.fromCharCode(stops);
      const length = [...text.slice(at)].findIndex((character) => all.includes(character));
      return length >= 0 ? pass(length) : fail(text.length > cap() ? ErrRange : ErrSyntax);
    },
    take(count) {
      if (counted + count > maxCount) fail(ErrRange);
      if (at + count > text.length) fail(ErrSyntax);
      counted += count;
      return pass(count);
    },
  };
  const values = reads.map(([name, argument]) => MODEL[name](argument));
  return at === start ? fail(ErrSyntax) : { values, end: at };
}

function model(text, grammar, limits) {
  const messages = [];
  try {
    for (let at = 0; at < text.length; ) {
      const { values, end } = modelMessage(text, at, grammar[messages.length % grammar.length], limits);
      messages.push(values);
      at = end;
    }
    return { messages, code: Ok, offset: text.length };
  } catch (error) {
    if (error instanceof Error) throw error;
    return { messages, ...error };
  }
}

function read(reader, [name, argument]) {
  if (name === "float")
    return reader.accept(scanFloat(x, reader.bytes, 64, reader.pos, reader.limit), x) && x.value;
  const value = reader[name](argument);
  return name === "until" || name === "take" ? textOf(reader.bytes.slice(reader.start, reader.end)) : value;
}

/** A chunk may come at any time, even within a message. It is overwritten as soon as that is allowed. */
function run(random, chunks, grammar, limits) {
  const [reader, messages, queue] = [new ByteReader(limits), [], chunks.map(bytesOf)];
  const eagerness = random.pick([0, 0, 0.05, 0.5]);
  let [latest, isFinished] = [[], false];
  function feed() {
    isFinished = queue.length === 0;
    if (isFinished) return reader.finish();
    same(reader.push(queue[0]), Ok);
    latest.fill(0x21);
    latest = queue.shift();
  }
  const sometimesFeed = () => random.chance(eagerness) && feed();
  while (!isFinished) {
    feed();
    for (sometimesFeed(); reader.next(); sometimesFeed()) {
      const values = grammar[messages.length % grammar.length].map((one) => {
        sometimesFeed();
        return read(reader, one);
      });
      if (reader.ok && reader.offset > (messages.at(-1)?.end ?? 0))
        messages.push({ values, end: reader.offset });
    }
    latest.fill(0x21);
  }
  return { messages: messages.map(({ values }) => values), code: reader.code, offset: reader.offset };
}

/** Each gives a read, and a text that it mostly takes. */
const READS = [
  (r) => [["byte"], r.text(1, "a\0\xff")],
  () => [["peek"], ""],
  () => [["crlf"], "\r\n"],
  (r) => [["expect", r.pick([0x3b, ";"])], ";"],
  () => [["expect", "GET "], "GET "],
  (r) => [["skip", r.pick(["ab", "a", 0x61, 0xff, ""])], r.pick(["ab", "a", "\xff", ""])],
  (r) => [
    ["int", r.pick([undefined, undefined, 3, 15])],
    r.pick(["", "", "-"]) + r.text(r.int(1, r.pick([4, 17])), "0019"),
  ],
  (r) => [["float"], r.pick(["1.5", "-2e10", "7", "1e", "0.30000000000000004"])],
  (r) => [["until", r.pick([0x2c, ",", ", "])], `${r.text(r.int(0, r.pick([5, 300])), "xy\xe9")},`],
  (r) => ((count) => [["take", count], r.text(count, "z,\r\n")])(r.int(0, r.pick([5, 400]))),
];

export function checkReader(random) {
  const parts = Array.from({ length: random.int(1, 8) }, () =>
    Array.from({ length: random.int(1, 4) }, () => random.pick(READS)(random)).flatMap((part) => {
      const [[name]] = part;
      if (name === "until") return [part, [["byte"], ""]];
      return (name === "int" || name === "float") && random.chance(0.9)
        ? [part, [["skip", "|"], "|"]]
        : [part];
    }),
  );
  const grammar = parts.map((message) => message.map(([one]) => one));
  let text = parts
    .flatMap((message) => message.map(([, piece]) => piece))
    .join("")
    .repeat(random.int(1, 3));
  const at = random.int(0, text.length);
  if (random.chance(0.3)) text = text.slice(0, at) + random.pick(["", "?", text.slice(at + 1)]);
  const limits = {
    maxLength: random.pick([random.int(0, 30), random.int(0, 400), 2 ** 16]),
    maxCount: random.pick([random.int(0, 400), 2 ** 24]),
  };
  const expected = model(text, grammar, limits);
  for (const most of [1, 7, 200, 5000]) {
    const chunks = [];
    for (let pos = 0; pos < text.length; pos += chunks.at(-1).length)
      chunks.push(text.slice(pos, pos + random.int(0, most)));
    same(run(random, chunks, grammar, limits), expected, { chunks, grammar, limits });
  }
}
