/** Receives the outcome of a list parser. Make one and reuse it. */
export class ListResult {
  /** How many values were stored. After an error, this is the index of the field that failed. */
  count = 0;
  /** The end of the range. After an error, where the field that failed starts, after any blanks. */
  end = 0;
}
