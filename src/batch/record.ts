/** The file that marks a folder as one of results, and records the run that wrote it. */
export const RECORD_FILE = "riverline-run.json";
