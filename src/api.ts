import { type App, LazyApp } from "./http/app-server";
import "./support/hooks";

export type { HttpRequest, HttpResponse } from "./http/message";
export type { Fixture } from "./project/definitions/fixture";
export type { ContractResponse, SetUp } from "./project/definitions/set-up";
export type { ContentHandler, Plugin } from "./project/settings/plugin";
export type { Settings } from "./project/settings/settings";
export { defineFactory } from "./steps/factories";
export {
  configure,
  defineFixture,
  defineOutputFilter,
  defineSession,
  defineShape,
  defineWildcard,
  use,
} from "./support/define";
export { type Contract, contract } from "./support/own-steps";

/** For the `app` setting: makes the app when the first scenario needs it, and not at all if the API is elsewhere. */
export function lazyApp(create: LazyApp["create"]): App {
  return new LazyApp(create);
}
