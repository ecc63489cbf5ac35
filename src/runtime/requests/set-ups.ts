import type { ActionOf } from "../../contract/action";
import { readable } from "../../http/decompress";
import { toHeaderMap } from "../../http/message";
import { fromJs } from "../../json/from-js";
import type { Json, JsonObject } from "../../json/value";
import { isObject, toPlain } from "../../json/value";
import type { ContractResponse, RequestOptions, SetUp } from "../../project/definitions/set-up";
import { within } from "../../project/settings/deadline";
import { getOrAdd } from "../../text/group-by";
import { StepError } from "../../text/step-error";
import type { Exchange } from "../exchanges/exchange";
import type { HttpSession, RequestSpec } from "../exchanges/http-session";
import { appErrorText } from "../exchanges/perform";
import { learnSecretsOf, quoteBody } from "../exchanges/record";
import { RequestBuilder } from "../exchanges/request-builder";
import { Identity, takeCredentials } from "../identity";
import type { WorkerState } from "../runtime";
import { dataValue } from "../values/cells";
import type { Scope } from "../values/scope";
import { bodyOfValue } from "./bodies";
import { cleanUpOf } from "./clean-up";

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
    readonly http: HttpSession,
    readonly scope: Scope,
    /** Undefined if no scenario is tagged as that session. */
    private readonly signInByScenario: (name: string) => Promise<Identity> | undefined,
    private readonly caller?: SetUps,
  ) {}

  /** A session signs in once. A defined step gets a copy of it, so that what it sets stays inside. */
  session(name: string): Promise<Identity> {
    return getOrAdd(this.identities, name, async () => {
      const { sessions } = this.http.state;
      const inUse = this.caller?.sessionInUse(name) ?? sessions.get(name);
      if (inUse) return (await inUse).copy();
      const signingIn = this.signInByScenario(name) ?? this.signIn(name);
      // A session that is still signing in and is asked for again is a circle, which signing in again will name.
      const identity = await signingIn;
      sessions.set(name, signingIn);
      return identity.copy();
    });
  }

  private sessionInUse(name: string): Promise<Identity> | undefined {
    return (
      (this.http.state.sessions.has(name) ? this.identities.get(name) : undefined) ?? this.caller?.sessionInUse(name)
    );
  }

  async make({ factory, plural, data }: ActionOf<"make">): Promise<void> {
    const { http, scope } = this;
    const makeOne = async (fields: Json): Promise<Json> => {
      if (!isObject(fields)) throw new StepError(`Each ${factory} must be an object of fields.`);
      http.secrets.learnFields(fields);
      const making = scope.project.code.factories
        .get(factory)
        .call(this.world, toPlain(fields) as JsonObject, this.setUp());
      const made = await within(http.timeout, `The factory for ${factory}`, making);
      return made === undefined ? fields : fromJs(made);
    };
    const given = dataValue(scope, data);
    if (plural === undefined) return scope.variables.set(factory, await makeOne(given));
    if (!Array.isArray(given)) throw new StepError(`Give the ${plural} as a table or an array.`);
    const made: Json[] = [];
    for (const fields of given) made.push(await makeOne(fields));
    scope.variables.set(plural, made);
  }

  async specOf(
    next: RequestBuilder,
    method: string,
    url: string,
    { session, body, headers = {} }: RequestOptions,
  ): Promise<RequestSpec> {
    if (this.http.overrides.baseUrl === undefined) await this.http.runtime.startApp();
    const identity = session === undefined ? undefined : await this.session(session);
    if (body !== undefined) next.setBody(bodyOfValue(body));
    return { method: method.toUpperCase(), url, identity, headers: toHeaderMap(Object.entries(headers)) };
  }

  /** `stops` gets the clean-up. What a worker's session or fixture makes is removed when the worker ends. */
  setUp(identity?: Identity, stops = this.http.state.stops): SetUp {
    const [{ http }, { variables }] = [this, this.scope];
    return {
      request: async (method, url, options = {}) => {
        const next = new RequestBuilder(this.scope.project);
        const spec = await this.specOf(next, method, url, options);
        const exchange = await http.perform(http.prepare({ ...spec, identity: spec.identity ?? identity }, next));
        learnSecretsOf(exchange, http.secrets);
        if (exchange.response.status < 400) {
          http.inspect(exchange, true);
          return viewOf(exchange);
        }
        throw new StepError(
          `While setting up, ${exchange.summary}. ${quoteBody(exchange, http.masks())}${appErrorText(exchange.appError)}`,
        );
      },
      afterwards: (method, url, options = {}) => {
        const builder = new RequestBuilder(this.scope.project);
        const asNow = (identity ?? http.identity).copy();
        const cleanUp = this.specOf(builder, method, url, options).then((spec) =>
          cleanUpOf(http, { ...spec, identity: spec.identity ?? identity ?? asNow }, builder),
        );
        // A mistake in it is reported when the scenario ends.
        cleanUp.catch(() => {});
        stops.push(async () => (await cleanUp)());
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
  trackState(): () => WorkerState {
    const { variables } = this.scope;
    const before = new Map(variables.own());
    return () => ({
      secrets: this.http.secrets,
      variables: variables.own().filter(([name, value]) => before.get(name) !== value),
    });
  }

  adoptState({ secrets, variables }: WorkerState): void {
    if (secrets === this.http.secrets) return;
    this.http.secrets.adopt(secrets);
    for (const [name, value] of variables) this.scope.variables.set(name, value);
  }

  private async signIn(name: string): Promise<Identity> {
    const { runtime, secrets, knownApiUrl, timeout } = this.http;
    const { signIn, scope } = runtime.project.sessionInCode(name);
    const key = `${name} ${knownApiUrl}`;
    const earlier = runtime.sessions.get(key);
    if (earlier) {
      this.adoptState(earlier);
      return earlier.identity.copy();
    }
    const [identity, stateSince] = [new Identity(), this.trackState()];
    const signingIn = signIn.call(
      this.world,
      this.setUp(identity, scope === "worker" ? runtime.fixtureStops : undefined),
    );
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
