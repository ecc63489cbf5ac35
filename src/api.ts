import { type App, LazyApp } from "./http/app-server";
import { addFixture, type Fixture } from "./support/extending/fixtures";
import "./support/scenario/hooks";
import { prepareInHook } from "./support/scenario/preparation";
import { addSettings, type Settings } from "./support/settings/settings";

export type { HttpRequest, HttpResponse } from "./http/message";
export { defineFactory } from "./steps/factories";
export { defineShape, defineWildcard } from "./support/extending/definitions";
export { defineOutputFilter } from "./support/extending/output-filters";
export { use } from "./support/extending/plugins";
export { defineSession } from "./support/extending/sessions";
export type { ContractResponse, SetUp } from "./support/extending/set-up";
export { type Contract, contract } from "./support/scenario/own-steps";
export type { ContentHandler, Plugin } from "./support/settings/plugin";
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
