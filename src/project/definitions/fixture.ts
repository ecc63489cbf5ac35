import type { SetUp } from "./set-up";

export interface Fixture {
  /** `"worker"` starts it once, for the first scenario that needs it, and stops it when the run ends. */
  scope?: "scenario" | "worker";
  /** Return `"skipped"` to skip the scenario. */
  start?(setUp: SetUp): unknown;
  /** Called whenever `start` was, even if that failed or skipped. */
  stop?(setUp: SetUp): unknown;
}

const FIXTURE_TAG = "@fixture:";

export function fixtureNamesIn(tags: readonly string[]): string[] {
  return tags.filter((tag) => tag.startsWith(FIXTURE_TAG)).map((tag) => tag.slice(FIXTURE_TAG.length));
}
