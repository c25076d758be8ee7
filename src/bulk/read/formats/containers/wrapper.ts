// What a container runtime puts around each line, or around each fragment of a line that it split.

import type { GrammarKind } from "../../../kernel/settings/grammar.js";
import type { Kernel } from "../../../simd.js";
import type { Row } from "../../spans.js";
import type { Misfit } from "../grammar.js";

/** In the order of `Container`, which are also their slots. */
export const CONTAINER_FIELDS = ["time", "stream", "message"];

export interface Wrapper {
  readonly kind: GrammarKind;
  /** Whether the cells have JSON's escapes. */
  readonly hasEscapes: boolean;
  /** The cells of the last line, as they are written. The message has lost the line feed that ends a last fragment. */
  readonly row: Row;
  /** Whether more of the message is to come. */
  readonly isFragment: boolean;
  /** The key of a value in the last line that is none of the fields. It ends at 0 for none. */
  readonly unread?: { start: number; end: number };
  /** Returns whether the line fits. */
  read(bytes: Uint8Array, start: number, end: number): boolean;
  explain(bytes: Uint8Array, start: number, end: number): Misfit;
  load?(kernel: Kernel): void;
}
