import { asciiBytes } from "../ascii.js";
import { isIndex } from "../range.js";
import { appendWord, positionError } from "./bytes.js";

const TRUE = /* @__PURE__ */ asciiBytes("true");
const FALSE = /* @__PURE__ */ asciiBytes("false");

/**
 * Go's `AppendBool`: writes `true` or `false` at `pos`.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendBool(dst: Uint8Array, pos: number, value: boolean): number {
  return isIndex(pos) ? appendWord(dst, pos, value ? TRUE : FALSE, true) : positionError(pos);
}
