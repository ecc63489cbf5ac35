import type { ExchangeRecord, Row, ScenarioRecord, StepRecord } from "../../../attachment/format";
import { mayCheck } from "../../../contract/action";
import type { Contract } from "../../../contract/contract";
import type { PlannedExchange, PlannedStep } from "../../../plan/plan";
import { isPromise } from "../../../plan/plan";
import { planOf } from "../../../plan/planner";
import type { StatusSet } from "../../../plan/response";
import type { Route } from "../../../plan/route";
import type { Secrets } from "../../../secrets/secrets";
import { describe } from "../../../template/print/describe";
import { isCredentialName, MASK } from "../../../text/credentials";
import { once } from "../../../text/once";
import { writtenSecretsOf } from "../masks";
import type { BookScenario } from "../scenario";
import { stopOf } from "../scenario";
import type { Verdict } from "../verdict";
import { actionIn } from "../verdict";
import type { SentBody } from "./sent-body";
import { sentBodyOf } from "./sent-body";

/** One request of one scenario, and what the scenario promises about it. */
export interface EndpointUse {
  /** Undefined for a link, whose path only a run knows. */
  route?: Route;
  /** How the run named it. Earlier books made their links from this. */
  recordedName?: string;
  host: string | undefined;
  /** It is better than its scenario's if the scenario stops at a later step. */
  verdict: Verdict;
  /** Undefined for a request that only sets the scenario up. */
  promise?: UsePromise;
}

export interface UsePromise {
  /** `200`, `2XX`, `301 or 302`, or `default` for any. */
  status: string;
  credentials: string;
  parameters: [place: "query" | "header", name: string][];
  sent?: SentBody;
  answer: Answer;
  webhooks: (Answer & { method: string })[];
  exchange?: ExchangeRecord;
}

/** The tables of the steps that check one body. */
export interface Answer {
  tables: { rows: Row[]; isPartial: boolean }[];
  isEmpty: boolean;
}

const USUAL_HEADERS = /^(?:accept|content-type|content-length|host|user-agent|cookie)$/;

/** The plan says what each request is for. The record adds its tables and its real messages. */
export function usesOf({ attempt, verdict }: BookScenario, record: ScenarioRecord | undefined): EndpointUse[] {
  const stop = stopOf(attempt, verdict);
  const { contract, project } = attempt;
  const plan = planOf(withoutRecordedTemplates(contract, record), project);
  const secrets = once(() => writtenSecretsOf(contract, project));
  const recordOf = (step: PlannedStep): StepRecord | undefined => {
    const index = plan.steps.indexOf(step);
    return record?.steps.find((each) => each.index === index);
  };
  const lastSent = record?.steps.findLast(({ endpoint }) => endpoint)?.index ?? -1;
  const { trouble } = record ?? {};
  const isCheck = stop?.pickleStep !== undefined && mayCheck(actionIn(attempt, stop.pickleStep));
  const isLastAtFault = !trouble || (!trouble.endpoint && (trouble.request !== undefined || isCheck));

  const answerOf = (checks: PlannedStep[], isEmpty: boolean): Answer => ({
    isEmpty,
    tables: checks.flatMap((step) => {
      const rows = recordOf(step)?.rows;
      const isPartial = (step.action.kind === "expectReceived" ? [step.action.check] : [step.action]).some(
        (check) => "partial" in check && check.partial,
      );
      return (rows ? [rows] : presenceTables(step, secrets)).map((rows) => ({ rows, isPartial }));
    }),
  });

  return plan.exchanges.flatMap((exchange): EndpointUse[] => {
    const { step, request, response, otherHost } = exchange;
    const own = recordOf(step);
    const isHidden = (): boolean =>
      own?.endpoint
        ? own.endpoint.includes(MASK)
        : exchange.route?.segments.some(({ text }) => secrets().text(text) !== text) === true;
    const route = isHidden() ? undefined : exchange.route;
    if (!isPromise(exchange) || (!route && !own?.endpoint)) return [];
    // A scenario stops where it fails, so only its last request can be at fault.
    const index = plan.steps.indexOf(step);
    const ownVerdict =
      stop === undefined || !record || index < 0
        ? verdict
        : index > lastSent
          ? "skipped"
          : index === lastSent && isLastAtFault
            ? verdict
            : "holds";
    const use = {
      route,
      recordedName: own?.endpoint,
      host: own?.endpoint ? own.host : otherHost && URL.parse(otherHost)?.host,
      verdict: ownVerdict,
    };
    const isSetUp = exchange.role === "set-up" && index >= 0;
    if (isSetUp) return [use];
    const headers = [...request.headers].filter(([key]) => !USUAL_HEADERS.test(key)).map(([, { name }]) => name);
    const promise: UsePromise = {
      status: statusOf(response.status, own?.exchange),
      credentials: credentialsOf(exchange, [...headers, ...request.query.map(({ name }) => name)]),
      parameters: [
        ...request.query.map(({ name }): ["query", string] => ["query", name]),
        ...headers.map((name): ["header", string] => ["header", name]),
      ].filter(([, name]) => !isCredentialName(name)),
      sent: sentBodyOf(exchange, own?.exchange),
      answer: answerOf(exchange.checks, response.isEmpty),
      webhooks: plan.webhooks
        .filter(({ trigger }) => trigger === exchange)
        .map(({ method, checks }) => ({ method, ...answerOf(checks, false) })),
      exchange: own?.exchange,
    };
    return [{ ...use, promise }];
  });
}

/** A run's record has these templates as tables already, and binding them again would be most of the book's cost. */
function withoutRecordedTemplates(contract: Contract, record: ScenarioRecord | undefined): Contract {
  const steps = contract.steps.map((step, index) => {
    const isRecorded = record?.api !== undefined && record.steps.some((each) => each.index === index && each.rows);
    return isRecorded && step.action.kind === "expectBody"
      ? { ...step, action: { ...step.action, template: { text: "" } } }
      : step;
  });
  return { ...contract, steps };
}

/** Where no step names the status, any success will do, and the reader is shown the one that came. */
function statusOf({ written, codes }: StatusSet, exchange: ExchangeRecord | undefined): string {
  const real = String(exchange?.response.status);
  return written === undefined && real.startsWith("2") ? real : codes.join(" or ");
}

/** A step such as `should not exist` has no template, and so no table of its own. */
function presenceTables({ expectations }: PlannedStep, secrets: () => Secrets): Row[][] {
  return expectations.flatMap((each): Row[][] => {
    if (each.on !== "body" || each.written) return [];
    const row = { name: secrets().text(each.path), label: true as const, depth: 0 };
    return [
      [each.template ? { ...row, holds: describe(each.template, "reader") } : { ...row, presence: "never", holds: [] }],
    ];
  });
}

function credentialsOf({ request: { session, auth, cookies } }: PlannedExchange, names: string[]): string {
  if (session) return `signed in as “${session}”`;
  if (auth)
    return { basic: "a user name and a password", bearer: "a token", other: "an Authorization header" }[auth.scheme];
  const key = names.find(isCredentialName);
  return key ? `a key in “${key}”` : cookies.size > 0 ? "a cookie" : "none";
}
