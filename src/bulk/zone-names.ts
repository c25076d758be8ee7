// The abbreviations of time zones. Each has three or four letters and ends in T, K or B, which the kernel relies on.

import { asciiBytes } from "../ascii.js";

type Offsets = Readonly<Record<string, string>>;

/** Those that have one usual meaning, by region. */
const REGIONS: readonly Offsets[] = [
  { EST: "-05:00", EDT: "-04:00", CDT: "-05:00", MST: "-07:00", MDT: "-06:00", PST: "-08:00", PDT: "-07:00" },
  {
    AKST: "-09:00",
    AKDT: "-08:00",
    HST: "-10:00",
    ADT: "-03:00",
    NST: "-03:30",
    NDT: "-02:30",
    BRT: "-03:00",
  },
  { WET: "+00:00", WEST: "+01:00", CET: "+01:00", CEST: "+02:00", EET: "+02:00", EEST: "+03:00" },
  { MET: "+01:00", MEST: "+02:00", MSK: "+03:00", TRT: "+03:00", IDT: "+03:00" },
  { WAT: "+01:00", CAT: "+02:00", SAST: "+02:00", EAT: "+03:00" },
  {
    PKT: "+05:00",
    ICT: "+07:00",
    WIB: "+07:00",
    SGT: "+08:00",
    HKT: "+08:00",
    PHT: "+08:00",
    JST: "+09:00",
    KST: "+09:00",
  },
  {
    AWST: "+08:00",
    ACST: "+09:30",
    ACDT: "+10:30",
    AEST: "+10:00",
    AEDT: "+11:00",
    NZST: "+12:00",
    NZDT: "+13:00",
  },
];
/** Those that have several meanings, each with one of them as an example. */
export const UNCLEAR_ZONES: Offsets = {
  CST: "-06:00",
  IST: "+05:30",
  BST: "+01:00",
  AST: "-04:00",
  CLT: "-04:00",
};
/** Those that are no reason to refuse a time, but do show that an access log has another format. */
export const RARE_ZONES = ["ART", "ChST", "HDT", "SST", "WIT", "WITA"];
/** A column in the kernel takes up to 32 abbreviations, so a known log does without these. */
const LESSER_ZONES = [
  "ADT",
  "NST",
  "NDT",
  "BRT",
  "MET",
  "MEST",
  "TRT",
  "IDT",
  "WAT",
  "CAT",
  "ICT",
  "SGT",
  "PHT",
];

export const COMMON_NAMES = /* @__PURE__ */ (() => [...REGIONS, UNCLEAR_ZONES].flatMap(Object.keys))();
export const COMMON_ZONES = /* @__PURE__ */ COMMON_NAMES.map(asciiBytes);

/** The option `abbreviations` for a log that has these. It has their neighbours too, since summer may come later. */
export function offsetsFor(abbreviations: readonly string[]): Record<string, string> | undefined {
  const regions = REGIONS.filter((region) => abbreviations.some((name) => Object.hasOwn(region, name)));
  return regions.length > 0 ? Object.assign({}, ...regions) : undefined;
}

/** The option `abbreviations` for a log that may come from anywhere. */
export function worldOffsets(): Record<string, string> {
  return Object.fromEntries(REGIONS.flatMap(Object.entries).filter(([name]) => !LESSER_ZONES.includes(name)));
}

export function usualOffsetOf(name: string): string | undefined {
  return UNCLEAR_ZONES[name] ?? offsetsFor([name])?.[name];
}
