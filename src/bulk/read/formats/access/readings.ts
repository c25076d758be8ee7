// The ways to read a format. It has two if only its lines can show whose its outer quotes are.

import { encodeUtf8 } from "../../../../utf8.js";
import { Access, AccessWord } from "../../../kernel/settings/access.js";
import { Warning } from "../../reporter.js";
import type { Settings } from "../settings.js";
import { compileFields } from "./compile.js";
import type { CellRange } from "./locate.js";
import { type Segment, segmentsOf, unclearFields, unsafeFields } from "./segments.js";
import type { AccessFormat } from "./variables.js";

export interface CompiledFormat {
  readonly segments: readonly Segment[];
  readonly settings: Settings;
}

/** The reading without the quotes, and the text that would end a line that has them. */
export interface Unquoted extends CompiledFormat {
  readonly closing: Uint8Array;
}

/** The other reading must have the same fields, so that every column keeps its place. */
export function unquotedOf(
  format: AccessFormat,
  quoted: readonly Segment[],
  places: readonly CellRange[],
): Unquoted | undefined {
  const segments = segmentsOf(format.unquoted ?? []);
  const isAlike =
    segments.length === quoted.length &&
    segments.every(({ text, literal }, n) => text === quoted[n].text && !/[\r\n]/.test(literal));
  if (!isAlike) return undefined;
  const [, settings] = compileFields(format, segments, places);
  // The kernel leaves a line that starts with the quote to the plain path.
  settings.words[Access.Fields + AccessWord.UnsupportedByte] = encodeUtf8(quoted[0].literal)[0];
  return { segments, settings, closing: encodeUtf8(quoted[quoted.length - 1].literal) };
}

/** Why lines in this format may be split wrongly. */
export function warningsOf(segments: readonly Segment[]): [kind: Warning, message: string][] {
  const warnings: [Warning, string][] = [];
  const unsafe = unsafeFields(segments).join(" and ");
  if (unsafe) {
    warnings.push([
      Warning.UnquotedField,
      `The option format leaves ${unsafe} unquoted, so a client could move the fields after it. Quote it in the server's format.`,
    ]);
  }
  const unclear = unclearFields(segments).join(" and ");
  if (unclear) {
    warnings.push([
      Warning.UnclearEnd,
      `The option format has ${unclear} before a separator that its value may contain, which would move the fields after it. Quote it in the server's format.`,
    ]);
  }
  return warnings;
}
