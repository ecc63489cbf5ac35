import type { ActionOf } from "../../contract/action";
import { readable } from "../../http/decompress";
import { toHeaderMap } from "../../http/message";
import { fromJs } from "../../json/from-js";
import type { Json, JsonObject } from "../../json/value";
import { isObject, toPlain } from "../../json/value";
import type { ContractResponse, RequestOptions, SetUp } from "../../project/definitions/set-up";
import { within } from "../../project/settings/deadline";
import { StepError } from "../../text/step-error";
import type { Conversation, Order } from "../exchanges/conversation";
import { Draft } from "../exchanges/draft";
import type { Exchange } from "../exchanges/exchange";
import { appErrorText } from "../exchanges/perform";
import { learnSecretsOf, quoteBody } from "../exchanges/record";
import { Identity, takeCredentials } from "../identity";
import type { SharedState } from "../runtime";
import { dataValue } from "../values/cells";
import type { Scope } from "../values/scope";
import { bodyOfValue } from "./bodies";

export function viewOf<Body>(exchange: Exchange): ContractResponse<Body> {
  const variable = exchange.asVariable();
  const { status, url, headers } = variable;
  let body: Json | undefined;
  // A body is read only when it is asked for, since it may be damaged and yet not matter.
  return Object.defineProperties({ status, url, headers } as unknown as ContractResponse<Body>, {
    body: {
      enumerable: true,
      configurable: true,
      get: () => (body ??= toPlain(variable.body ?? null)),
      set: (value) => (body = value),
    },
    text: { get: () => exchange.readableText() },
    bytes: { get: () => Buffer.from(readable(exchange.response.body)) },
  });
}

/** Calls a project's own sessions and factories for one scenario, and gives them what they may do. */
export class SetUps {
  private readonly identities = new Map<string, Promise<Identity>>();

  constructor(
    private readonly world: object,
    readonly conversation: Conversation,
    readonly scope: Scope,
  ) {}

  session(name: string): Promise<Identity> {
    const identity = this.identities.get(name) ?? this.signIn(name);
    this.identities.set(name, identity);
    return identity;
  }

  async make({ factory, plural, data }: ActionOf<"make">): Promise<void> {
    const { conversation, scope } = this;
    const makeOne = async (fields: Json): Promise<Json> => {
      if (!isObject(fields)) throw new StepError(`Each ${factory} must be an object of fields.`);
      conversation.secrets.learnFields(fields);
      const making = scope.project.code.factories
        .get(factory)
        .call(this.world, toPlain(fields) as JsonObject, this.setUp());
      const made = await within(conversation.timeout, `The factory for ${factory}`, making);
      return made === undefined ? fields : fromJs(made);
    };
    const given = dataValue(scope, data);
    if (plural === undefined) return scope.variables.set(factory, await makeOne(given));
    if (!Array.isArray(given)) throw new StepError(`Give the ${plural} as a table or an array.`);
    const made: Json[] = [];
    for (const fields of given) made.push(await makeOne(fields));
    scope.variables.set(plural, made);
  }

  async orderOf(
    draft: Draft,
    method: string,
    url: string,
    { session, body, headers = {} }: RequestOptions,
  ): Promise<Order> {
    if (this.conversation.overrides.baseUrl === undefined) await this.conversation.runtime.startApp();
    const identity = session === undefined ? undefined : await this.session(session);
    if (body !== undefined) draft.setBody(bodyOfValue(body));
    return { method: method.toUpperCase(), url, identity, headers: toHeaderMap(Object.entries(headers)) };
  }

  setUp(identity?: Identity): SetUp {
    const [{ conversation }, { variables }] = [this, this.scope];
    return {
      request: async (method, url, options = {}) => {
        const draft = new Draft(this.scope.project);
        const order = await this.orderOf(draft, method, url, options);
        const exchange = await conversation.perform(
          conversation.plan({ ...order, identity: order.identity ?? identity }, draft),
        );
        learnSecretsOf(exchange, conversation.secrets);
        if (exchange.response.status < 400) {
          conversation.inspect(exchange, true);
          return viewOf(exchange);
        }
        throw new StepError(
          `While setting up, ${exchange.summary}. ${quoteBody(exchange, conversation.masks())}${appErrorText(exchange.appError)}`,
        );
      },
      get(name) {
        const value = variables.get(name);
        return value === undefined ? undefined : toPlain(value);
      },
      set: (name, value) => variables.set(name, fromJs(value)),
      setSecret: (name, value) => variables.setSecret(name, fromJs(value)),
    };
  }

  /** Gives a function that tells what has been set since this call. */
  trackState(): () => SharedState {
    const { variables } = this.scope;
    const before = new Map(variables.own());
    return () => ({
      secrets: this.conversation.secrets,
      variables: variables.own().filter(([name, value]) => before.get(name) !== value),
    });
  }

  adoptState({ secrets, variables }: SharedState): void {
    if (secrets === this.conversation.secrets) return;
    this.conversation.secrets.adopt(secrets);
    for (const [name, value] of variables) this.scope.variables.set(name, value);
  }

  private async signIn(name: string): Promise<Identity> {
    const { runtime, secrets, knownApiUrl, timeout } = this.conversation;
    const { signIn, scope } = runtime.project.code.sessions.get(name);
    const key = `${name} ${knownApiUrl}`;
    const earlier = runtime.sessions.get(key);
    if (earlier) {
      this.adoptState(earlier);
      return earlier.identity.copy();
    }
    const [identity, stateSince] = [new Identity(), this.trackState()];
    const signingIn = signIn.call(this.world, this.setUp(identity));
    takeCredentials(
      name,
      (await within(timeout, `Signing in to the ${name} session`, signingIn)) ?? {},
      identity,
      secrets,
    );
    if (scope === "worker") runtime.sessions.set(key, { ...stateSince(), identity: identity.copy() });
    return identity;
  }
}
