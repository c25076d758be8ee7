// The reach of the tables of powers.

/** Below the first of these powers of ten, no integer of 64 bits gives a normal double. Printing needs the second. */
export const MIN_POWER = -327;
export const MAX_POWER = 323;
/** The last power of ten that a double holds exactly. */
export const MAX_TEN = 22;

/** log2(10) times 2^16. */
export const LOG2_TEN = 217706;
