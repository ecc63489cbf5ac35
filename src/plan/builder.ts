import type { Contract } from "../contract/contract";
import type { CallContext } from "../project/calls";
import { toValue } from "../template/bind/data";
import type { Definitions } from "../template/bind/library";
import type { Node } from "../template/bind/tree";
import { ownNodes } from "../template/bind/tree";
import { BUILT_IN_VARIABLES, DEFAULT_VARIABLES, refuseVariableName } from "../template/bind/variables";
import { unresolvedText } from "../template/ops/inspect";
import type { Source } from "../template/syntax/source";
import type { Plan, PlannedExchange, PlannedStep, PlannedWebhook } from "./plan";
import type { RequestSettings } from "./request";
import { responseOf } from "./response";
import type { VariableOrigin } from "./variables";
import { PlannedVariables } from "./variables";

/** The part of a `Project` that planning needs. */
export interface PlanContext extends CallContext {
  settings: RequestSettings & { envelope: string; baseUrl?: string; variables: object };
  definitionsFor(featureFile: string): Definitions & { addShape(name: string, source: Source): void };
}

/** Its `response` is complete only when the plan is. */
export type OpenExchange = PlannedExchange & { expecting: PlannedStep[] };

/** What a contract's steps have added up to so far, with those of the defined scenarios that it uses. */
export class PlanBuilder {
  readonly exchanges: OpenExchange[] = [];
  readonly cleanUps: OpenExchange[] = [];
  readonly webhooks: PlannedWebhook[] = [];
  readonly listeners = new Set<string>();
  variables: PlannedVariables;
  /** How many steps of defined scenarios have been planned. */
  calledSteps = 0;

  constructor(
    readonly contract: Contract,
    readonly project: PlanContext,
  ) {
    this.variables = new PlannedVariables([
      ...BUILT_IN_VARIABLES,
      ...DEFAULT_VARIABLES,
      ...Object.keys(project.settings.variables),
    ]);
  }

  set(name: string, origin: VariableOrigin): void {
    if (!name.includes("${")) refuseVariableName(name);
    this.variables = this.variables.with(name, origin);
  }

  /** For a variable that is set to a template without matchers. */
  originOf(template: Node, source: Source): VariableOrigin {
    const value = toValue(template, "a variable");
    const isUnknown = (node: Node): boolean => node.kind === "unresolved" || hasUnknownMembers(node);
    if ([...ownNodes(template)].some(isUnknown)) return { kind: "computed", template };
    const usesDoubted =
      source.text.includes("${") &&
      [...this.variables.own.values()].some((each) => each.kind === "constant" && !each.isCertain);
    return { kind: "constant", value, isCertain: !usesDoubted };
  }

  finish(steps: PlannedStep[]): Plan {
    const { contract, webhooks } = this;
    for (const exchange of this.exchanges) exchange.response = responseOf(exchange.expecting);
    for (const webhook of webhooks) webhook.expected = responseOf(webhook.checks);
    const exchanges = [...this.exchanges, ...this.cleanUps.toReversed()];
    return { contract, steps, exchanges, webhooks, diagnostics: steps.flatMap(({ diagnostics }) => diagnostics) };
  }
}

/** An object with a variable in a key or a spread may have fields that the plan does not know. */
export function hasUnknownMembers(node: Node): boolean {
  if (node.kind !== "object") return false;
  return (
    unresolvedText(node) !== "" ||
    node.fields.some(({ key, written }) => written?.syntax.key.kind === "interpolation" && key.includes("${"))
  );
}
