import { appendText } from "byteconv";
import { Random } from "../../tests/support/random.js";

export const title = "Writing a short string";
export const about = "Strings of ASCII letters are written one after another into a `Buffer`, as UTF-8.";
export const targets = [
  { of: "short", over: "write", label: "`Buffer.write`, on 4 characters", each: 2 },
  { of: "ours", over: "write", label: "`Buffer.write`, on longer strings" },
];

const COUNT = 50000;

export const sets = () =>
  [4, 16, 64].map((length) => ({
    name: `${length} characters`,
    length,
    kind: length === 4 ? "short" : "long",
  }));

export function load({ length }) {
  const random = new Random(1);
  // Decoding makes each string flat, as a literal is.
  const words = Array.from({ length: 1000 }, () =>
    Buffer.from(random.text(length, "abcdefghijklmnop")).toString(),
  );
  return {
    texts: Array.from({ length: COUNT }, () => random.pick(words)),
    count: COUNT,
    size: COUNT * length,
  };
}

const writing =
  (loop) =>
  ({ texts, size }) => {
    const dst = Buffer.alloc(size);
    return { run: () => loop(texts, dst), wrong: () => +(dst.toString() !== texts.join("")) };
  };

const ours = writing((texts, dst) => {
  for (let i = 0, pos = 0; i < COUNT; i++) pos = appendText(dst, pos, texts[i]);
});

const native = writing((texts, dst) => {
  for (let i = 0, pos = 0; i < COUNT; i++) pos += dst.write(texts[i], pos);
});

export const contenders = [
  { name: "byteconv", role: "short", kinds: ["short"], prepare: ours },
  { name: "appendText", role: "ours", kinds: ["long"], prepare: ours },
  { name: "Buffer.write", role: "write", prepare: native },
];
