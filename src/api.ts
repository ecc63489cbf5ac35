import { type App, LazyApp } from "./http/app-server";
import { addFixture, type Fixture } from "./project/definitions/fixtures";
import "./support/hooks";
import { addSettings, type Settings } from "./project/settings/settings";
import { prepareInHook } from "./support/preparation";

export type { HttpRequest, HttpResponse } from "./http/message";
export { defineShape, defineWildcard } from "./project/definitions/definitions";
export { defineOutputFilter } from "./project/definitions/output-filters";
export { use } from "./project/definitions/plugins";
export { defineSession } from "./project/definitions/sessions";
export type { ContractResponse, SetUp } from "./project/definitions/set-up";
export type { ContentHandler, Plugin } from "./project/settings/plugin";
export { defineFactory } from "./steps/factories";
export { type Contract, contract } from "./support/own-steps";
export type { Fixture, Settings };

/** Sets defaults for every scenario. Later calls add to earlier ones. */
export function configure(settings: Settings): void {
  addSettings(settings);
  if (settings.app) prepareInHook();
}

/** Adds the tag `@fixture:NAME`. Fixtures start in the order of their tags, and stop in reverse. */
export function defineFixture(name: string, fixture: Fixture): void {
  addFixture(name, fixture);
  prepareInHook();
}

/** For the `app` setting: makes the app when the first scenario needs it, and not at all if the API is elsewhere. */
export function lazyApp(create: LazyApp["create"]): App {
  return new LazyApp(create);
}
