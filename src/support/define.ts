import type { Fixture } from "../project/definitions/fixture";
import { checkedPlugin } from "../project/definitions/plugins";
import type { SignIn } from "../project/definitions/session";
import { checkedShape, toWildcard } from "../project/definitions/templates";
import type { Plugin, WildcardDefinition } from "../project/settings/plugin";
import type { Settings } from "../project/settings/settings";
import { StepError } from "../text/step-error";
import { prepareInHook } from "./preparation";
import { loading, supportProject } from "./project";
import { run, serverModule } from "./state";

const { code } = supportProject;

/** Sets defaults for every scenario. Later calls add to earlier ones. */
export function configure(settings: Settings): void {
  if (run.isInSteps && settings?.plugins?.length)
    throw new StepError(
      "A plugin that is added during a step would stay for later scenarios. Add it at the top of a support file.",
    );
  supportProject.configure(settings);
  if (settings.app) prepareInHook();
  if (settings.definitions !== undefined) loading.addDefinitions?.();
  if (settings.server) serverModule().stopServerAtExit(supportProject);
}

/** Adds a plugin, after those that are already there. */
export function use(plugin: Plugin): void {
  configure({ plugins: [checkedPlugin(plugin)] });
}

/** Names a template, for `Wildcard(Name)` and `...Name`. */
export function defineShape(name: string, template: string): void {
  if (typeof template !== "string") throw new StepError(`defineShape: give the template of "${name}" as a string.`);
  code.shapes.define(name, checkedShape(name, { text: template }));
}

/** Adds `Wildcard(Name)` for a check that templates cannot express. */
export function defineWildcard(name: string, definition: WildcardDefinition): void {
  code.wildcards.define(name, toWildcard(name, definition));
}

/**
 * Adds the session that `I have a NAME session` and `with a NAME session` use. It signs in once a scenario,
 * or with `scope: "worker"` once for all the scenarios of a worker.
 */
export function defineSession(
  name: string,
  signIn: SignIn,
  { scope = "scenario" }: { scope?: "scenario" | "worker" } = {},
): void {
  if (!/^\S+$/.test(name) || typeof signIn !== "function") {
    throw new StepError("defineSession takes a name of one word, and a function that signs in.");
  }
  if (scope !== "scenario" && scope !== "worker")
    throw new StepError(`defineSession: the scope of "${name}" is "scenario" or "worker".`);
  code.sessions.define(name, { signIn, scope });
}

/** Adds the tag `@fixture:NAME`. Fixtures start in the order of their tags, and stop in reverse. */
export function defineFixture(name: string, fixture: Fixture): void {
  const { scope = "scenario", start, stop } = fixture;
  if (!["scenario", "worker"].includes(scope) || (!start && !stop)) {
    throw new StepError(`defineFixture: "${name}" needs start or stop, and its scope is "scenario" or "worker".`);
  }
  code.fixtures.define(name, fixture);
  prepareInHook();
}

/** Adds the filter that `the output is filtered by NAME` applies to a command's output before it is checked. */
export function defineOutputFilter(name: string, filter: (output: string) => string): void {
  code.outputFilters.define(name, filter);
}
