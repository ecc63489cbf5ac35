import { createNetworkTransport } from "../http/network";
import { Runtime } from "../runtime/runtime";
import { Scenario } from "../runtime/scenario/scenario";
import { reveal } from "../text/words";
import { supportProject } from "./project";

export const transport = createNetworkTransport();
export const runtime = new Runtime(supportProject, transport, warnOnce);
const warned = new Set<string>();

export function warnOnce(place: string, message: string): void {
  if (!warned.has(place)) process.stderr.write(`\nWarning: ${reveal(`${place}: ${message}`)}\n`);
  warned.add(place);
}

/** Most projects have no `server` setting, and never load it. */
export const serverModule = (): typeof import("../runtime/server") => require("../runtime/server");

/** By the scenario whose steps have ended: the one in which the project's `After` hooks send their requests, once they have. */
export const afterSteps = new WeakMap<Scenario, { hooks?: Scenario }>();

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
