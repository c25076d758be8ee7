// The kernel knows ISO 8601 by heart, and follows the steps of one other spelling at a time. That is the one which the
// plain path met last. The steps read a part of what the plain path does, and give the same there.

import { isDigit } from "../../../ascii.js";
import { CommonLogTime } from "../../../index.js";
import { Flag, Step } from "../../../time/steps.js";
import { Address } from "../../kernel/memory.js";
import { TimeSettings } from "../../kernel/settings/time.js";
import type { Kernel } from "../../simd.js";
import { NO_TIME, packSteps, scanShape } from "./column-layout.js";
import { ASCTIME, COMPACT, DATE_PATTERNS, layoutOf, SYSLOG } from "./spellings.js";

interface Shape {
  /** What a time of this shape starts with. */
  readonly pattern: string;
  readonly packed: Uint8Array;
}

const shapes: Shape[] = [];

function listShapes(): Shape[] {
  const shape = (pattern: string, ...more: number[]) => {
    const steps = [...layoutOf(pattern).steps].map((step) =>
      step === Step.Minute || step === Step.Second ? step | Flag.Fixed : step,
    );
    return { pattern, packed: packSteps([...steps, ...more]) };
  };
  return [
    shape(SYSLOG, Step.AnyFraction),
    shape(ASCTIME, Step.AnyFraction, Step.Spaces, Step.Year),
    shape(COMPACT, Step.AnyFraction, Step.AnyZone),
    { pattern: "%d/%b/%Y:%T", packed: packSteps([...CommonLogTime.steps]) },
    ...DATE_PATTERNS.map((date) => shape(`${date} %T`, Step.AnyFraction, Step.AnyZone)),
  ];
}

const NO_STEPS = /* @__PURE__ */ new Uint8Array(2);

export class TimeShapes {
  private last: Shape | undefined;

  get packed(): Uint8Array {
    return this.last?.packed ?? NO_STEPS;
  }

  /** Notes the shape of a time that was read. */
  learn(bytes: Uint8Array, start: number, end: number): void {
    if (isIso(bytes, start, end) || (this.last && starts(this.last, bytes, start, end))) return;
    if (shapes.length === 0) shapes.push(...listShapes());
    for (let n = 0; n < shapes.length; n++) if (starts(shapes[n], bytes, start, end)) this.last = shapes[n];
  }

  /** For a tokenizer. If it `warnsOfTimeEnd`, a time before a zone's abbreviation is not ordinary. */
  load(kernel: Kernel, warnsOfTimeEnd: boolean): void {
    kernel.bytes.set(this.packed, Address.Times + TimeSettings.Steps);
    kernel.setWord(Address.Times + TimeSettings.WarnsOfTimeEnd, +warnsOfTimeEnd);
  }
}

/** Whether it starts with a year, and has two digits each for its month, day and hour. */
function isIso(bytes: Uint8Array, start: number, end: number): boolean {
  return (
    end - start > 13 &&
    isDigit(bytes[start + 3]) &&
    !isDigit(bytes[start + 4]) &&
    isDigit(bytes[start + 2]) &&
    isDigit(bytes[start + 9]) &&
    isDigit(bytes[start + 12])
  );
}

function starts({ pattern }: Shape, bytes: Uint8Array, start: number, end: number): boolean {
  return scanShape(bytes, layoutOf(pattern), start, end) !== NO_TIME;
}
