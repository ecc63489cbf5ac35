import type { Pickle } from "../../contract/gherkin";
import { StepError } from "../../text/step-error";
import { within } from "../settings/deadline";
import { settings } from "../settings/settings";
import { Registry } from "./registry";
import type { SetUp } from "./set-up";

export interface Fixture {
  /** `"worker"` starts it once, for the first scenario that needs it, and stops it when the run ends. */
  scope?: "scenario" | "worker";
  /** Return `"skipped"` to skip the scenario. */
  start?(setUp: SetUp): unknown;
  /** Called whenever `start` was, even if that failed or skipped. */
  stop?(setUp: SetUp): unknown;
}

export type Stop = () => Promise<unknown>;

const FIXTURE_TAG = "@fixture:";
export const fixtures = new Registry<Fixture>("fixture", "defineFixture");

const workerStops: Stop[] = [];
const workerStarts = new Map<string, Promise<unknown>>();

export function addFixture(name: string, fixture: Fixture): void {
  const { scope = "scenario", start, stop } = fixture;
  if (!["scenario", "worker"].includes(scope) || (!start && !stop)) {
    throw new StepError(`defineFixture: "${name}" needs start or stop, and its scope is "scenario" or "worker".`);
  }
  fixtures.define(name, fixture);
}

export function fixtureNames({ tags }: Pickle): string[] {
  return tags.filter(({ name }) => name.startsWith(FIXTURE_TAG)).map(({ name }) => name.slice(FIXTURE_TAG.length));
}

export function hasFixtures(pickle: Pickle): boolean {
  return fixtureNames(pickle).length > 0;
}

/** Adds to `stops` what must be called when the scenario ends. */
export async function startFixtures(pickle: Pickle, setUp: SetUp, stops: Stop[]): Promise<"skipped" | undefined> {
  for (const name of new Set(fixtureNames(pickle))) {
    const fixture = fixtures.get(name);
    const call = async (phase: "start" | "stop"): Promise<unknown> =>
      within(settings().timeout, `The ${phase} of the fixture ${name}`, fixture[phase]?.(setUp));
    let starting = workerStarts.get(name);
    if (!starting) {
      (fixture.scope === "worker" ? workerStops : stops).push(() => call("stop"));
      starting = call("start");
      if (fixture.scope === "worker") workerStarts.set(name, starting);
    }
    if ((await starting) === "skipped") return "skipped";
  }
  return undefined;
}

export function stopWorkerFixtures(): Promise<unknown[]> {
  workerStarts.clear();
  return stopAll(workerStops);
}

/** Gives the errors, since one that fails to stop must not keep the others from stopping. */
export async function stopAll(stops: Stop[]): Promise<unknown[]> {
  const errors: unknown[] = [];
  for (const stop of stops.splice(0).reverse()) await stop().catch((error) => errors.push(error));
  return errors;
}
