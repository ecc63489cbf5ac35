import type { Action } from "../../../contract/action";
import { isShellAction, isWebhookAction } from "../../../contract/action";
import { fromWire, toWire } from "../../../http/charset";
import type { HttpRequest, HttpResponse } from "../../../http/message";
import { filterHeaders, mapHeaders } from "../../../http/message";
import type { Transport } from "../../../http/transport";
import type { Plan } from "../../../plan/plan";
import type { Session, SessionCredentials } from "../../../project/definitions/session";
import type { SetUp } from "../../../project/definitions/set-up";
import { emptySupportCode } from "../../../project/definitions/support-code";
import { Project } from "../../../project/project";
import { within } from "../../../project/settings/deadline";
import { DEFAULT_HEADERS } from "../../../runtime/exchanges/http-session";
import { Runtime } from "../../../runtime/runtime";
import { runSteps } from "../../../runtime/scenario/calls";
import { runAction } from "../../../runtime/scenario/run-action";
import { Scenario } from "../../../runtime/scenario/scenario";
import { dataValue } from "../../../runtime/values/cells";
import type { Secrets } from "../../../secrets/secrets";
import { responseOf } from "../replies/wire";
import type { MockRequest } from "../request";
import { requestOf, SAMPLE_ORIGIN } from "../request";
import type { Reply } from "../stub";
import type { Placeholders } from "./placeholders";

export interface PlayOptions {
  /** The reply to each request of the contract. */
  answer(call: MockRequest): Reply;
  /** May take the place of `run` for an action. */
  around?(scenario: Scenario, action: Action, run: () => Promise<unknown>): Promise<unknown>;
}

const SIGN_IN_TIMEOUT = 5000;

/** Runs contracts with the code of a real run, over a transport in memory. Factories, fixtures and hooks do not run. */
export class InMemoryRunner {
  readonly project: Project;
  /** The sessions in code that could not sign in. */
  readonly failedSessions = new Set<string>();
  private readonly runtime: Runtime;
  private answer: PlayOptions["answer"] | undefined;

  /** `signIn` answers the requests of the sessions that are defined in code. Each signs in once. */
  constructor(
    original: Project,
    private readonly signIn: PlayOptions["answer"],
  ) {
    const { headers, variables, envelope, followRedirects, shapes, filesRoot, redact, maxDepth, definitions } =
      original.settings;
    const { sessions, fixtures } = emptySupportCode();
    for (const name of original.code.fixtures.names()) fixtures.define(name, {});
    for (const name of original.code.sessions.names())
      sessions.define(name, {
        scope: "worker",
        signIn: (setUp) => this.signInTo(name, original.code.sessions.get(name), setUp),
      });
    const plugins = original.plugins.map(({ name, wildcards, contentHandlers }) => ({
      name,
      wildcards,
      contentHandlers,
    }));
    this.project = new Project({
      files: original.files,
      code: { ...original.code, sessions, fixtures },
      settings: {
        headers,
        variables,
        envelope,
        followRedirects,
        shapes,
        filesRoot,
        redact,
        maxDepth,
        definitions,
        plugins,
        writeExisting: true,
      },
    });
    this.runtime = new Runtime(this.project, this.transport);
  }

  /** It throws what a run would. */
  async play(plan: Plan, placeholders: Placeholders, { answer, around }: PlayOptions): Promise<void> {
    const scenario = new Scenario(this.runtime, { parameters: {} }, undefined, {
      contract: plan.contract,
      keepsIdentity: true,
    });
    scenario.http.overrides.baseUrl = SAMPLE_ORIGIN;
    scenario.state.placeholderFor = placeholders.valueOf;
    scenario.run = (current, action) => {
      const run = async (): Promise<unknown> => runInMemory(current, action, placeholders);
      return around ? around(current, action, run) : run();
    };
    this.answer = answer;
    await runSteps(scenario);
  }

  /** The secrets that the sessions in code have sent or been given. */
  get sessionSecrets(): Secrets[] {
    return Array.from(this.runtime.sessions.values(), ({ secrets }) => secrets);
  }

  responseTo(request: HttpRequest, reply: Reply): HttpResponse {
    const response = responseOf(reply, this.project.contentHandlers);
    return { ...response, url: request.url, body: request.method === "HEAD" ? Buffer.alloc(0) : response.body };
  }

  private readonly transport: Transport = async (request) => {
    // A header that no step asked for says nothing about the request.
    const headers = filterHeaders(
      mapHeaders(request.headers, fromWire),
      (name) => DEFAULT_HEADERS[name] !== request.headers[name],
    );
    const call = await requestOf({ ...request, headers }, this.project.contentHandlers);
    const response = this.responseTo(request, (this.answer ?? this.signIn)(call));
    return { ...response, headers: mapHeaders(response.headers, toWire) };
  };

  private async signInTo(name: string, session: Session, setUp: SetUp): Promise<SessionCredentials> {
    const { answer } = this;
    this.answer = undefined;
    try {
      return (await within(SIGN_IN_TIMEOUT, "Signing in", session.signIn.call({ parameters: {} }, setUp))) ?? {};
    } catch {
      this.failedSessions.add(name);
      return { headers: { authorization: `Bearer ${name}` } };
    } finally {
      this.answer = answer;
    }
  }
}

/** Nothing waits, since the mock's first answer is its last, and nothing outside this process is touched. */
function runInMemory(scenario: Scenario, action: Action, placeholders: Placeholders): unknown {
  const { scope } = scenario;
  if (isShellAction(action) || isWebhookAction(action)) return undefined;
  switch (action.kind) {
    case "unknown":
    case "pending":
    case "addPause":
    case "addPolling":
    case "cleanUp":
    case "setAppProperties":
      return undefined;
    case "send":
      return runAction(scenario, { ...action, poll: undefined });
    case "listen":
      return scope.variables.set(scope.text(action.name), { url: `http://127.0.0.1/${placeholders.next()}` });
    // A factory may write to a database, so it is taken to return its fields.
    case "make": {
      const name = action.plural ?? action.factory;
      return scope.variables.set(name, placeholders.completed(name, dataValue(scope, action.data)));
    }
    default:
      return runAction(scenario, action);
  }
}
