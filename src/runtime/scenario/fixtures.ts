import { within } from "../../project/settings/deadline";
import type { Scenario } from "./scenario";

/** Starts the named fixtures in order, until one skips the scenario. */
export async function startFixtures(scenario: Scenario, names: string[]): Promise<"skipped" | undefined> {
  for (const name of new Set(names)) if ((await startFixture(scenario, name)) === "skipped") return "skipped";
  return undefined;
}

async function startFixture({ runtime, setUps, stops }: Scenario, name: string): Promise<unknown> {
  const { project } = runtime;
  const [fixture, setUp] = [project.code.fixtures.get(name), setUps.setUp()];
  const call = async (phase: "start" | "stop"): Promise<unknown> =>
    within(project.settings.timeout, `The ${phase} of the fixture ${name}`, fixture[phase]?.(setUp));
  if (fixture.scope !== "worker") {
    stops.push(() => call("stop"));
    return call("start");
  }
  if (!runtime.fixtures.has(name)) {
    runtime.fixtureStops.push(() => call("stop"));
    const stateSince = setUps.trackState();
    runtime.fixtures.set(
      name,
      call("start").then((result) => (result === "skipped" ? result : stateSince())),
    );
  }
  const state = await runtime.fixtures.get(name);
  return typeof state === "object" ? setUps.adoptState(state) : state;
}
