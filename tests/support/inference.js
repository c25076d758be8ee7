// Inference on damaged inputs, and on inputs that are shaped to make it slow or large.

import { ColumnError, inferOptions, readColumns } from "byteconv/bulk";
import { same } from "./calls.js";
import { casesIn } from "./cases.js";
import { mutate } from "./generate.js";

const INPUTS = ["tables", "faults", "text-logs"].flatMap(casesIn).map(({ input }) => input);

/** Undefined if the input is refused. Any other error is a crash. */
export const inferOrRefuse = (bytes) =>
  inferOptions(bytes).catch((error) => {
    if (!(error instanceof ColumnError)) throw error;
  });

/** Whatever it infers is plain data that the reader takes, and whose types read every cell of the sample. */
export async function checkInference(random) {
  const lines = random.pick(INPUTS).split(/(?<=\n)/);
  const text = lines
    .flatMap((line) =>
      Array.from({ length: random.pick([1, 1, 3, 30]) }, () =>
        random.pick([0, 0, 0, 1]) ? mutate(random, line) : line,
      ),
    )
    .join("");
  const options = await inferOrRefuse(Buffer.from(text));
  if (!options) return;
  same(JSON.parse(JSON.stringify(options)), options, text);
  const onProblem = ({ message }) => {
    same(/is not a valid|would lose/.test(message), false, [text, message]);
    return "skip";
  };
  await readColumns(Buffer.from(text), { ...options, onProblem, onWarning() {} }).catch((error) =>
    same(error.name, "ColumnError", [text, error.stack]),
  );
}

const linesUpTo = (size, line) => {
  let text = "";
  for (let n = 0; text.length < size; n++) text += `${line(n)}\n`;
  return text;
};

/** Each makes an input of about so many bytes. */
export const HARD_SHAPES = {
  "sparse keys in JSON": (size) => linesUpTo(size, (n) => `{"k${n % 1000}":1}`),
  "sparse keys in logfmt": (size) => linesUpTo(size, (n) => `k${n % 1000}=1`),
  "a new key on each line": (size) => linesUpTo(size, (n) => `{"a":{"k${n}":1}}`),
  "a wide header over short rows": (size) =>
    `${Array.from({ length: 1000 }, (_, n) => `c${n}`)}\n${"1\n".repeat(size / 2)}`,
  "one name many times": (size) => `${"a,".repeat(size / 4)}\n${"1,".repeat(size / 4)}\n`,
  "a cell of spaces": (size) => `a,b\n1,x${" ".repeat(size)}y\n2,z\n`,
  "a line of spaces": (size) => `[{${" ".repeat(size)}x\n2026-03-01 09:00:00${" ".repeat(size)}[\n`,
  "a long logfmt value": (size) => `a="${"x\\n".repeat(size / 3)}" b=1\n`,
  "a long number": (size) => `a,b\n1,${"7".repeat(size)}\n`,
  "quotes that never close": (size) => linesUpTo(size, () => 'a,"b" c,"d'),
  "a long array": (size) => `[${"1,".repeat(size / 2)}1]\n[1]\n`,
  "many keys on a line": (size) => `${Array.from({ length: size / 10 }, (_, n) => `k${n}=1`).join(" ")}\n`,
  "a long key over many": (size) =>
    `{"${"k".repeat(size)}":{${Array.from({ length: 900 }, (_, n) => `"k${n}":1`)}}}\n`,
  "deep JSON": (size) => linesUpTo(size, () => `${'{"a":'.repeat(900)}1${"}".repeat(900)}`),
  "an access log of brackets": (size) =>
    `a - - [01/Mar/2026:09:00:00 +0000] ${' [01/Mar/"'.repeat(size / 10)}\n`,
};

/** Eight times the input must not take thirty times as long. The best of three tries counts. */
export async function checkGrowth(name) {
  const millisFor = async (size) => {
    const bytes = Buffer.from(HARD_SHAPES[name](size));
    let best = Infinity;
    for (let n = 0; n < 3; n++) {
      const start = performance.now();
      await inferOrRefuse(bytes);
      best = Math.min(best, performance.now() - start);
    }
    return best;
  };
  const [small, large] = [await millisFor(120000), await millisFor(960000)];
  same(large < 30 * small + 100, true, [name, small, large]);
}
