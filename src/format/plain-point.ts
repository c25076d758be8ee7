/** Each format writes no exponent while the decimal's `point` is within these. */
export const enum PlainPoint {
  JsMin = -5,
  JsMax = 21,
  GoMin = -3,
  GoShortestMax = 6,
}
