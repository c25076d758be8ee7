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
  Count,
}

/** Syslog's `<PRI>` is eight times the facility, plus the severity. */
export const enum Priority {
  SeverityBits = 3,
  SeverityMask = 7,
  Max = 191,
  MaxDigits = 3,
}
