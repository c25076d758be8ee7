/** A seeded generator (Doty-Humphrey's sfc32), with the draws that the tests need. */
export class Random {
  constructor(seed) {
    this.state = Int32Array.of(0x9e3779b9, seed / 2 ** 32, seed, 1);
    for (let i = 0; i < 12; i++) this.uint32();
  }

  uint32() {
    const s = this.state;
    const result = (s[0] + s[1] + s[3]++) | 0;
    s[0] = s[1] ^ (s[1] >>> 9);
    s[1] = s[2] + (s[2] << 3);
    s[2] = ((s[2] << 21) | (s[2] >>> 11)) + result;
    return result >>> 0;
  }

  /** A double from 0 up to 1, with 53 random bits. */
  unit() {
    return ((this.uint32() >>> 11) * 2 ** 32 + this.uint32()) / 2 ** 53;
  }

  /** An integer from `min` to `max`, both included. */
  int(min, max) {
    return min + Math.floor((this.uint32() / 2 ** 32) * (max - min + 1));
  }

  chance(probability) {
    return this.uint32() < probability * 2 ** 32;
  }

  pick(items) {
    return items[this.int(0, items.length - 1)];
  }

  /** A bigint of up to 64 random bits. */
  bits(count) {
    return BigInt.asUintN(count, (BigInt(this.uint32()) << 32n) | BigInt(this.uint32()));
  }

  text(length, characters = "0123456789") {
    let text = "";
    while (text.length < length) text += this.pick(characters);
    return text;
  }
}
