import type { Action, Check, Sending } from "../contract/action";
import type { Contract, Role, Step } from "../contract/contract";
import type { Diagnostic } from "../contract/diagnostic";
import type { DefinedScenario } from "../project/definitions/scenarios";
import type { Expectation } from "./expectations";
import type { PlannedRequest } from "./request";
import type { Resolver } from "./resolver";
import type { PlannedResponse } from "./response";
import type { Route } from "./route";
import { endpointOf } from "./route";
import type { Capture, PlannedVariables } from "./variables";

/** What a contract sends and expects, worked out without a run. Every tool reads this, and not the steps. */
export interface Plan {
  contract: Contract;
  steps: PlannedStep[];
  /** In the order in which a run sends them. */
  exchanges: PlannedExchange[];
  webhooks: PlannedWebhook[];
  /** Those of all its steps. */
  diagnostics: Diagnostic[];
}

export interface PlannedStep<Meaning extends Action = Action> extends Step<Meaning> {
  role: Role;
  /** The variables and definitions just before this step. */
  resolver: Resolver<PlannedVariables>;
  /** What it asks of the latest response. */
  expectations: Expectation[];
  captures: Capture[];
  /** The defined scenarios that it runs: a defined step, once for each row, or a session that signs in here. */
  calls: { definition: DefinedScenario; steps: PlannedStep[] }[];
  /** With any of these, the plan may lack what the step means. */
  diagnostics: Diagnostic[];
}

/** A request, and what is expected of its response. */
export interface PlannedExchange {
  contract: Contract;
  role: Role;
  step: PlannedStep<Sending>;
  /** The defined scenario that sends it, unless the contract checks the response itself. */
  definition?: DefinedScenario;
  /** Undefined if only a run knows the path, as for a link. */
  route?: Route;
  /** The origin, if the request goes to another host than the API's. */
  otherHost?: string;
  /** The path of the API's address, which the route starts from. */
  basePath: string;
  request: PlannedRequest;
  response: PlannedResponse;
  checks: PlannedStep<Check>[];
  captures: Capture[];
  /** A project's own step may send a request. So it, and the checks after it, may be about another response. */
  opaque: PlannedStep[];
  /** Those of the steps that shape the request or check the response. */
  diagnostics: Diagnostic[];
}

/** A request that the API is expected to send to a listener. */
export interface PlannedWebhook extends Pick<PlannedExchange, "contract" | "definition"> {
  step: PlannedStep;
  method: string;
  /** The latest request before it. */
  trigger?: PlannedExchange;
  /** Its headers and its body. */
  expected: PlannedResponse;
  checks: PlannedStep[];
}

/** `POST webhook after POST /orders`. A listener's name is the scenario's own affair, so it has no part in this. */
export function webhookName({ method, trigger }: PlannedWebhook): string {
  return `${method} webhook${trigger?.route ? ` after ${endpointOf(trigger.route)}` : ""}`;
}

/** The variables and definitions that the last check of an exchange sees. */
export function resolverAfter({ step, checks }: Pick<PlannedWebhook, "step" | "checks">): PlannedStep["resolver"] {
  return (checks.at(-1) ?? step).resolver;
}

export type RoutedExchange = PlannedExchange & { route: Route };

/** A clean-up is no promise, and a defined scenario makes its own. */
export function isPromise({ role, definition }: PlannedExchange): boolean {
  return role !== "clean-up" && !definition;
}

/** Whether a step describes the whole body, or all that is in its envelope, and not only some fields. */
export function describesBody({ checks }: PlannedExchange): boolean {
  return checks.some(({ action, expectations }) =>
    expectations.some(
      (each) => each.on === "body" && each.written && !each.isPartial && (each.path === "$" || "within" in action),
    ),
  );
}

/** The requests to the API that a contract makes promises about. */
export function promisesOf({ exchanges }: Plan): RoutedExchange[] {
  return exchanges.filter(
    (each): each is RoutedExchange => isPromise(each) && each.route !== undefined && !each.otherHost,
  );
}
