import { isCheck, isWebhookAction } from "../../../contract/action";
import { diagnosticText } from "../../../contract/diagnostic";
import { expectationsOf } from "../../../plan/expectations";
import type { Plan, PlannedExchange, PlannedStep } from "../../../plan/plan";
import { isPromise, webhookName } from "../../../plan/plan";
import { plansOf } from "../../../plan/planner";
import { responseOf } from "../../../plan/response";
import { endpointOf } from "../../../plan/route";
import { allNodes } from "../../../template/bind/tree";
import { allOf } from "../../../template/ops/build";
import type { Source } from "../../../template/syntax/source";
import { messageOf } from "../../../text/words";
import { aspectsOf, BODY, HELD, verbatim } from "./aspects";
import type { Aspect, ComparedExchange, Revision } from "./exchange";
import { RenamingResolver } from "./renaming";
import { partsSentIn } from "./sent";

/** What a listener answers. */
const WEBHOOK_STATUS = "200";
const NOT_HELD = ["@skip", "@xfail"];

/** The steps that are about one response. Without `planned`, a command or a project's own step gave that response. */
interface Group {
  endpoint: string;
  planned?: PlannedExchange;
  isWebhook?: boolean;
  steps: PlannedStep[];
}

export function exchangesIn(revision: Revision): ComparedExchange[] {
  return plansOf(revision.contracts, revision.project).flatMap((plan) => {
    const exchanges = groupsIn(plan).map((group) => exchangeOf(group, plan, revision));
    for (const [index, exchange] of exchanges.entries()) exchange.previous = exchanges[index - 1];
    return exchanges;
  });
}

function groupsIn({ contract, steps, exchanges, webhooks }: Plan): Group[] {
  const groups: Group[] = [];
  // A mistake before the first request is reported with that request.
  const faulty: PlannedStep[] = [];
  const begin = (endpoint: string, planned?: PlannedExchange): unknown =>
    groups.push({ endpoint, planned, steps: faulty.splice(0) });
  const checksStatus = ({ expectations }: PlannedStep): boolean => expectations.some(({ on }) => on === "status");
  let ownStep: PlannedStep | undefined;
  const ofWebhooks = webhooks.filter(({ definition }) => !definition);
  for (const step of steps) {
    if (isWebhookAction(step.action)) continue;
    const [{ action, written }, latest] = [step, groups.at(-1)];
    const planned = exchanges.find(
      (exchange) => exchange.step === step || (isPromise(exchange) && isSentBy(step, exchange)),
    );
    if (planned) {
      // Following a link needs that link in the response before.
      if (action.kind === "follow") latest?.steps.push(step);
      begin(planned.route ? endpointOf(planned.route) : `${written.text}, after ${latest?.endpoint}`, planned);
    } else if (action.kind === "shellRun") begin(written.text);
    else if (action.kind === "unknown") {
      if (!latest && exchanges.length === 0) begin(written.text);
    } else if (ownStep && isCheck(action) && (!latest || (checksStatus(step) && latest.steps.some(checksStatus)))) {
      // That step must have sent a request, if there was none before it or a second status is checked.
      begin(ownStep.written.text);
    }
    if (groups.at(-1) !== latest) ownStep = undefined;
    if (action.kind === "unknown") ownStep = step;
    if (groups.length === 0 && step.diagnostics.length > 0) faulty.push(step);
    if (action.kind !== "follow") groups.at(-1)?.steps.push(step);
  }
  if (faulty.length > 0) begin(contract.name);
  return [
    ...groups,
    ...ofWebhooks.map((webhook) => ({
      endpoint: webhookName(webhook),
      isWebhook: true,
      steps: [webhook.step, ...webhook.checks],
    })),
  ];
}

/** Whether a defined step sends this request. */
function isSentBy({ calls }: PlannedStep, exchange: PlannedExchange): boolean {
  return calls.some(({ steps }) => steps.some((step) => step === exchange.step || isSentBy(step, exchange)));
}

function exchangeOf({ endpoint, planned, steps, isWebhook }: Group, plan: Plan, revision: Revision): ComparedExchange {
  const { contract } = plan;
  // Only the first line of a message is kept, since the rest quotes the feature.
  const doubts = steps.flatMap(({ diagnostics }) =>
    diagnostics.map((each) => diagnosticText(each).replace(/\.?(?:\n.*)?$/s, "")),
  );
  const response = responseOf(steps.map((step) => withRenamedVariables(step, revision)));
  const isUnplanned = ({ action }: PlannedStep): boolean =>
    ["unknown", "shellExit", "shellText", "shellFilter"].includes(action.kind);
  const digestOf = (file: Source): string => {
    try {
      return revision.digestOf(file);
    } catch (error) {
      doubts.push(`${file.file}:${file.line}: ${messageOf(error).replace(/\.$/, "")}`);
      return "";
    }
  };

  const aspects = new Map<string, Aspect>(
    contract.tags.some((tag) => NOT_HELD.includes(tag)) ? [] : [[HELD.key, HELD]],
  );
  for (const aspect of [...aspectsOf(response, digestOf), ...steps.filter(isUnplanned).map((step) => verbatim(step))]) {
    const earlier = aspects.get(aspect.key)?.template;
    aspects.set(aspect.key, {
      ...aspect,
      template: earlier && aspect.template ? allOf(earlier, aspect.template) : aspect.template,
    });
  }
  if (doubts.length > 0) aspects.set(BODY.key, { ...BODY, isUnread: true });
  return {
    endpoint,
    isIndirect: !planned?.route && !isWebhook,
    status: isWebhook ? WEBHOOK_STATUS : response.status.written,
    contract,
    isChosen: revision.isChosen(contract.file),
    sent: planned ? partsSentIn(planned, new RenamingResolver(planned.step.resolver)) : new Map(),
    aspects,
    doubts: [...doubts, ...doubtfulNamesIn(steps, revision).flatMap((name) => revision.doubts.get(name) ?? [])],
  };
}

function withRenamedVariables(step: PlannedStep, { project }: Revision): PlannedStep {
  const { resolver, diagnostics } = step;
  const action = step.action.kind === "expectReceived" ? step.action.check : step.action;
  if (!isCheck(action) || diagnostics.length > 0 || resolver.variables.own.size === 0) return step;
  return {
    ...step,
    expectations: expectationsOf(action, new RenamingResolver(resolver), project.settings.envelope),
  };
}

function doubtfulNamesIn(steps: PlannedStep[], { doubts }: Revision): string[] {
  if (doubts.size === 0) return [];
  const names = new Set<string>();
  for (const { action, expectations } of steps) {
    if (action.kind === "expectBody" && action.within !== undefined) names.add("envelope");
    for (const each of expectations)
      for (const node of "template" in each && each.template ? allNodes(each.template) : [])
        names.add(node.kind === "custom" ? node.name : (node.at.source.shape ?? ""));
  }
  return [...names];
}
