import type { PathPattern } from "../../template/diff/groups";
import type { Difference } from "../../template/match/difference";
import type { Finding } from "../../template/match/explain";

/** How a value differs from its template, unmasked. `name` and `pathOf` are how messages speak of the value. */
export interface Mismatch {
  name: string;
  pathOf?(pattern: PathPattern): string;
  differences: Difference[];
  findings?: Finding[];
  /** It is from a template that `update` looks at. */
  isRevisable?: boolean;
  /** `update --loosen` would mend all of it. */
  canLoosen?: boolean;
}

/** One thing that is wrong. Its text ends the sentence "GET /x answered 200 OK, but". */
export interface Problem {
  text: string;
  mismatch?: Mismatch;
}

/** What a failed check is about: a response, a received webhook or a command. */
export interface Summarised {
  /** "GET /x answered 200 OK". */
  summary: string;
  context?: { title: string; endpoint?: string };
  appError?: Error;
}

/** A failed check as data. Its message is made from this, and nothing reads the message back. */
export interface Failure {
  code: "mismatch" | "status" | "other";
  about?: Summarised;
  problems: Problem[];
  /** The response's status, if that is what was wrong. */
  status?: number;
}

const failures = new WeakMap<object, Failure>();

/** A check that does not hold. Only these are retried by polling and expected by `@xfail`. */
export function fail(message: string, failure: Partial<Failure> = {}): never {
  const { AssertionError } = require("chai") as typeof import("chai");
  // Without this, Cucumber would print a second diff of its own.
  const error = new AssertionError(message, { showDiff: false });
  failures.set(error, { code: "other", problems: [], ...failure });
  throw error;
}

/** Fails with "GET /x answered 200 OK, but …". */
export function failFor(about: Summarised, ...given: (string | Problem)[]): never {
  const problems = given.map((problem) => (typeof problem === "string" ? { text: problem } : problem));
  const code = problems.some(({ mismatch }) => mismatch) ? "mismatch" : "other";
  return fail(paragraphsOf(about, problems).join("\n\n"), { code, about, problems });
}

export function paragraphsOf({ summary }: Summarised, problems: Problem[]): string[] {
  return problems.map(({ text }, index) => (index === 0 ? `${summary}, but ${text}` : `Also, ${text}`));
}

/** Not an assertion in a session or a factory, which is a fault of the set-up. */
export function isFailedCheck(error: unknown): error is Error {
  return failures.has(error as object);
}

export function failureIn(error: unknown): Failure | undefined {
  return failures.get(error as object);
}

/** The check's error, if it fails. */
export function errorOf(check: () => void): Error | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (isFailedCheck(error)) return error;
    throw error;
  }
}

/** What is wrong, if the check fails. */
export function problemsIn(check: () => void): Problem[] {
  const error = errorOf(check);
  const problems = failureIn(error)?.problems ?? [];
  if (error && problems.length === 0) throw error;
  return problems;
}
