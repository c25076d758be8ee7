// Adds the steps of a record that the walk has found valid and ordinary. json-templates.ts says what they are.

import { Ascii } from "../../../ascii";
import { Address, Size } from "../memory";
import { Keyed, Node } from "../settings/keyed";
import { findStringStop } from "./json-strings";
import { Action, FIRST_STATE, findClosingFrom, Step, skipBare } from "./json-templates";
import { findChild, NOT_WANTED } from "./keys";
import { equals } from "./search";
import { setting } from "./tokenizer";

/** A state's steps are tried in turn, so more than these would cost more than the walk. */
const MAX_SIBLINGS = 16;
const NO_SLOT = -1;

/** What is kept of each open object or array, at `Address.Work`. */
const enum Frame {
  Node = 0,
  /** The step that opened it, if it is an array that loops. */
  Loop = 4,
  /** The index of its next element, or -1 in an object. */
  Index = 8,
  Size = 12,
}

/** Where the next step goes. */
let stepsEnd = 0;
/** The state that the record has come to, or 0 once it cannot be learnt, and the start of the text that no step has yet. */
let state = 0;
let textStart = 0;

export function forgetSteps(): void {
  store<i32>(FIRST_STATE, 0);
  stepsEnd = FIRST_STATE + 4;
}

/**
 * Takes the step whose text ends at `end`, and makes it if it is new.
 * @param target A state of an array, or 0 for the step's own.
 */
function takeStep(end: i32, action: Action, slot: i32, target: i32): i32 {
  const length = end - textStart;
  let link = state;
  let step = load<i32>(link);
  let siblings = 0;
  while (
    step &&
    !(
      load<i32>(step, Step.Length) === length &&
      load<i32>(step, Step.Action) === action &&
      equals(step + Step.Text, textStart, length)
    )
  ) {
    link = step + Step.Sibling;
    step = load<i32>(link);
    siblings++;
  }
  if (!step) {
    const isFull = stepsEnd + Step.Text + length > Address.Templates + Size.Templates;
    if (isFull) forgetSteps();
    if (isFull || siblings === MAX_SIBLINGS) {
      state = 0;
      return 0;
    }
    step = stepsEnd;
    stepsEnd = (step + Step.Text + length + 3) & ~3;
    memory.fill(step, 0, Step.Text);
    memory.copy(step + Step.Text, textStart, length);
    store<i32>(step, length, Step.Length);
    store<i32>(step, action, Step.Action);
    store<i32>(step, slot, Step.Slot);
    store<i32>(step, target ? target : step + Step.Next, Step.Target);
    store<i32>(link, step);
  }
  state = load<i32>(step, Step.Target);
  textStart = end;
  return step;
}

function slotOf(node: i32): i32 {
  return node ? setting(node + Node.Slot) : NO_SLOT;
}

/** Where a value in this object or array leads: back into the loop, or else on. */
function targetIn(frame: i32): i32 {
  const loop = load<i32>(frame, Frame.Loop);
  return loop ? loop + Step.Between : 0;
}

export function learnSteps(start: i32): void {
  const outermost: i32 = Address.Work;
  let frame = outermost;
  memory.fill(frame, 0, Frame.Size);
  // The node of the next value, and whether a string would be a key.
  let node: i32 = Keyed.Root;
  let expectsKey = false;
  state = FIRST_STATE;
  textStart = start;
  for (let at = start; state; ) {
    const lead: i32 = load<u8>(at);
    const parent = load<i32>(frame, Frame.Node);
    const loop = load<i32>(frame, Frame.Loop);
    const index = load<i32>(frame, Frame.Index);
    if (lead <= Ascii.Space || lead === Ascii.Colon) {
      at++;
    } else if (lead === Ascii.Comma) {
      at++;
      expectsKey = index < 0;
      if (loop) takeStep(at, Action.Close, NO_SLOT, loop + Step.Element);
      if (expectsKey) continue;
      store<i32>(frame, index + 1, Frame.Index);
      node = parent ? findChild(parent, at, ~(index + 1)) : NOT_WANTED;
    } else if ((lead | Ascii.LowerBit) === Ascii.CloseBrace) {
      at++;
      frame -= Frame.Size;
      expectsKey = false;
      if (frame === outermost) {
        takeStep(at, Action.End, NO_SLOT, 0);
        return;
      }
      const outer = targetIn(frame);
      if (loop || outer || slotOf(parent) >= 0)
        takeStep(at, Action.Close, slotOf(parent), outer || !loop ? outer : loop + Step.After);
    } else if ((lead | Ascii.LowerBit) === Ascii.OpenBrace) {
      at++;
      expectsKey = lead === Ascii.OpenBrace;
      const loops = !expectsKey && frame !== outermost && (!node || setting(node + Node.Lengths) === 0);
      const step = loops || slotOf(node) >= 0 ? takeStep(at, Action.Open, slotOf(node), 0) : 0;
      frame += Frame.Size;
      store<i32>(frame, node, Frame.Node);
      store<i32>(frame, loops ? step : 0, Frame.Loop);
      store<i32>(frame, -i32(expectsKey), Frame.Index);
      if (!expectsKey) node = node ? findChild(node, at, ~0) : NOT_WANTED;
    } else if (expectsKey) {
      const key = at + 1;
      const stop = findStringStop(key);
      // A key with an escape is rare, and could be a wanted one.
      if (parent && load<u8>(stop) !== Ascii.Quote) return;
      node = parent ? findChild(parent, key, stop - key) : NOT_WANTED;
      at = findClosingFrom(stop) + 1;
      expectsKey = false;
    } else {
      // Another value than this null might be one to warn of.
      const isUnreadNull = lead === Ascii.LowerN && slotOf(node) < 0 && setting(Keyed.WarnsOfUnread) !== 0;
      takeStep(at, isUnreadNull ? Action.Null : Action.Scalar, slotOf(node), targetIn(frame));
      at = lead === Ascii.Quote ? findClosingFrom(findStringStop(at + 1)) + 1 : skipBare(at);
      textStart = at;
    }
  }
}
