// Four characters in one int32, with the first in the lowest byte.

export const enum Word {
  Zeros = 0x30303030,
  /** Added to a digit's value, this sets the top bit of a byte above 9. */
  AboveNine = 0x76767676,
  TopBits = 0x80808080 | 0,
}

/** The number that a word of four digit values spells. Each multiply joins neighbours. */
export function joinFour(word: number): number {
  return Math.imul((Math.imul(word, (10 << 8) + 1) >> 8) & 0xff00ff, (100 << 16) + 1) >> 16;
}
