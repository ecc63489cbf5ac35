import type { ActionOf, Arrangement, Check, Preparation, Sending, WebhookAction } from "../contract/action";
import { isArrangement, isCheck, isPreparation, isSending, isWebhookAction, mayCheck } from "../contract/action";
import type { Contract } from "../contract/contract";
import type { Diagnostic } from "../contract/diagnostic";
import { diagnosticOf } from "../contract/diagnostic";
import { plain } from "../contract/draft";
import { NO_WAIT, noListener } from "../contract/lint/webhooks";
import { partsOf } from "../contract/parts";
import type { DefinitionCall } from "../project/calls";
import { callsOf, refuseOwnStep, sessionCallOf, soleVariableIn } from "../project/calls";
import type { DefinedScenario } from "../project/definitions/scenarios";
import { toMilliseconds } from "../project/settings/deadline";
import { atPath, ofType } from "../template/ops/build";
import type { Source } from "../template/syntax/source";
import { StepError } from "../text/step-error";
import { fillUrl } from "./address";
import { cellTemplate } from "./body";
import type { OpenExchange, PlanContext } from "./builder";
import { PlanBuilder } from "./builder";
import { capturesOf } from "./captures";
import { destinationOf } from "./destination";
import { expectationsOf, linkExpectation } from "./expectations";
import type { Plan, PlannedStep, PlannedWebhook } from "./plan";
import { RequestPlanner } from "./request";
import { Resolver } from "./resolver";
import { responseOf } from "./response";
import { markUnknownKeys } from "./route";
import type { VariableOrigin } from "./variables";

/** Further rows of a file only repeat what the first ones show. */
const MOST_PLANNED_ROWS = 50;
export const MOST_CALLED_STEPS = 20_000;

/** It never throws for a mistake in the contract: that becomes a diagnostic. */
export function planOf(contract: Contract, project: PlanContext): Plan {
  const plan = new PlanBuilder(contract, project);
  const requests = new RequestPlanner(
    project.settings,
    new Resolver(plan.variables, project.definitionsFor(contract.file)),
  );
  return plan.finish(new Planner(plan, contract, requests, []).planSteps());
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

/** Plans the steps of a contract, or of one call of a defined scenario within it. */
class Planner {
  private readonly definitions: ReturnType<PlanContext["definitionsFor"]>;
  private latest: OpenExchange | undefined;
  private webhook: PlannedWebhook | undefined;
  /** Those of the steps since the latest request that prepare the next. */
  private preparationDiagnostics: Diagnostic[] = [];

  constructor(
    private readonly plan: PlanBuilder,
    private readonly contract: Contract,
    private readonly requests: RequestPlanner,
    /** The defined scenarios that are under way, the outermost first. */
    private readonly callers: DefinedScenario[],
  ) {
    this.definitions = plan.project.definitionsFor(contract.file);
  }

  planSteps(): PlannedStep[] {
    return this.contract.steps.map((written) => {
      const role = this.callers.length > 0 ? "set-up" : (written.role ?? "own");
      const { action, mistake, file, line, column, textColumn } = written;
      // Spreading `written` is several times slower, and this runs for every step of every tool.
      const step: PlannedStep = {
        action,
        mistake,
        written: written.written,
        file,
        line,
        column,
        textColumn,
        role,
        resolver: this.resolver(),
        expectations: [],
        captures: [],
        calls: [],
        diagnostics: [],
      };
      if (step.mistake) step.diagnostics.push(diagnosticOf("invalid-step", step.mistake, step));
      else if (this.callers.length > 0 && step.action.kind !== "pending")
        this.attempt(step, () => refuseOwnStep(step), "own-step-in-definition");
      const session = partsOf(step.action).find(({ role }) => role === "session")?.source.text;
      const isSessionInCode = session !== undefined && !this.signIn(session, step);
      this.add(step);
      if (isSessionInCode || ["unknown", "make", "shellJson"].includes(step.action.kind) || step.diagnostics.length > 0)
        this.plan.variables = this.plan.variables.doubted();
      return step;
    });
  }

  private resolver(): PlannedStep["resolver"] {
    return new Resolver(this.plan.variables, this.definitions);
  }

  private add(step: PlannedStep): void {
    const [{ action }, { latest }] = [step, this];
    if (isSending(action)) this.send(step as PlannedStep<Sending>);
    else if (isCheck(action)) this.addCheck(step, action);
    else if (isPreparation(action) || isArrangement(action)) {
      this.attempt(step, (resolver) =>
        isPreparation(action) ? this.prepare(action, resolver) : this.arrange(action, resolver),
      );
      this.preparationDiagnostics.push(...step.diagnostics);
    } else if (action.kind === "call") this.call(step, action);
    else if (action.kind === "cleanUp") {
      const sending = { ...step, role: "clean-up" as const, action: action.request };
      step.role = "clean-up";
      this.plan.cleanUps.push(this.exchangeOf(sending, this.requests.fork(true), []));
    } else if (isWebhookAction(action)) this.addWebhook(step, action);
    else if (action.kind === "shellJson") this.expect(step, { kind: "expectBody", template: action.template });
    else if (action.kind === "unknown") {
      latest?.opaque.push(step);
      latest?.diagnostics.push(...step.diagnostics);
    }
  }

  /** A mistake that depends on a constant which other code may have changed is no mistake. */
  private attempt<Result>(
    step: PlannedStep,
    read: (resolver: PlannedStep["resolver"]) => Result,
    code = "invalid-argument",
  ): Result | undefined {
    try {
      return read(step.resolver);
    } catch {
      step.resolver = new Resolver(step.resolver.variables.onlyCertain(), this.definitions);
    }
    try {
      return read(step.resolver);
    } catch (error) {
      step.diagnostics.push(diagnosticOf(code, error, step));
      return undefined;
    }
  }

  private send(step: PlannedStep<Sending>): void {
    const [{ action }, { latest }] = [step, this];
    if (action.kind === "follow") {
      this.attempt(step, (resolver) => step.expectations.push(linkExpectation(action, resolver)));
      if (latest?.opaque.length === 0) latest.expecting.push(step);
    }
    this.latest = this.exchangeOf(step, this.requests, this.preparationDiagnostics.splice(0));
    this.plan.exchanges.push(this.latest);
  }

  private exchangeOf(step: PlannedStep<Sending>, requests: RequestPlanner, earlier: Diagnostic[]): OpenExchange {
    const { action, role } = step;
    const bare: Sending =
      action.kind === "send" ? { kind: "send", method: action.method, url: plain(action.url.text) } : action;
    const request =
      this.attempt(step, (resolver) => {
        if (action.kind === "send") fillUrl(action.url, resolver.variables, () => [...resolver.variables.own.keys()]);
        if (action.kind === "send" && action.poll) refuseAmounts({ kind: "addPolling", ...action.poll });
        return requests.send(action, resolver);
      }) ?? requests.send(bare, step.resolver);
    const { contract, project, variables } = this.plan;
    const { route, otherHost, basePath } = destinationOf(request, variables, project.settings.baseUrl);
    return {
      contract,
      role,
      step,
      request,
      definition: this.callers.at(-1),
      route,
      otherHost,
      basePath,
      response: responseOf([]),
      checks: [],
      expecting: [],
      captures: [],
      opaque: [],
      diagnostics: [...earlier, ...step.diagnostics],
    };
  }

  /** `exchange` is the one that the check's captures are from. */
  private expect(step: PlannedStep, check: Check, exchange?: OpenExchange): void {
    this.attempt(step, (resolver) => {
      step.expectations = expectationsOf(check, resolver, this.plan.project.settings.envelope);
      step.captures = capturesOf(step, step.expectations, resolver);
      for (const capture of step.captures) this.plan.set(capture.name, { kind: "captured", capture, exchange });
    });
  }

  private addCheck(step: PlannedStep, check: Check): void {
    const { latest } = this;
    this.expect(step, check, latest);
    if (latest?.opaque.length === 0) {
      latest.checks.push(step as PlannedStep<Check>);
      latest.expecting.push(step);
      latest.captures.push(...step.captures);
      if (this.callers.length === 0 && mayCheck(check)) latest.definition = undefined;
    } else latest?.opaque.push(step);
    latest?.diagnostics.push(...step.diagnostics);
  }

  private addWebhook(step: PlannedStep, action: WebhookAction): void {
    const { contract, webhooks, listeners } = this.plan;
    if (action.kind === "expectReceived") {
      this.expect(step, action.check);
      if (this.webhook) this.webhook.checks.push(step);
      else step.diagnostics.push(diagnosticOf("misplaced-step", NO_WAIT, step));
      return;
    }
    this.attempt(step, (resolver) => {
      const { text, unknown } = resolver.text(action.listener);
      toMilliseconds(action.seconds);
      if (unknown.length === 0 && !listeners.has(text)) throw noListener(text, listeners);
    });
    const definition = this.callers.at(-1);
    this.webhook = {
      contract,
      definition,
      step,
      method: action.method,
      trigger: this.latest,
      expected: responseOf([]),
      checks: [],
    };
    webhooks.push(this.webhook);
  }

  private prepare(action: Preparation, resolver: Resolver): void {
    refuseAmounts(action);
    this.requests.prepare(action, resolver);
  }

  private arrange(action: Arrangement, resolver: Resolver): void {
    const { plan } = this;
    const nameIn = (source: Source): string => resolver.text(source).text;
    if (action.kind === "setVariable")
      plan.set(nameIn(action.name), plan.originOf(resolver.template(action.template), action.template));
    else if (action.kind === "setSecret") plan.set(nameIn(action.name), { kind: "secret" });
    else if (action.kind === "make") plan.set(action.plural ?? action.factory, { kind: "unknown" });
    else if (action.kind === "defineShape") this.definitions.addShape(nameIn(action.name), action.template);
    else if (action.kind === "listen") {
      plan.listeners.add(nameIn(action.name));
      plan.set(nameIn(action.name), { kind: "computed", template: atPath(["url"], ofType("URL")) });
    } else if (action.kind === "setVariables")
      for (const [name, cell] of action.cells) {
        // A cell may use the rows above it.
        const current = new Resolver(plan.variables.onlyCertain(), this.definitions);
        plan.set(nameIn(name), plan.originOf(cellTemplate(cell, current), cell));
      }
    else this.requests.arrange(action, resolver);
  }

  private call(step: PlannedStep, action: ActionOf<"call">): void {
    const calls = this.attempt(
      step,
      (resolver) => {
        const isRowsKnown = !action.rows || resolver.text(action.rows).unknown.length === 0;
        return callsOf(
          isRowsKnown ? action : { ...action, rows: undefined },
          this.plan.project,
          this.callers,
          (source) => resolver.text(source).text,
        );
      },
      "invalid-call",
    );
    for (const call of calls?.slice(0, MOST_PLANNED_ROWS) ?? [])
      this.latest = this.planCall(call, step, true)?.latest ?? this.latest;
  }

  /** False if no scenario is tagged as this session. */
  private signIn(session: string, step: PlannedStep): boolean {
    if (this.requests.hasSignedIn(session)) return true;
    const call = this.attempt(step, () => sessionCallOf(session, this.plan.project, this.callers), "invalid-call");
    const callee = call && this.planCall(call, step, false);
    if (callee) this.requests.signIn(session, callee.requests);
    step.resolver = this.resolver();
    return callee !== undefined;
  }

  private planCall(
    { definition, contract, bindings }: DefinitionCall,
    step: PlannedStep,
    keepsCredentials: boolean,
  ): Planner | undefined {
    const { plan } = this;
    if (plan.calledSteps > MOST_CALLED_STEPS) return undefined;
    plan.calledSteps += contract().steps.length;
    if (plan.calledSteps > MOST_CALLED_STEPS)
      step.diagnostics.push(
        diagnosticOf(
          "invalid-call",
          `the defined steps of this scenario have more than ${MOST_CALLED_STEPS} steps in all.`,
          step,
        ),
      );
    const origins = bindings.map(([, given]) => this.attempt(step, (resolver) => this.argumentOrigin(given, resolver)));
    for (const [index, [name]] of bindings.entries()) plan.set(name, origins[index] ?? { kind: "unknown" });
    const callee = new Planner(plan, contract(), this.requests.fork(keepsCredentials), [...this.callers, definition]);
    const steps = callee.planSteps();
    plan.variables = plan.variables.without(bindings.map(([name]) => name));
    step.calls.push({ definition, steps });
    step.diagnostics.push(...steps.flatMap(({ diagnostics }) => diagnostics));
    return callee;
  }

  private argumentOrigin(
    given: DefinitionCall["bindings"][number][1],
    resolver: PlannedStep["resolver"],
  ): VariableOrigin {
    if ("value" in given) return { kind: "constant", value: given.value, isCertain: true };
    const variable = soleVariableIn(given.text);
    if (variable && !variable.arithmetic && resolver.variables.isUnknown(variable.name))
      return { kind: "alias", origin: resolver.variables.originOf(variable.name), segments: variable.segments };
    return this.plan.originOf(variable ? resolver.template(given.text) : resolver.exactText(given.text), given.text);
  }
}

function refuseAmounts(action: Preparation): void {
  if ("seconds" in action) toMilliseconds(action.seconds);
  if (action.kind === "addPolling" && action.every !== undefined) toMilliseconds(action.every);
  if (action.kind === "addEventLimit" && action.count < 1) throw new StepError("The number of events must be above 0.");
}
