// The settings that the kernel is given for syslog. Both sides compile this file.

/** The fields of syslog, with those of RFC 5424 in its order. Its words are the slot of each, or -1. */
export const enum Syslog {
  Time,
  Host,
  App,
  Pid,
  MessageId,
  Data,
  Message,
  Facility,
  Severity,
  /** No fields: the index of the severities' list of `Name`s, and the start of the facilities'. */
  Severities,
  Facilities,
}

/** A name of a facility or a severity, padded with zeros, and its bits of the priority. An empty one ends a list. */
export const enum Name {
  Head,
  Tail,
  Value,
  Size,
  MaxLength = 8,
}

/** Syslog's `<PRI>` is eight times the facility, plus the severity. */
export const enum Priority {
  SeverityBits = 3,
  SeverityMask = 7,
  Max = 191,
  MaxDigits = 3,
  /** Set in the value of a `Name` that counts only between `<` and `>`. */
  NeedsBrackets = 0x100,
}
