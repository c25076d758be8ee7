// Kubernetes' container logs: TIME (stdout | stderr) TAG[:TAG…] MESSAGE, where the first tag of a fragment is P.

import { Ascii, asciiBytes, isDigit } from "../../../../ascii.js";
import { startsWith } from "../../../bytes.js";
import { Container } from "../../../kernel/settings/containers.js";
import { GrammarKind } from "../../../kernel/settings/grammar.js";
import { Row } from "../../spans.js";
import { scanLogTime } from "../../time/spellings.js";
import type { Misfit } from "../grammar.js";
import { CONTAINER_FIELDS, type Wrapper } from "./wrapper.js";

const STDOUT = /* @__PURE__ */ asciiBytes("stdout ");
const STDERR = /* @__PURE__ */ asciiBytes("stderr ");
const EXPECTED = [
  "its time, which should be RFC 3339",
  "its stream, which should be stdout or stderr",
  "its tags, which should start with F or P",
];

function findSpace(bytes: Uint8Array, start: number, end: number): number {
  let i = start;
  while (i < end && bytes[i] !== Ascii.Space) i++;
  return i;
}

export class CriWrapper implements Wrapper {
  readonly kind = GrammarKind.Cri;
  readonly hasEscapes = false;
  readonly row = new Row(CONTAINER_FIELDS.length);
  isFragment = false;
  private failed = Container.Time;

  read(bytes: Uint8Array, start: number, end: number): boolean {
    const { row } = this;
    const timeEnd = findSpace(bytes, start, end);
    this.failed = Container.Time;
    if (!isDigit(bytes[start]) || scanLogTime(bytes, start, timeEnd) !== timeEnd) return false;
    this.failed = Container.Stream;
    if (!startsWith(bytes, timeEnd + 1, end, STDOUT) && !startsWith(bytes, timeEnd + 1, end, STDERR))
      return false;
    this.failed = Container.Message;
    const tags = timeEnd + 1 + STDOUT.length;
    // An editor may have taken the space before an empty message, and put a CR there.
    const tagsEnd = findSpace(bytes, tags, bytes[end - 1] === Ascii.Return ? end - 1 : end);
    const isOneLetter = tagsEnd === tags + 1 || (tagsEnd > tags + 1 && bytes[tags + 1] === Ascii.Colon);
    this.isFragment = bytes[tags] === Ascii.UpperP;
    if (!isOneLetter || !(this.isFragment || bytes[tags] === Ascii.UpperF)) return false;
    row.begin(bytes);
    row.set(Container.Time, start, timeEnd);
    row.set(Container.Stream, timeEnd + 1, tags - 1);
    row.set(Container.Message, Math.min(tagsEnd + 1, end), end);
    return true;
  }

  explain(): Misfit {
    return { cause: `does not fit the format "cri" at ${EXPECTED[this.failed]}.` };
  }
}
