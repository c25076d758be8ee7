// The settings that the kernel is given for containers' logs. Both sides compile this file.

/** The slots of a container's log. */
export const enum Container {
  Time,
  Stream,
  Message,
}

export const enum Stream {
  Out,
  Err,
  Other,
}
