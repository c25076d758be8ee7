/**
 * An internal option of `files`, for a caller that reads a source more than once. With `true`, a file that has been
 * read to its end ends at the same byte in every later reading, and must still hold what it held.
 */
export const SAME_ENDS: unique symbol = /* @__PURE__ */ Symbol.for("byteconv.sameEnds");
