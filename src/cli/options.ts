// The reader's options for a request: the inferred ones, with what the flags ask for.

import {
  ColumnError,
  type ColumnOptions,
  type ColumnSource,
  type ColumnSpec,
  inferOptions,
} from "../bulk/index.js";
import type { Guess } from "../bulk/infer/guess.js";
import { NAMED_LOGS } from "../bulk/infer/known-logs.js";
import { Holds } from "../bulk/kernel/settings/keyed.js";
import type { Spec } from "../bulk/read/columns/column.js";
import { entriesInOrder, withOrder } from "../bulk/table/order.js";
import { EMPTY_INPUT } from "../bulk/table/problem.js";
import type { Request } from "./arguments.js";
import { type Kind, UsageError } from "./arguments.js";

/** How long a live pipe may add to the sample, and then how long its rows may wait. */
export const LIVE_MILLIS = 400;
const MAX_NAMES_SHOWN = 40;
const REQUEST_PARTS = ["request_method", "request_uri", "server_protocol"];

export const specOf = (spec: ColumnSpec): Spec => (typeof spec === "string" ? { type: spec } : spec);

/** The name and the type in one item of `--columns`. A name may hold a colon itself. */
export function itemOf(item: string, known: ReadonlyMap<string, unknown>): [name: string, type?: string] {
  const [, name = item, type] = (!known.has(item) && /^(.+):(\w+)$/s.exec(item)) || [];
  return [name, type];
}

function choose(item: string, known: ReadonlyMap<string, ColumnSpec>): [string, ColumnSpec] {
  const [name, type] = itemOf(item, known);
  const spec = known.get(name) ?? (known.has("request") && REQUEST_PARTS.includes(name) ? "text" : undefined);
  if (!type && spec) return [name, spec];
  if (!type) {
    const names = [...known.keys()].slice(0, MAX_NAMES_SHOWN).join(", ");
    throw new UsageError(
      `The input has no column "${name}" so far. It has ${names}. If it appears later, give its type, as in --columns ${name}:text`,
    );
  }
  const { evidence, ...old } = specOf(spec ?? "text");
  const isAlike =
    old.type.replace("64", "") === type.replace("64", "") || (old.type === "date" && /^time/.test(type));
  return [name, { ...(isAlike ? old : { from: old.from, optional: old.optional }), type } as ColumnSpec];
}

export class Plan {
  /** Whether it has seen all of the input, so that its options are final. */
  isFinal: boolean;

  private constructor(
    private readonly request: Request,
    private readonly first: ColumnOptions,
    readonly guess: Guess | undefined,
  ) {
    this.isFinal = guess?.isComplete ?? true;
  }

  /** It is undefined for an empty input. */
  static async of(source: ColumnSource, request: Request, isLive: boolean): Promise<Plan | undefined> {
    let guess: Guess | undefined;
    try {
      const given = { maxDelay: isLive ? LIVE_MILLIS : undefined, ...request.given };
      const onGuess = (made: Guess) => {
        guess = made;
      };
      const first = await inferOptions(source, given, {
        lossless: true,
        onGuess,
        known: { logs: NAMED_LOGS, choice: request.known },
        keepsTypes: request.badLines === "skip",
      });
      return new Plan(request, first, guess);
    } catch (error) {
      if (error instanceof ColumnError && error.message.endsWith(EMPTY_INPUT)) return undefined;
      throw error;
    }
  }

  get hasColumnList(): boolean {
    return this.request.columns !== undefined;
  }

  async readAll(): Promise<void> {
    if (!this.isFinal) await this.guess?.readAll();
    this.isFinal = true;
  }

  /** The items of `--columns` that name no column so far. */
  unknownItems(): [name: string, type?: string][] {
    const known = new Map(this.guess?.survey.options(false).entries);
    return (this.request.columns ?? [])
      .map((item) => itemOf(item, known))
      .filter(
        ([name]) =>
          !known.has(name) &&
          !REQUEST_PARTS.includes(name) &&
          !Object.hasOwn(this.request.given.columns ?? {}, name),
      );
  }

  /** @param kind What they will be converted to. With none, they are for a description. */
  options(kind?: Kind): ColumnOptions {
    const { guess, request } = this;
    const options = guess?.options(kind !== undefined) ?? this.first;
    const known = new Map(entriesInOrder(options.columns));
    const entries = (request.columns?.map((item) => choose(item, known)) ?? [...known]).map(
      ([key, spec]): [string, ColumnSpec] => {
        const changes = { ...this.zoneOf(key, specOf(spec)), ...(kind && this.typeFor(kind, specOf(spec))) };
        return [
          key,
          Object.keys(changes).length > 0 ? ({ ...specOf(spec), ...changes } as ColumnSpec) : spec,
        ];
      },
    );
    let name = "bad_line";
    for (let n = 2; entries.some(([key]) => key === name); n++) name = `bad_line_${n}`;
    if (kind && request.badLines === "keep") entries.push([name, "rejected"]);
    return { ...options, columns: withOrder(entries) };
  }

  /** Whether a column's times say nothing of their zone, and it has been given none. */
  isReadAsUtc(key: string, { type, zone, unit }: Spec): boolean {
    return (
      /^time/.test(type) && zone === undefined && unit === undefined && !this.guess?.survey.hasOffset(key)
    );
  }

  private zoneOf(key: string, spec: Spec): Partial<Spec> {
    return this.isReadAsUtc(key, spec) && this.request.zone !== undefined ? { zone: this.request.zone } : {};
  }

  /** A later part of the input may have any number of values, and only JSON Lines can tell their kinds apart. */
  private typeFor(kind: Kind, { type, evidence }: Spec): Partial<Spec> {
    if (!evidence) return {};
    if (type !== "category" && (kind === "jsonl" || (type !== "text" && type !== "json"))) return {};
    const takesAny = kind !== "jsonl" && evidence.holds !== undefined && !evidence.isEmpty;
    return {
      type: "text",
      ...(takesAny && { evidence: { holds: (evidence.holds as Holds) | ~Holds.Object } }),
    };
  }
}
