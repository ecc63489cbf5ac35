import type { Action, Check, Sending } from "../contract/action";
import type { Contract, Role, Step } from "../contract/contract";
import type { Diagnostic } from "../contract/diagnostic";
import type { Expectation } from "./expectations";
import type { PlannedRequest } from "./request";
import type { Resolver } from "./resolver";
import type { PlannedResponse } from "./response";
import type { Route } from "./route";
import type { Capture, PlannedVariables } from "./variables";

/** What a contract sends and expects, worked out without a run. Every tool reads this, and not the steps. */
export interface Plan {
  contract: Contract;
  steps: PlannedStep[];
  /** In the order in which a run sends them. */
  exchanges: PlannedExchange[];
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
  /** With any of these, the plan may lack what the step means. */
  diagnostics: Diagnostic[];
}

/** A request, and what is expected of its response. */
export interface PlannedExchange {
  contract: Contract;
  role: Role;
  step: PlannedStep<Sending>;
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

/** The variables and definitions that the last check of an exchange sees. */
export function resolverAfter({ step, checks }: Pick<PlannedExchange, "step" | "checks">): PlannedStep["resolver"] {
  return (checks.at(-1) ?? step).resolver;
}

export type RoutedExchange = PlannedExchange & { route: Route };

/** The requests to the API that a contract makes promises about. */
export function promisesOf({ exchanges }: Plan): RoutedExchange[] {
  return exchanges.filter((each): each is RoutedExchange => each.route !== undefined && !each.otherHost);
}
