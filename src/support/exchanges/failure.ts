/** A check that does not hold. Only these are retried by polling and expected by `@xfail`. */
export function fail(message: string): never {
  const { AssertionError } = require("chai") as typeof import("chai");
  // Without this, Cucumber would print a second diff of its own.
  throw new AssertionError(message, { showDiff: false });
}

export function isFailedCheck(error: unknown): error is Error {
  return error instanceof Error && error.name === "AssertionError";
}

/** The message of the check, if it fails. */
export function failureOf(check: () => void): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (isFailedCheck(error)) return error.message;
    throw error;
  }
}
