import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import type { Check } from "../../../contract/action";
import { isCheck, isSending } from "../../../contract/action";
import type { Step } from "../../../contract/contract";
import { partsOf } from "../../../contract/parts";
import { isRedirect } from "../../../http/client";
import { headerLines } from "../../../http/message";
import { fingerprint } from "../../../json/value";
import type { Plan, PlannedExchange, PlannedStep } from "../../../plan/plan";
import type { Resolver } from "../../../plan/resolver";
import { routeOf } from "../../../plan/route";
import type { VariableUse } from "../../../plan/uses";
import type { ScenarioDefinitions } from "../../../project/definitions/templates";
import { Exchange } from "../../../runtime/exchanges/exchange";
import { runAction } from "../../../runtime/scenario/run-action";
import type { Scenario } from "../../../runtime/scenario/scenario";
import { Scope } from "../../../runtime/values/scope";
import type { Node } from "../../../template/bind/tree";
import { allNodes } from "../../../template/bind/tree";
import { hints } from "../../../template/infer/names";
import { allOf } from "../../../template/ops/build";
import { isCredentialName } from "../../../text/credentials";
import { groupBy } from "../../../text/group-by";
import { StepError } from "../../../text/step-error";
import { foundIn, SHORTEST_MARKER } from "../find-values";
import { differencesBetween } from "../matching/differences";
import { bodyOverridesFrom } from "../replies/body-overrides";
import type { ReplyOptions } from "../replies/compose";
import { replySatisfying } from "../replies/compose";
import type { Needs } from "../replies/expectations";
import { replyTemplatesOf } from "../replies/expectations";
import type { MockRequest } from "../request";
import { tokensOf } from "../request";
import type { Expectations, Reply, Stub } from "../stub";
import { ANY } from "../stub";
import type { InMemoryRunner, PlayOptions } from "./in-memory-runner";
import { describedElsewhere, flattenedSteps, impliedBy, neededBy, usesIn } from "./needs";
import { Placeholders } from "./placeholders";
import type { Played } from "./recall";
import { recalling } from "./recall";

/** Far from the ids that contracts are likely to name, and from those that callers get. */
const FIRST_SERIAL = 9_100_001;

const keyOfStep = ({ file, line, written }: Step): string => `${file}:${line} ${JSON.stringify(written)}`;

/** Plays one contract, and makes each of its requests a stub, with a reply made from what the contract expects. */
export class StubCompiler {
  readonly stubs: Stub[] = [];
  readonly placeholders: Placeholders;
  private readonly uses: VariableUse[];
  private readonly played: Played = new Map();
  /** The plan's exchanges that are still to come, by their step. */
  private readonly waiting: Map<string, PlannedExchange[]>;
  private call: MockRequest | undefined;
  private mayRedirect = false;

  constructor(
    private readonly plan: Plan,
    private readonly runner: InMemoryRunner,
    private readonly describedBodies: Map<string, Node>,
  ) {
    this.uses = usesIn(flattenedSteps(plan.steps));
    this.placeholders = new Placeholders(this.uses);
    this.waiting = groupBy(plan.exchanges, ({ step }) => keyOfStep(step));
  }

  /** `known` answers from the contracts that were compiled before. */
  compile(known: PlayOptions["answer"]): Promise<void> {
    for (const { role, source } of flattenedSteps(this.plan.steps).flatMap(({ action }) => partsOf(action)))
      if (role === "secret" && !source.text.includes("${")) this.placeholders.markConfidential(source.text);
    return this.runner.play(this.plan, this.placeholders, {
      answer: (call) => {
        // A redirect that the scenario follows is another contract's to describe.
        const earlier = this.mayRedirect ? known(call) : undefined;
        this.call = call;
        return earlier && isRedirect(earlier.status) && "location" in earlier.headers
          ? earlier
          : { status: 200, headers: {} };
      },
      around: async (scenario, action, run) => {
        // The checks of a request run as its stub is made.
        if (isCheck(action)) return;
        const step = scenario.steps[scenario.log.step] as Step;
        const exchange = isSending(action) ? this.waiting.get(keyOfStep(step))?.shift() : undefined;
        if (isSending(action) && !exchange) throw new StepError("It has too many rows to be played.");
        this.mayRedirect = exchange?.request.followsRedirects ?? this.mayRedirect;
        await run();
        if (action.kind === "setSecret") this.placeholders.markConfidential(scenario.scope.text(action.value));
        if (exchange) this.stubs.push(this.stubFor(scenario, exchange, this.call as MockRequest));
      },
    });
  }

  private stubFor(scenario: Scenario, exchange: PlannedExchange, call: MockRequest): Stub {
    const { stubs, played, placeholders, plan } = this;
    const { scope, http } = scenario;
    const { checks } = exchange;
    const index = stubs.length;
    this.markCredentials(scope);
    const parts = [recalling(scope, played, impliedBy(plan, exchange))];
    const elsewhere = describedElsewhere(exchange, this.uses, this.describedBodies);
    parts.push(() => elsewhere);
    const expectations: Expectations = (recall, actual) => parts.flatMap((part) => part(recall, actual));
    const saves = savedFieldsOf(exchange);
    // Of a whole object that is saved, a field that later stands in a path is a key, as in `/issues/${issue.number}`.
    const keys = this.uses
      .filter(({ name, source }) => saves.has(name) && source.text.startsWith("/"))
      .map(({ segments }) => segments.at(-1));
    const freshNames = new Set([
      ...saves.values(),
      ...keys.map(String).filter((key) => hints(key, "id") || /^(?:number|index|iid)$/.test(key)),
    ]);
    const draft = (serial: number): Reply =>
      this.draft(
        expectations((sample) => sample, call),
        { call, freshNames, serial },
        exchange,
      );
    const serial = call.method === "POST" ? FIRST_SERIAL + 100 * index : 0;
    const settle = (done: PlannedStep<Check>[]): Reply => {
      const reply = draft(serial);
      const { request, context } = http.response();
      const response = this.runner.responseTo(request, reply);
      const transfer = { request, response, setCookies: headerLines(response.headers, "set-cookie"), milliseconds: 0 };
      http.latest = new Exchange(transfer, context, scope.project.contentHandlers);
      played.set(http.latest, { index, reply, saves });
      for (const { action } of done) runAction(scenario, action);
      return reply;
    };

    let readsItself = false;
    for (const [position, step] of checks.entries()) {
      const done = checks.slice(0, position);
      const isFromHere = ({ name }: VariableUse): boolean =>
        name === "response" || done.some(({ captures }) => captures.some((each) => each.name === name));
      if (usesIn([step]).some(isFromHere)) {
        settle(done);
        readsItself = true;
      }
      this.takeConstants(step, scope);
      const needs =
        (actual: MockRequest): Needs =>
        (saved, field) =>
          neededBy(
            this.uses.filter(({ name }) => name === saved),
            actual,
            field,
          );
      const own = new Scope(scope.project, scope.variables, step.resolver.definitions as ScenarioDefinitions);
      const bind = (resolver: Resolver, actual: MockRequest): Node[] =>
        replyTemplatesOf(step, resolver, scope.project, needs(actual));
      parts.push(recalling(own, played, bind, step.captures.length > 0));
    }
    const reply = settle(checks);
    const texts = [...checks, ...plan.steps.filter(({ action }) => action.kind === "defineShape")].map(
      ({ written }) => written,
    );
    const key = [stubs.at(-1)?.key, call.method, fingerprint([call.parts, reply]), texts, dirname(exchange.step.file)];
    const markers = [...stubs.flatMap(({ fresh }) => fresh), ...placeholders.all];
    return {
      contract: plan.contract,
      exchange,
      earlier: [...stubs],
      call,
      reply,
      expectations,
      readsItself,
      pattern: patternOfCall(call, exchange, markers),
      readsClock: placeholders.readsClock,
      key: createHash("sha1").update(JSON.stringify(key)).digest("base64"),
      bytes: fingerprint(reply).length,
      freshNames,
      fresh: serial ? freshIn(reply, draft(0)) : [],
      placeholders: [...placeholders.all],
      confidential: foundIn(reply, placeholders.confidential).filter(
        (secret) => secret.length >= SHORTEST_MARKER || usesIn(checks).length > 0,
      ),
    };
  }

  private draft(nodes: Node[], options: ReplyOptions, { step }: PlannedExchange): Reply {
    const plain = replySatisfying(nodes, options);
    const body = bodyOverridesFrom(options.call, plain?.body);
    const reply = Object.keys(body).length > 0 ? replySatisfying(nodes, { ...options, body }) : plain;
    if (reply) return reply;
    const hint = [...allNodes(allOf(...nodes))].find(
      (node) => node.kind === "custom" && node.name && node.wildcard.example === undefined,
    );
    const advice = hint?.kind === "custom" ? ` Give the wildcard ${hint.name} an example.` : "";
    throw new StepError(
      `No response was found that passes all the checks of its request on line ${step.line}.${advice}`,
    );
  }

  /** A step may set a variable or define a shape between a request and a check of it. */
  private takeConstants({ resolver, line }: PlannedStep, { variables, definitions }: Scope): void {
    for (const [name, origin] of resolver.variables.own)
      if (origin.kind === "constant" && origin.isCertain) variables.set(name, origin.value);
    for (const { action, line: own } of this.plan.steps)
      if (action.kind === "defineShape" && own < line && !definitions.shape(action.name.text))
        definitions.addShape(action.name.text, action.template);
  }

  /** A credential that no response gave is the project's own. */
  private markCredentials({ variables, project }: Scope): void {
    for (const { name } of this.uses) {
      const isOwn = variables.keys().includes(name) && !variables.originOf(name);
      if (isOwn && (isCredentialName(name) || project.settings.redact.includes(name)))
        this.placeholders.markConfidential(variables.get(name) ?? null);
    }
  }
}

/** By variable, the name of the field, header or cookie that a caller keeps. Each gets a new value at each POST. */
function savedFieldsOf({ captures, response }: PlannedExchange): Map<string, string> {
  return new Map([
    ...Array.from(response.cookies.keys(), (name) => [`cookie ${name}`, name] as const),
    ...captures.map(
      ({ name, from, place }) =>
        [name, from === "header" ? place.toLowerCase() : (/[\w-]*(?=\W*$)/.exec(place)?.[0] ?? "")] as const,
    ),
  ]);
}

/** The plan's route says which segments are parameters. For a link or a redirect, only the path that was asked for can. */
function patternOfCall(
  { method, pathname, parts: { path } }: MockRequest,
  { route }: PlannedExchange,
  markers: string[],
): string[] {
  const planned = route?.segments ?? [];
  const start = path.length - planned.length;
  const isPlanned =
    route &&
    start >= 0 &&
    planned.every(({ text, isParameter }, index) => isParameter || percentDecode(text) === path[start + index]);
  const segments = isPlanned
    ? [...path.slice(0, start).map(() => undefined), ...planned]
    : routeOf(method, pathname).segments;
  return path.map((segment, index) =>
    segments[index]?.isParameter || markers.some((each) => segment.includes(each)) ? ANY : segment,
  );
}

/** The words of a reply that came from its serial number. */
function freshIn(reply: Reply, usual: Reply): string[] {
  const words = differencesBetween(usual, reply).flatMap(({ from, to }) =>
    [...tokensOf(to)].filter((word) => !tokensOf(from).has(word)),
  );
  return [...new Set(words)].filter((word) => word.length >= SHORTEST_MARKER && !/[\s/;]/.test(word));
}
