// What reading and writing `SqlTime` share.

import { asciiBytes } from "../ascii.js";

export const enum SqlYear {
  MinDigits = 4,
  MaxDigits = 6,
  Max = 999999,
}

export const INFINITY = /* @__PURE__ */ asciiBytes("infinity");
export const BC = /* @__PURE__ */ asciiBytes(" BC");
