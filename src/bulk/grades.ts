// Copying a range between typed arrays takes a view of it, and making a view allocates. So views are made once, in
// grades of size, and a copy is rounded up to the next. A grade is a float with a three-bit fraction: the sizes
// are 0 to 15, then 16, 18 … 30, then 32, 36 … 60, and so on. Rounding up adds at most an eighth.

const FRACTION_BITS = 3;
const PER_DOUBLING = 1 << FRACTION_BITS;

/** The least grade that holds `size` bytes. */
export function gradeOf(size: number): number {
  const shift = Math.max(31 - FRACTION_BITS - Math.clz32(size), 0);
  return (shift << FRACTION_BITS) + ((size + (1 << shift) - 1) >> shift);
}

export function sizeOfGrade(grade: number): number {
  const shift = Math.max((grade >> FRACTION_BITS) - 1, 0);
  return (grade - shift * PER_DOUBLING) << shift;
}
