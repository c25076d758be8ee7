// Files that are not text, by their first bytes. No signature holds a line end, so no line waits for this.

const COMPRESSED =
  'Decompress it first, or read it with files from "byteconv/node", which decompresses one layer.';
const OTHER = "Decompress it first.";

/** For each of the first bytes, the values that it may have. Text that only starts like one of these fails at the last. */
type Signature = readonly (readonly number[])[];

const exactly = (text: string): number[][] => Array.from(text, (character) => [character.charCodeAt(0)]);
const from = (first: number, count: number): number[] => Array.from({ length: count }, (_, n) => first + n);

const KINDS: readonly (readonly [Signature, string])[] = /* @__PURE__ */ (() => [
  [exactly("\x1f\x8b\x08"), `is compressed with gzip. ${COMPRESSED}`],
  [exactly("\x28\xb5\x2f\xfd"), `is compressed with zstd. ${COMPRESSED}`],
  // A skippable frame.
  [[from(0x50, 16), ...exactly("\x2a\x4d\x18")], `is compressed with zstd. ${COMPRESSED}`],
  // After the size of its blocks comes the mark of a block, or that of the end.
  [[...exactly("BZh"), from(0x31, 9), ...exactly("1AY&SY")], `is compressed with bzip2. ${OTHER}`],
  [[...exactly("BZh"), from(0x31, 9), ...exactly("\x17rE8P\x90")], `is compressed with bzip2. ${OTHER}`],
  [exactly("\xfd7zXZ\0"), `is compressed with xz. ${OTHER}`],
  [
    [...exactly("PK"), [3, 5, 7], [4, 6, 8]],
    "is a zip archive, as an .xlsx file is too. Unpack it, or save the sheet as CSV.",
  ],
  // Thrift starts each structure with the type of its first field.
  [[...exactly("PAR1"), [0, 0x15]], "is a Parquet file. Only text can be read."],
])();

/** Whether more bytes could make these a signature. */
export function mayBeBinary(head: readonly number[]): boolean {
  return KINDS.some(
    ([signature]) => head.length < signature.length && head.every((byte, n) => signature[n].includes(byte)),
  );
}

/** What to say of an input that starts with these bytes, if it is not text. */
export function explainBinary(head: readonly number[]): string | undefined {
  const kind = KINDS.find(([signature]) => signature.every((values, n) => values.includes(head[n])));
  return kind && `The input ${kind[1]}`;
}
