import { toHeaderMap } from "../http/message";
import { fromJs } from "../json/from-js";
import { type Json, toPlain } from "../json/value";
import { StepError } from "../text/step-error";
import { startApp } from "./api-address";
import { bodyOfValue } from "./bodies";
import { matchBody } from "./checks/body";
import { checkStatus } from "./checks/status";
import type { Order } from "./conversation";
import { Draft } from "./draft";
import type { Exchange } from "./exchange";
import { learnSecretsOf, quoteBody } from "./exchange-record";
import { perform } from "./perform";
import { present } from "./present";
import { type Scenario, scenarioOf } from "./scenario";
import type { Identity } from "./sessions";

export interface RequestOptions {
  headers?: Record<string, string | string[]>;
  /** A string or bytes are sent as they are, and anything else as JSON. */
  body?: unknown;
  /** The name of the session to send it with. */
  session?: string;
}

export interface ContractResponse<Body = unknown> {
  status: number;
  url: string;
  /** Names are in lower case. `set-cookie` is an array. */
  headers: Record<string, string | string[]>;
  /** The data, or the text if it is not data. */
  body: Body;
}

/** What a session, a factory or a fixture can do. */
export interface SetUp {
  /**
   * Sends a request on the side: the feature's steps do not see its response, and a 4xx or 5xx throws.
   * The URL is used as it is, without variables.
   */
  request<Body = unknown>(method: string, url: string, options?: RequestOptions): Promise<ContractResponse<Body>>;
  /** The value of a variable, or undefined. */
  get(name: string): Json | undefined;
  set(name: string, value: unknown): void;
  /** Like `set`, and the value is masked wherever it would be shown. */
  setSecret(name: string, value: unknown): void;
}

/** A scenario's state and actions, for a project's own steps. */
export interface Contract extends SetUp {
  /** Sends the scenario's next request, as `I GET "URL"` does. The URL is used as it is, without variables. */
  request<Body = unknown>(method: string, url: string, options?: RequestOptions): Promise<ContractResponse<Body>>;
  /** The latest response. */
  readonly response: ContractResponse;
  /** Sets a request header for the rest of the scenario. */
  setHeader(name: string, value: string): void;
  /** Does what `the response status should be` does. */
  checkStatus(expected: number | string): Promise<void>;
  /** Does what `the response should match:` does. `at` is a JSONPath, and `partial` opens every object. */
  checkBody(template: string, options?: { at?: string; partial?: boolean }): Promise<void>;
}

function viewOf<Body>(exchange: Exchange): ContractResponse<Body> {
  return toPlain(exchange.asVariable()) as unknown as ContractResponse<Body>;
}

async function orderOf(
  scenario: Scenario,
  draft: Draft,
  method: string,
  url: string,
  options: RequestOptions,
): Promise<Order> {
  await startApp();
  const identity = options.session === undefined ? undefined : await scenario.conversation.session(options.session);
  if (options.body !== undefined) draft.setBody(bodyOfValue(options.body));
  return { method: method.toUpperCase(), url, identity, headers: toHeaderMap(Object.entries(options.headers ?? {})) };
}

export function setUpFor(scenario: Scenario, identity?: Identity): SetUp {
  const { conversation, variables } = scenario;
  return {
    async request(method, url, options = {}) {
      const draft = new Draft();
      const order = await orderOf(scenario, draft, method, url, options);
      const exchange = await perform(
        await conversation.plan({ ...order, identity: order.identity ?? identity }, draft),
      );
      learnSecretsOf(exchange, scenario.secrets);
      if (exchange.response.status < 400) return viewOf(exchange);
      throw new StepError(`While setting up, ${exchange.summary}. ${quoteBody(exchange, scenario.masks())}`);
    },
    get(name) {
      const value = variables.get(name);
      return value === undefined ? undefined : toPlain(value);
    },
    set: (name, value) => variables.set(name, fromJs(value)),
    setSecret: (name, value) => variables.setSecret(name, fromJs(value)),
  };
}

/** The running scenario. Call it as `contract(this)` in a step or a hook that is a `function`, not an arrow. */
export function contract(world: object): Contract {
  if (typeof world !== "object" || world === null) {
    throw new StepError(
      "contract needs Cucumber's World. Call contract(this) in a step that is a function, not an arrow.",
    );
  }
  const scenario = scenarioOf(world);
  const { conversation } = scenario;
  const presenting = async <Result>(action: () => Result | Promise<Result>): Promise<Result> => {
    try {
      return await action();
    } catch (error) {
      throw present(scenario, error);
    }
  };
  return {
    ...setUpFor(scenario),
    request: (method, url, options = {}) =>
      presenting(async () => {
        await conversation.send(await orderOf(scenario, conversation.draft, method, url, options));
        return viewOf(conversation.response());
      }),
    get response() {
      return viewOf(conversation.response());
    },
    setHeader: (name, value) => conversation.setHeaders(toHeaderMap([[name, value]])),
    checkStatus: (expected) =>
      presenting(() => scenario.check(() => checkStatus(scenario, { text: String(expected) }))),
    checkBody: (text, { at, partial } = {}) =>
      presenting(() =>
        scenario.check(() =>
          matchBody(scenario, { text }, { at: at === undefined ? undefined : { text: at }, partial }),
        ),
      ),
  };
}
