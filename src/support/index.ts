import { type App, LazyApp } from "../http/app-server";
import { addFixture, type Fixture } from "./fixtures";
import "./hooks";
import { prepareInHook } from "./preparation";
import { addSettings, type Settings } from "./settings";

export type { HttpRequest, HttpResponse } from "../http/message";
export { type Contract, type ContractResponse, contract, type SetUp } from "./contract";
export { defineShape, defineWildcard } from "./definitions";
export { defineFactory } from "./factories";
export { defineOutputFilter } from "./output-filters";
export { type ContentHandler, type Plugin, use } from "./plugins";
export { defineSession } from "./sessions";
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
