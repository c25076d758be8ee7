// Integers, floats, exact decimals and bools, in the table's notation.

import { Ascii, isDigit, isSign } from "../../../ascii.js";
import { ErrorCode } from "../../../errors.js";
import { parseFixed } from "../../../index.js";
import { isScale } from "../../../math/magnitude.js";
import { isFloat, isSigned, sizeOf, Type } from "../../arrays.js";
import { Stride } from "../../kernel/memory.js";
import type { Kernel } from "../../simd.js";
import { type Explanation, MISSING_ADVICE } from "../../table/problem.js";
import { int, readValue } from "../../values.js";
import { check, checkFlag } from "../checks.js";
import { AMBIGUOUS, hasValue, type Spec, type Verdict } from "./column.js";
import type { Converter } from "./converter.js";
import { decimal, Rest } from "./decimal.js";
import { changeOf, endsInZero, inferredChangeOf, VERSION, VERSION_NAME } from "./exact.js";
import type { Notation } from "./notation.js";

export class NumberConverter implements Converter {
  readonly isChecked: boolean;
  private readonly isInferred: boolean;
  private readonly name: string;
  /** -1 for any column but a `fixed` one. */
  private readonly scale: number = -1;
  private readonly rounds: boolean = false;
  /** Inference takes a version for a number only if that keeps all its digits. */
  readonly isPlainOnly: boolean;
  /** Why `exact` refused the last cell. */
  private change: Explanation | undefined;

  constructor(
    readonly type: Type,
    key: string,
    spec: Spec,
    private readonly notation: Notation,
  ) {
    this.name = spec.type;
    this.isChecked = notation.isExact && type !== Type.Bool && spec.exact !== false;
    this.isInferred = spec.evidence !== undefined;
    this.isPlainOnly = this.isInferred && VERSION_NAME.test(key);
    if (spec.type !== "fixed") return;
    check(isScale(spec.scale as number), `columns.${key}.scale`, "an integer from 0 to 18");
    this.scale = spec.scale as number;
    this.rounds = checkFlag(spec.round, `columns.${key}.round`);
  }

  read(bytes: Uint8Array, start: number, end: number): Verdict {
    const { notation } = this;
    this.change = undefined;
    if (this.type === Type.Bool) return readValue(Type.Bool, bytes, start, end);
    if (notation.isPlain) {
      const verdict = this.readExact(bytes, start, end);
      if (verdict !== ErrorCode.ErrSyntax) return verdict;
    }
    const length = notation.makePlain(bytes, start, end);
    return length < 0 ? ErrorCode.ErrSyntax : this.readExact(notation.plain, 0, length);
  }

  findUnsure(kernel: Kernel, cells: number, count: number): number {
    return kernel.run.findUnsure(cells, count, isFloat(this.type), this.notation.decimal, this.isInferred);
  }

  convert(kernel: Kernel, cells: number, count: number): number {
    const { decimal: point } = this.notation;
    return this.scale < 0
      ? kernel.convert(this.type, cells, Stride.Pairs, count, point, this.notation.warnsOfPoints())
      : kernel.run.convertFixed(cells, count, this.scale, point, this.rounds);
  }

  explain(verdict: Verdict, text: string): Explanation {
    const { name, scale, type } = this;
    if (this.change) return this.change;
    if (verdict === AMBIGUOUS) {
      const advice =
        'Set the option thousands to "." and decimal to "," if its point groups digits, or decimal to "." if not.';
      return [
        `is read as ${text.slice(0, -4)}, but could be a thousand times that`,
        { text: advice, fix: { decimal: ",", thousands: "." } },
      ];
    }
    if (verdict === ErrorCode.ErrRange) {
      if (scale < 0) return [`is out of range for ${name}`, ""];
      return [
        `is out of range, or has more than ${scale} decimal places`,
        "Check the column's scale, or set its option round to true.",
      ];
    }
    const invalid = `is not a valid ${name}`;
    if (type === Type.Bool)
      return [`${invalid}: use 1, t, true, 0, f and false`, "See also the option missing."];
    const point = String.fromCharCode(this.notation.decimal);
    const isNumeric = /^[+\u2212-]?[\d.,'’\s]*\d(e[+\u2212-]?\d+)?$/i.test(text);
    const marks = text.replace(/[\de+\u2212-]/gi, "");
    if (isNumeric && (marks === point || marks === "") && scale < 0 && !isFloat(type)) {
      const grouping = /^\D?\d{1,3}\D\d{3}$/.test(text)
        ? `, or set the option thousands if "${point}" groups its digits`
        : "";
      return [`${invalid}: it has a fraction`, `Read it as float64 or fixed${grouping}.`];
    }
    if (isNumeric && marks !== "" && marks !== point) {
      const group = this.notation.thousands === undefined ? "none" : `"${this.notation.thousands}"`;
      return [
        `${invalid} with the decimal mark "${point}" and the group mark ${group}`,
        "Set the option decimal or thousands to say what its separators mean.",
      ];
    }
    if (/\d[,;|\t]/.test(text)) return [invalid, "If it is several fields, set the option delimiter."];
    if (/^[^#]*\p{Nd}/u.test(text))
      return [invalid, "A number has ASCII digits and an optional sign, with no unit or other text."];
    return [invalid, MISSING_ADVICE];
  }

  private readExact(bytes: Uint8Array, start: number, end: number): Verdict {
    const verdict = this.readPlain(bytes, start, end);
    if (!this.isChecked || !hasValue(verdict)) return verdict;
    const isAskedFor = !this.isInferred && this.notation.reporter.audit !== undefined;
    this.change = changeOf(bytes, start, end, isFloat(this.type), isAskedFor);
    if (this.isPlainOnly && endsInZero(bytes, start, end)) this.change ??= VERSION;
    if (this.isInferred) this.change ??= inferredChangeOf(bytes, start, end, isFloat(this.type));
    return this.change ? ErrorCode.ErrSyntax : verdict;
  }

  private readPlain(bytes: Uint8Array, start: number, end: number): Verdict {
    const { scale, type } = this;
    const code = scale < 0 ? readValue(type, bytes, start, end) : parseFixed(int, bytes, scale, start, end);
    if (code === ErrorCode.Ok || isFloat(type)) return code;

    // Spreadsheets write 12 as `12.0`, and R writes 100000 as `1e+05`.
    if (!decimal.read(bytes, start, end)) return ErrorCode.ErrSyntax;
    const places = Math.max(scale, 0);
    if (!this.rounds && decimal.restAfter(places) !== Rest.Nothing)
      return scale < 0 ? ErrorCode.ErrSyntax : ErrorCode.ErrRange;
    const exact = decimal.toInteger(places, this.rounds, isSigned(type), 8 * sizeOf(type));
    return exact === ErrorCode.Ok &&
      scale < 0 &&
      this.notation.warnsOfPoints() &&
      mayBeThousands(bytes, start, end)
      ? AMBIGUOUS
      : exact;
  }
}

/** For a whole number: whether it is one to three digits, the first not zero, and then `.000`. */
function mayBeThousands(bytes: Uint8Array, start: number, end: number): boolean {
  const first = isSign(bytes[start]) ? start + 1 : start;
  const dot = end - 4;
  return (
    dot > first &&
    dot - first <= 3 &&
    bytes[first] !== Ascii.Zero &&
    bytes[dot] === Ascii.Point &&
    bytes[dot + 1] === Ascii.Zero &&
    isDigit(bytes[dot + 2])
  );
}
