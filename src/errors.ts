/**
 * A fault in the user's data. The message gives the file, the place, the cause and the way out, and is shown without a
 * stack trace. An error of any class not in this file is a bug in Riverline.
 */
export class InputError extends Error {
  /** The name of the class. */
  override name = "InputError";
}

/** A sound file that does not hold what was asked for. A batch skips one that it found in a folder. */
export class NoRiverError extends InputError {
  /** The name of the class. */
  override name = "NoRiverError";
}

/** A fault of the machine rather than of the data, such as a full disk. A rerun tries the input again. */
export class MachineError extends InputError {}

/** A wrong call: an unknown flag, or a value that an option cannot take. */
export class UsageError extends Error {
  /** The name of the class. */
  override name = "UsageError";
}
