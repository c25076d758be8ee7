/** What a parser returns. A formatter that fails returns the negated code. */
export enum ErrorCode {
  Ok = 0,
  ErrRange = 1,
  ErrSyntax = 2,
  ErrBase = 3,
  ErrBitSize = 4,
}

/** The conversion succeeded. */
export const Ok = ErrorCode.Ok;
/** The value does not fit its type, or the output does not fit its buffer. */
export const ErrRange = ErrorCode.ErrRange;
/** The input is not a value of the type asked for, or the range is not within the bytes. */
export const ErrSyntax = ErrorCode.ErrSyntax;
/** The base is not supported. */
export const ErrBase = ErrorCode.ErrBase;
/** The bit size or the scale is not supported. */
export const ErrBitSize = ErrorCode.ErrBitSize;

/** Go's text for an error, such as `"invalid syntax"`. It is `"ok"` for `Ok`. It also takes a formatter's negative code. */
export function errorMessage(code: ErrorCode | number): string {
  switch (typeof code === "number" ? Math.abs(code) : code) {
    case ErrorCode.Ok:
      return "ok";
    case ErrorCode.ErrRange:
      return "value out of range";
    case ErrorCode.ErrSyntax:
      return "invalid syntax";
    case ErrorCode.ErrBase:
      return "invalid base";
    case ErrorCode.ErrBitSize:
      return "invalid bit size";
    default:
      return "unknown error";
  }
}
