import { asciiBytes } from "../ascii.js";

/** Common abbreviations of zones. Each has three or four letters and ends in T, K or B, which the kernel relies on. */
export const COMMON_ZONES = /* @__PURE__ */ (() =>
  `EST EDT CST CDT MST MDT PST PDT AKST AKDT HST AST ADT NST NDT BRT CLT BST IST IDT WET WEST CET CEST EET EEST MET MEST
   MSK TRT PKT ICT WIB SGT HKT PHT JST KST AWST ACST ACDT AEST AEDT NZST NZDT WAT CAT EAT SAST`
    .split(/\s+/)
    .map(asciiBytes))();
