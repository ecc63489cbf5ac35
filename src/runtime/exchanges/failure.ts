const failures = new WeakSet<object>();

/** A check that does not hold. Only these are retried by polling and expected by `@xfail`. */
export function fail(message: string): never {
  const { AssertionError } = require("chai") as typeof import("chai");
  // Without this, Cucumber would print a second diff of its own.
  const error = new AssertionError(message, { showDiff: false });
  failures.add(error);
  throw error;
}

/** Not an assertion in a session or a factory, which is a fault of the set-up. */
export function isFailedCheck(error: unknown): error is Error {
  return failures.has(error as object);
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
