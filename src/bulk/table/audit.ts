// The stricter checks that lossless inference and the command read with. They are not public.

/** What a record holds that its columns were not made for. The bytes last only for the call. */
export type Surprise =
  /** A cell that its type refuses. */
  | { readonly kind: "cell"; readonly key: string; readonly bytes: Uint8Array }
  /** A record or a message with a key that no column reads, or a value of a kind that its column has not had. */
  | { readonly kind: "keys"; readonly bytes: Uint8Array }
  /** A message that does not fit its format. */
  | { readonly kind: "message" }
  /** A record with a value that its format has no field for. */
  | { readonly kind: "record" }
  /** A row of a table that is narrower or wider than any before it, with the columns that it is too short for. */
  | { readonly kind: "width"; readonly absent: readonly string[] }
  /** A row of a table with a value that no column reads, at these indexes. */
  | { readonly kind: "fields"; readonly unread: readonly number[] };

export interface Audit {
  /** Whether the lines above the first entry of a multiline log are a row, which has only a message. */
  readonly keepsBanner?: boolean;
  /**
   * Comes before any problem with the record, whose reading then goes on as usual unless this throws.
   * @returns Whether the row counts as one that had a problem.
   */
  onSurprise?(surprise: Surprise): boolean | undefined;
}

/** What a column's type was inferred from. Such a column also refuses the cells that inference would have. */
export interface Evidence {
  /** In JSON: the kinds of value that it may have, as `Holds`. No text then means a missing value. */
  readonly holds?: number;
  /** Whether it has had no value, so that its first is a surprise. */
  readonly isEmpty?: boolean;
}

/** What `onSurprise` throws to have the record, and all after it, read with other options. */
export interface Reopening<Options> {
  readonly reopenWith: Options;
}
