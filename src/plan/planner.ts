import { type Arrangement, isArrangement, isCheck, isPreparation, isSending, type Sending } from "../contract/action";
import type { Contract, Step } from "../contract/contract";
import { type Diagnostic, diagnosticOf } from "../contract/diagnostic";
import { plain } from "../contract/draft";
import { toValue } from "../template/bind/data";
import type { Definitions } from "../template/bind/library";
import { allNodes, type Node } from "../template/bind/tree";
import { BUILT_IN_VARIABLES } from "../template/bind/variables";
import { unresolvedText } from "../template/ops/inspect";
import type { Source } from "../template/syntax/source";
import { cellTemplate } from "./body";
import { capturesOf } from "./captures";
import { expectationsOf, linkExpectation } from "./expectations";
import type { Plan, PlannedExchange, PlannedStep } from "./plan";
import { type PlannedRequest, RequestPlanner, type RequestSettings } from "./request";
import { Resolver } from "./resolver";
import { responseOf } from "./response";
import { markUnknownKeys, routeOf, splitUrl } from "./route";
import { PlannedVariables, type VariableOrigin } from "./variables";

/** The part of a `Project` that planning needs. */
export interface PlanContext {
  settings: RequestSettings & { envelope: string; baseUrl?: string; variables: object };
  definitionsFor(featureFile: string): Definitions & { addShape(name: string, source: Source): void };
}

/** It never throws for a mistake in the contract: that becomes a diagnostic. */
export function planOf(contract: Contract, project: PlanContext): Plan {
  const planner = new Planner(contract, project);
  for (const step of contract.steps) planner.add(step);
  return planner.finish();
}

/** Use this for a whole project, since one contract's route can show that another's has a parameter. */
export function plansOf(contracts: Contract[], project: PlanContext): Plan[] {
  const plans = contracts.map((contract) => planOf(contract, project));
  markUnknownKeys(
    plans
      .flatMap(({ exchanges }) => exchanges)
      .flatMap(({ route, otherHost, response: { status } }) =>
        route && !otherHost
          ? { route, isNotFound: status.codes.every((code) => code === "404" || code === "410") }
          : [],
      ),
  );
  return plans;
}

/** Its `response` is complete only when the plan is. */
type OpenExchange = PlannedExchange & { expecting: PlannedStep[] };

class Planner {
  private readonly steps: PlannedStep[] = [];
  private readonly exchanges: OpenExchange[] = [];
  private readonly definitions: ReturnType<PlanContext["definitionsFor"]>;
  private readonly requests: RequestPlanner;
  private variables: PlannedVariables;
  /** Those of the steps since the latest request that prepare the next. */
  private preparationDiagnostics: Diagnostic[] = [];

  constructor(
    private readonly contract: Contract,
    private readonly project: PlanContext,
  ) {
    const { settings } = project;
    this.definitions = project.definitionsFor(contract.file);
    this.variables = new PlannedVariables([
      ...BUILT_IN_VARIABLES,
      "today",
      "timestamp",
      "previous",
      ...Object.keys(settings.variables),
    ]);
    this.requests = new RequestPlanner(settings, new Resolver(this.variables, this.definitions));
  }

  add(written: Step): void {
    const resolver = new Resolver(this.variables, this.definitions);
    const step: PlannedStep = {
      ...written,
      role: written.role ?? "own",
      resolver,
      expectations: [],
      captures: [],
      diagnostics: [],
    };
    const [{ action }, latest] = [step, this.exchanges.at(-1)];
    this.steps.push(step);
    if (step.mistake) step.diagnostics.push(diagnosticOf("invalid-step", step.mistake, step));
    if (isSending(action)) this.send(step as PlannedStep<Sending>, latest);
    else if (isCheck(action)) {
      this.attempt(step, (resolver) => {
        step.expectations = expectationsOf(action, resolver, this.project.settings.envelope);
        step.captures = capturesOf(step, step.expectations, resolver);
      });
      this.addCheck(step, latest);
    } else if (isPreparation(action) || isArrangement(action)) {
      this.attempt(step, (resolver) =>
        isPreparation(action) ? this.requests.prepare(action, resolver) : this.arrange(action, resolver),
      );
      this.preparationDiagnostics.push(...step.diagnostics);
    } else if (action.kind === "shellJson") {
      this.attempt(step, (resolver) => {
        step.expectations = expectationsOf({ kind: "expectBody", template: action.template }, resolver, "");
      });
    } else if (action.kind === "unknown") {
      latest?.opaque.push(step);
      latest?.diagnostics.push(...step.diagnostics);
    }
    const runsCode =
      ["unknown", "make", "useSession", "shellJson"].includes(action.kind) || ("session" in action && action.session);
    if (runsCode || step.diagnostics.length > 0) this.variables = this.variables.doubted();
  }

  finish(): Plan {
    const { contract, steps, exchanges } = this;
    for (const exchange of exchanges) exchange.response = responseOf(exchange.expecting);
    return { contract, steps, exchanges, diagnostics: steps.flatMap(({ diagnostics }) => diagnostics) };
  }

  /** A mistake that depends on a constant which other code may have changed is no mistake. */
  private attempt<Result>(step: PlannedStep, read: (resolver: Resolver) => Result): Result | undefined {
    try {
      return read(step.resolver);
    } catch {
      step.resolver = new Resolver(step.resolver.variables.onlyCertain(), this.definitions);
    }
    try {
      return read(step.resolver);
    } catch (error) {
      step.diagnostics.push(diagnosticOf("invalid-argument", error, step));
      return undefined;
    }
  }

  private send(step: PlannedStep<Sending>, latest: OpenExchange | undefined): void {
    const { action, role } = step;
    if (action.kind === "follow") {
      this.attempt(step, (resolver) => step.expectations.push(linkExpectation(action, resolver)));
      if (latest?.opaque.length === 0) latest.expecting.push(step);
    }
    const bare: Sending =
      action.kind === "send" ? { kind: "send", method: action.method, url: plain(action.url.text) } : action;
    const request =
      this.attempt(step, (resolver) => this.requests.send(action, resolver)) ?? this.requests.send(bare, step.resolver);
    const diagnostics = [...this.preparationDiagnostics.splice(0), ...step.diagnostics];
    const rest = { response: responseOf([]), checks: [], expecting: [], captures: [], opaque: [], diagnostics };
    this.exchanges.push({ contract: this.contract, role, step, request, ...this.destinationOf(request), ...rest });
  }

  private destinationOf({
    method,
    url,
    address,
  }: PlannedRequest): Pick<PlannedExchange, "route" | "otherHost" | "basePath"> {
    const api = URL.parse(address?.text ?? this.project.settings.baseUrl ?? "");
    const basePath = api?.pathname.replace(/\/$/, "") ?? "";
    if (!url) return { basePath };
    // A variable that begins the URL is an address or a prefix. Any later one is a parameter, even if it is a constant.
    const [, first = "", name = "", rest = ""] = /^(\$\{([^}]*)\})?(.*)/s.exec(url.source.text) ?? [];
    const start = this.variables.get(name);
    const written = (typeof start === "string" ? start : first) + rest;
    const { origin, path } = splitUrl(written);
    if (path.startsWith("${")) return { basePath };
    if (origin && api && !origin.includes("${") && URL.parse(origin)?.origin !== api.origin)
      return { route: routeOf(method, path), otherHost: origin, basePath: "" };
    return {
      route: routeOf(method, origin && path.startsWith(`${basePath}/`) ? path.slice(basePath.length) : path),
      basePath,
    };
  }

  private addCheck(step: PlannedStep, latest: OpenExchange | undefined): void {
    const isOfLatest = latest?.opaque.length === 0;
    if (isOfLatest) {
      latest.checks.push(step as OpenExchange["checks"][number]);
      latest.expecting.push(step);
      latest.captures.push(...step.captures);
    } else latest?.opaque.push(step);
    latest?.diagnostics.push(...step.diagnostics);
    for (const capture of step.captures) this.set(capture.name, { kind: "captured", capture, exchange: latest });
  }

  private arrange(action: Arrangement, resolver: Resolver): void {
    const nameIn = (source: Source): string => resolver.text(source).text;
    if (action.kind === "setVariable")
      this.set(nameIn(action.name), this.originOf(resolver.template(action.template), action.template));
    else if (action.kind === "setSecret") this.set(nameIn(action.name), { kind: "secret" });
    else if (action.kind === "make") this.set(action.plural ?? action.factory, { kind: "unknown" });
    else if (action.kind === "defineShape") this.definitions.addShape(nameIn(action.name), action.template);
    else if (action.kind === "setVariables")
      for (const [name, cell] of action.cells) {
        // A cell may use the rows above it.
        const current = new Resolver(this.variables.onlyCertain(), this.definitions);
        this.set(nameIn(name), this.originOf(cellTemplate(cell, current), cell));
      }
    else this.requests.arrange(action, resolver);
  }

  private originOf(template: Node, source: Source): VariableOrigin {
    const value = toValue(template, "a variable");
    const isUnknown = (node: Node): boolean => node.kind === "unresolved" || hasUnknownMembers(node);
    if ([...allNodes(template)].some(isUnknown)) return { kind: "computed", template };
    const usesDoubted =
      source.text.includes("${") &&
      [...this.variables.own.values()].some((each) => each.kind === "constant" && !each.isCertain);
    return { kind: "constant", value, isCertain: !usesDoubted };
  }

  private set(name: string, origin: VariableOrigin): void {
    this.variables = this.variables.with(name, origin);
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
