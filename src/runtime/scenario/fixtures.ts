import { fixtureNamesIn } from "../../project/definitions/fixture";
import { within } from "../../project/settings/deadline";
import { getOrAdd } from "../../text/group-by";
import type { SetUps } from "../requests/set-ups";

/** Starts the fixtures that the tags name, in order, until one skips the scenario. */
export async function startFixtures(setUps: SetUps, tags: string[]): Promise<"skipped" | undefined> {
  const { fixtures: started } = setUps.http.state;
  for (const name of fixtureNamesIn(tags)) {
    if (started.has(name)) continue;
    started.add(name);
    if ((await startFixture(setUps, name)) === "skipped") return "skipped";
  }
  return undefined;
}

async function startFixture(setUps: SetUps, name: string): Promise<unknown> {
  const { runtime, state } = setUps.http;
  const fixture = runtime.project.code.fixtures.get(name);
  const stops = fixture.scope === "worker" ? runtime.fixtureStops : state.stops;
  const setUp = setUps.setUp(undefined, stops);
  const call = async (phase: "start" | "stop"): Promise<unknown> =>
    within(runtime.project.settings.timeout, `The ${phase} of the fixture ${name}`, fixture[phase]?.(setUp));
  const start = (): Promise<unknown> => {
    stops.push(() => call("stop"));
    return call("start");
  };
  if (fixture.scope !== "worker") return start();

  const shared = await getOrAdd(runtime.fixtures, name, async () => {
    const stateSince = setUps.trackState();
    return (await start()) === "skipped" ? "skipped" : stateSince();
  });
  return typeof shared === "object" ? setUps.adoptState(shared) : shared;
}
