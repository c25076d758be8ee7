/** What `files` of `byteconv/node` returns. */
export interface FileSource {
  /** The files, in their order. */
  readonly paths: readonly string[];
}
