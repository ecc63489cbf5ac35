import { type App, LazyApp } from "../http/app-server";
import "./hooks";

export type { HttpRequest, HttpResponse } from "../http/message";
export { type Contract, type ContractResponse, contract, type SetUp } from "./contract";
export { defineShape, defineWildcard } from "./definitions";
export { defineFactory } from "./factories";
export { defineFixture, type Fixture } from "./fixtures";
export { defineOutputFilter } from "./output-filters";
export { type ContentHandler, type Plugin, use } from "./plugins";
export { defineSession } from "./sessions";
export { configure, type Settings } from "./settings";

/** For the `app` setting: makes the app when the first scenario needs it, and not at all if the API is elsewhere. */
export function lazyApp(create: LazyApp["create"]): App {
  return new LazyApp(create);
}
