import { createNetworkTransport } from "../http/network";
import { Runtime } from "../runtime/runtime";
import { Scenario } from "../runtime/scenario/scenario";
import { supportProject } from "./project";

export const transport = createNetworkTransport();
export const runtime = new Runtime(supportProject, transport);

/** Where Cucumber's run is, as the hooks have seen it. */
export const run: { isInSteps: boolean; latestWorld?: object; proposalsFolder?: string } = { isInSteps: false };

const scenarios = new WeakMap<object, Scenario>();

/** Cucumber makes a new World for each attempt at a scenario, so nothing outlives one. */
export function scenarioOf(world: object): Scenario {
  if (!scenarios.has(world)) scenarios.set(world, new Scenario(runtime, world));
  return scenarios.get(world) as Scenario;
}

/**
 * Frees the scenario before this one, since later `After` hooks may still use this. V8 frees a WeakMap's values only in
 * its slow collections.
 */
export function endScenario(world: object): void {
  if (run.latestWorld && run.latestWorld !== world) scenarios.delete(run.latestWorld);
  run.latestWorld = world;
}
