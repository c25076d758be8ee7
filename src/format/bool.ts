import { asciiBytes } from "../ascii.js";
import { appendWord, argumentError, isTarget } from "./bytes.js";

const TRUE = /* @__PURE__ */ asciiBytes("true");
const FALSE = /* @__PURE__ */ asciiBytes("false");

/**
 * Go's `AppendBool`: writes `true` or `false` at `pos`.
 * @returns The position after the last byte, or a negated `ErrorCode` with nothing written.
 */
export function appendBool(dst: Uint8Array, pos: number, value: boolean): number {
  // A column of bools holds 0 and 1.
  const given: unknown = value;
  if (!isTarget(dst, pos) || !(typeof given === "boolean" || given === 0 || given === 1))
    return argumentError(pos);
  return appendWord(dst, pos, value ? TRUE : FALSE, true);
}
