// Every field needs its initialiser: one that starts as undefined allocates on each store of a double.

/** Receives an integer of up to 64 bits. Make one and reuse it. */
export class IntResult {
  /** The integer is exactly `hi * 2**32 + lo`. `hi` is negative only for a negative integer. */
  hi = 0;
  /** The low half, from 0 to 2**32 - 1. */
  lo = 0;
  /** The double nearest to the integer, never -0. */
  value = 0;
  /** After a scan: the index after the number, or `start` when there is none. */
  end = 0;
  /** After a scan: whether more bytes after the range could change the result. */
  hitEnd = false;

  /** Whether `value` is a safe integer, and so exact. */
  get isSafe(): boolean {
    return Math.abs(this.value) < 2 ** 53;
  }

  /** The exact integer. This allocates, as any `bigint` does. */
  toBigInt(): bigint {
    return (BigInt(this.hi) << 32n) + BigInt(this.lo);
  }
}

/** Receives a float. Make one and reuse it. */
export class FloatResult {
  /** The correctly rounded value. */
  value = 0;
  /** After a scan: the index after the number, or `start` when there is none. */
  end = 0;
  /** After a scan: whether more bytes after the range could change the result. */
  hitEnd = false;
}

/** Receives a boolean. Make one and reuse it. */
export class BoolResult {
  /** False after an error. */
  value = false;
}

/** Receives a complex number. Make one and reuse it. */
export class ComplexResult {
  /** The real part. */
  real = 0;
  /** The imaginary part. */
  imag = 0;
}

/** Receives a time. Make one and reuse it. */
export class TimeResult {
  /** Since 1970 in UTC, rounded down. */
  seconds = 0;
  /** From 0 to 999,999,999. */
  nanos = 0;
  /** What `Date` takes, rounded down. */
  millis = 0;
  /** Seconds east of UTC, as written. */
  offset = 0;
  /** False if the text has no offset, and so was read as UTC. */
  hasOffset = false;
  /** After a scan: the index after the time, or `start` when there is none. */
  end = 0;
  /** After a scan: whether more bytes after the range could change the result. */
  hitEnd = false;
}

/** Receives the extent of a quoted text. Make one and reuse it. */
export class QuotedResult {
  /** The index after the closing quote, or `start` when there is none. */
  end = 0;
  /** Whether more bytes after the range could change the result. */
  hitEnd = false;
  /** False only when the bytes between the quotes are the value. */
  hasEscapes = false;
}
