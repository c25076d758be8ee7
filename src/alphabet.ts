import { Ascii, asciiBytes } from "./ascii.js";

/** What a table of digit values holds for any other byte. It is above every base. */
export const NOT_A_DIGIT = 255;
const MAX_PLAIN_BASE = 36;
const BASE_62 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/** The digits of a custom base. It goes wherever an integer base does. */
export class Alphabet {
  /** @internal The byte of each digit. */
  readonly digits: Uint8Array;
  /** @internal The digit of each byte. */
  readonly values: Uint8Array;

  /**
   * @param digits Two or more distinct ASCII characters, case-sensitive. The first is zero.
   * @throws When `digits` is anything else.
   */
  constructor(digits: string) {
    if (typeof digits !== "string") throw new TypeError("An alphabet needs its digits as a string");
    if (digits.length < 2) throw new RangeError("An alphabet needs at least two digits");
    this.values = new Uint8Array(256).fill(NOT_A_DIGIT);
    for (const [value, digit] of [...digits].entries()) {
      const byte = digit.charCodeAt(0);
      if (byte > Ascii.Last) throw new RangeError(`The alphabet's digit "${digit}" is not ASCII`);
      if (this.values[byte] !== NOT_A_DIGIT)
        throw new RangeError(`The alphabet's digit "${digit}" is repeated`);
      this.values[byte] = value;
    }
    this.digits = asciiBytes(digits);
  }

  /**
   * The alphabet of a base from 37 to 62: `0-9`, then `a-z`, then `A-Z`.
   * @throws For any other base. Pass a base up to 36 as a plain number.
   */
  static ofBase(base: number): Alphabet {
    if (!Number.isInteger(base) || base <= MAX_PLAIN_BASE || base > BASE_62.length) {
      throw new RangeError(`Alphabet.ofBase needs a base from 37 to 62, not ${base}`);
    }
    return new Alphabet(BASE_62.slice(0, base));
  }
}

function plainValues(): Uint8Array {
  const values = new Uint8Array(256).fill(NOT_A_DIGIT);
  for (let value = 0; value < MAX_PLAIN_BASE; value++) {
    const byte = value + (value > 9 ? Ascii.LowerA - 10 : Ascii.Zero);
    values[byte] = value;
    if (value > 9) values[byte ^ Ascii.LowerBit] = value;
  }
  return values;
}

/** The digit of each byte in the plain bases, where letters count in either case. */
export const PLAIN_VALUES = /* @__PURE__ */ plainValues();
/** The byte of each digit in the plain bases. */
export const PLAIN_DIGITS = /* @__PURE__ */ asciiBytes(BASE_62);

/** Whether `base` is an `Alphabet`. Not `instanceof`, which would keep the class in every bundle. */
export function isAlphabet(base: number | Alphabet): base is Alphabet {
  return typeof base === "object" && base?.values instanceof Uint8Array;
}

/** The number of digits in a base, or 0 when it is neither an alphabet nor an integer from 2 to 36. */
export function radixOf(base: number | Alphabet): number {
  if (isAlphabet(base)) return base.digits.length;
  return Number.isInteger(base) && base >= 2 && base <= MAX_PLAIN_BASE ? base : 0;
}

/** The `typeof` keeps alphabets away from the comparison, which they would turn into a generic call. @inline */
export function isDecimal(base: number | Alphabet): boolean {
  return typeof base === "number" && base === 10;
}
