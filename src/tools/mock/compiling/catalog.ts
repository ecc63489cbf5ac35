import type { Contract } from "../../../contract/contract";
import type { Diagnostic } from "../../../contract/diagnostic";
import { diagnosticText } from "../../../contract/diagnostic";
import type { Plan } from "../../../plan/plan";
import { plansOf } from "../../../plan/planner";
import type { ContentHandlers } from "../../../project/definitions/content-handlers";
import type { Project } from "../../../project/project";
import { Secrets } from "../../../secrets/secrets";
import { learnWrittenSecrets } from "../../../secrets/written-secrets";
import { messageOf } from "../../../text/words";
import { lintSteps } from "../../check/step-lint";
import { foundIn } from "../find-values";
import { keyOfRequest, StubIndex } from "../matching/stub-index";
import type { MockRequest } from "../request";
import { SAMPLE_HOST } from "../request";
import type { StubLookup } from "../responder";
import { Responder } from "../responder";
import { RouteTree } from "../route-tree";
import { collectionsOf } from "../store/collections";
import type { Reply, Stub } from "../stub";
import { ANY } from "../stub";
import { StubCompiler } from "./compiler";
import { InMemoryRunner } from "./in-memory-runner";
import { describedBodies, flattenedSteps, usesIn } from "./needs";
import { Placeholders } from "./placeholders";
/** All that the mock has made of the contracts. */
export interface StubCatalog extends StubLookup {
  served: Stub[];
  /** Why a scenario would fail against the mock. */
  reasons: Map<Contract, string>;
  /** For the others, what of the project's own they depend on. */
  dependencies: Map<Contract, string[]>;
  handlers: ContentHandlers;
  /** The path of the `baseUrl` setting. */
  prefix: string[];
}

const NOTHING: Reply = { status: 501, headers: {} };

/** Compiles the contracts, and then runs each against the result, to find those that would fail. */
export async function catalogOf(contracts: Contract[], project: Project): Promise<StubCatalog> {
  const catalog: StubCatalog = {
    stubIndex: new StubIndex(),
    stubs: new Map(),
    signIns: new Set(),
    cleanUps: new RouteTree(),
    collections: [],
    served: [],
    reasons: new Map(),
    dependencies: new Map(),
    secrets: new Secrets(project.settings.redact),
    handlers: project.contentHandlers,
    prefix:
      URL.parse(project.settings.baseUrl ?? "")
        ?.pathname.split("/")
        .filter(Boolean) ?? [],
  };
  const known = (call: MockRequest): Reply => new Responder(catalog).answer(call, "first").reply ?? NOTHING;
  const runner = new InMemoryRunner(project, (call) => {
    catalog.signIns.add(keyOfRequest(call));
    return known(call);
  });
  const plans = plansOf(contracts, runner.project).filter(({ exchanges }) => exchanges.length > 0);
  refuseMistakes(plans, project);

  const [compiled, bodies] = [new Map<Plan, Stub[]>(), describedBodies(plans)];
  // Signing in from code and following a redirect need the answers of other contracts.
  const needsOthers = ({ exchanges }: Plan): number =>
    Number(exchanges.some(({ request }) => request.session || request.followsRedirects));
  for (const plan of plans.toSorted((left, right) => needsOthers(left) - needsOthers(right))) {
    const [{ contract }, compiler] = [plan, new StubCompiler(plan, runner, bodies)];
    const failure = await compiler.compile(known).then(() => undefined, firstLineOf);
    const { stubs, placeholders } = compiler;
    learnWrittenSecrets(flattenedSteps(plan.steps), catalog.secrets);
    for (const secret of placeholders.confidential) catalog.secrets.add(secret);
    compiled.set(plan, stubs);
    catalog.stubs.set(contract.name, [...(catalog.stubs.get(contract.name) ?? []), ...stubs]);
    const reason = plainReasonOf(plan) ?? failure ?? unknowableIn(stubs);
    if (reason) catalog.reasons.set(contract, reason);
    else for (const stub of stubs) catalog.stubIndex.add(stub);
    catalog.dependencies.set(contract, dependenciesOf(plan, compiler, runner));
    for (const { role, route } of plan.exchanges)
      if (role === "clean-up" && route)
        catalog.cleanUps.at(
          [route.method, ...route.segments.map((each) => (each.isParameter ? ANY : each.text))],
          () => plan,
        );
  }
  for (const secrets of runner.sessionSecrets) catalog.secrets.adopt(secrets);

  for (let unserved = -1; unserved < catalog.reasons.size; ) {
    unserved = catalog.reasons.size;
    const served = plans.filter(({ contract }) => !catalog.reasons.has(contract));
    catalog.served = served.flatMap((plan) => compiled.get(plan) ?? []);
    catalog.stubIndex = new StubIndex();
    for (const stub of catalog.served) catalog.stubIndex.add(stub);
    for (const plan of served) {
      const reason = await failureAgainst(catalog, plan, runner);
      if (reason) catalog.reasons.set(plan.contract, reason);
    }
  }
  catalog.reasons = new Map(
    plans.flatMap(({ contract }) =>
      catalog.reasons.has(contract) ? [[contract, catalog.reasons.get(contract) as string]] : [],
    ),
  );
  catalog.collections = collectionsOf(catalog.served, catalog.cleanUps);
  return catalog;
}

const firstLineOf = (error: unknown): string => messageOf(error).split("\n")[0] as string;

/** A mistake in a template or a step stops the mock. One that only a run would meet makes its scenario unserved. */
function refuseMistakes(plans: Plan[], project: Project): void {
  const isFatal = ({ code, span }: Diagnostic): boolean =>
    code === "invalid-step" || code.startsWith("template-") || span.end !== undefined || code === "not-recorded";
  const mistakes = plans
    .filter(({ contract }) => !contract.tags.includes("@skip"))
    .flatMap((plan) => lintSteps(plan, project).filter(isFatal));
  if (mistakes.length > 0) throw new Error([...new Set(mistakes.map(diagnosticText))].join("\n\n"));
}

function plainReasonOf({ contract: { tags }, steps, webhooks }: Plan): string | undefined {
  const tag = tags.find((name) => name === "@skip" || name === "@xfail");
  if (tag) return `It is tagged ${tag}.`;
  if (webhooks.length > 0) return "It waits for a webhook, and the mock sends none.";
  const step = flattenedSteps(steps).find(({ action }) =>
    ["unknown", "pending", "shellRun", "setAppProperties"].includes(action.kind),
  );
  if (!step) return undefined;
  if (step.action.kind === "pending") return `Its step on line ${step.line} is still to be written.`;
  if (step.action.kind === "setAppProperties") return "It needs the app in the same process.";
  return `It depends on ${step.action.kind === "unknown" ? "a step of your own" : "a command"}: ${step.written.text}`;
}

function unknowableIn(stubs: Stub[]): string | undefined {
  const isUnknowable = ({ reply, placeholders, earlier, call, confidential }: Stub): boolean => {
    const given = foundIn(reply, placeholders).filter((value) => !confidential.includes(value));
    return (
      foundIn(
        [call, ...earlier.map((stub) => stub.call)].map(({ parts }) => parts),
        given,
      ).length < given.length
    );
  };
  return stubs.some(isUnknowable)
    ? "A response holds a value that comes from your own code, and that no request carries."
    : undefined;
}

function dependenciesOf(
  { steps, exchanges }: Plan,
  { stubs, placeholders }: StubCompiler,
  { failedSessions }: InMemoryRunner,
): string[] {
  return [
    ...new Set([
      ...stubs.flatMap(({ call: { host } }) =>
        host === SAMPLE_HOST ? [] : `the address ${host}, where the mock may not be`,
      ),
      ...exchanges.flatMap(({ request: { session = "" } }) =>
        failedSessions.has(session) ? `the ${session} session, which could not sign in to the mock` : [],
      ),
      ...flattenedSteps(steps).flatMap(({ action }) =>
        action.kind === "make" ? `the ${action.factory} factory, whose requests need contracts too` : [],
      ),
      ...Array.from(placeholders.unset.keys(), (name) => `the variable ${name}, which no step sets`),
    ]),
  ];
}

/** Why the contract fails against the mock, if it does. */
async function failureAgainst(catalog: StubCatalog, plan: Plan, runner: InMemoryRunner): Promise<string | undefined> {
  const responder = new Responder(catalog);
  let cause: string | undefined;
  const answer = (call: MockRequest): Reply => {
    const outcome = responder.answer(call, "trial");
    const other = outcome.reply && outcome.stub?.contract !== plan.contract ? outcome.stub?.contract : undefined;
    if (other) cause = `"${other.name}" promises another response to the same ${call.method} request.`;
    else cause = outcome.reply ? undefined : outcome.cause;
    return outcome.reply ?? NOTHING;
  };
  return runner.play(plan, new Placeholders(usesIn(flattenedSteps(plan.steps))), { answer }).then(
    () => undefined,
    (error) => cause ?? firstLineOf(error),
  );
}
