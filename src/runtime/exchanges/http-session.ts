import { unescape as percentDecode } from "node:querystring";
import { setTimeout as sleep } from "node:timers/promises";
import type { HeaderMap } from "../../http/message";
import { filterHeaders } from "../../http/message";
import {
  addQuery,
  basicCredentials,
  isAbsolute,
  joinLink,
  joinUrl,
  normalizeBaseUrl,
  originOf,
  parseHttpUrl,
  pathAsTyped,
} from "../../http/url";
import { stringify } from "../../json/print";
import type { JsonObject } from "../../json/value";
import { endpointOf, routeOf } from "../../plan/route";
import type { Secrets } from "../../secrets/secrets";
import { StepError } from "../../text/step-error";
import { Identity } from "../identity";
import type { Runtime } from "../runtime";
import type { ScenarioState } from "../state";
import type { Exchange } from "./exchange";
import { fail } from "./failure";
import { type PreparedRequest, perform } from "./perform";
import { Poll } from "./poll";
import { evidenceOf, quoteStart } from "./record";
import { RequestBuilder } from "./request-builder";
import type { StepLog } from "./step-log";

export interface RequestSpec {
  method: string;
  /** Absolute, or a path under the API's address. Its variables are filled in. */
  url: string;
  /** The same as the feature writes it, to name the endpoint. */
  writtenUrl?: string;
  /** The response that supplied the address. Credentials go only where that request's went. */
  pointedBy?: Exchange;
  /** Left out for the scenario's current one. */
  identity?: Identity;
  chosenAt?: number;
  isGraphql?: boolean;
  headers?: HeaderMap;
}

/** Only our mock sends it. Sending it back keeps this scenario's state there apart from that of the others. */
export const RUN_HEADER = "x-contract-run";
export const DEFAULT_HEADERS: HeaderMap = { accept: "application/json, */*;q=0.8", "user-agent": "cucumber-contracts" };

/** The requests of one scenario, and all that they share. */
export class HttpSession {
  next: RequestBuilder;
  identity = new Identity();
  latest: Exchange | undefined;
  previous: Exchange | undefined;
  /** Set once a response has failed for what no step checked. */
  hasRefused = false;
  poll: Poll | undefined;
  /** Settings that steps have changed. */
  readonly overrides: { baseUrl?: string; timeout?: number; followRedirects?: boolean; verifyTls?: boolean } = {};
  private readonly headers: HeaderMap = {};
  /** Each with its number in the order of withholding. An identity that is chosen later overrules it. */
  private readonly unsent = new Map<string, number>();
  private withholdings = 0;
  private chosenAt = 0;
  private appProperties: JsonObject | undefined;

  constructor(
    readonly runtime: Runtime,
    readonly state: ScenarioState,
    private readonly log: StepLog,
    readonly masks: () => Secrets,
    /** Checks what every response must meet, whatever the steps say. */
    readonly inspect: (exchange: Exchange, isSetUp?: boolean) => void = () => {},
  ) {
    this.next = new RequestBuilder(runtime.project);
  }

  get secrets(): Secrets {
    return this.state.secrets;
  }

  /** Starts from a copy of all that another's steps have arranged. A session starts without that one's credentials. */
  inherit(other: HttpSession, keepsIdentity: boolean): void {
    Object.assign(this.overrides, other.overrides);
    Object.assign(this.headers, other.headers);
    for (const [name, number] of other.unsent) this.unsent.set(name, number);
    [this.withholdings, this.chosenAt, this.appProperties] = [other.withholdings, other.chosenAt, other.appProperties];
    if (keepsIdentity) this.identity = other.identity.copy();
    else this.choose(new Identity());
  }

  /** The credentials, headers and cookies that it has gained since it inherited from `other`. */
  identitySince(other: HttpSession): Identity {
    const gained = filterHeaders(this.headers, (name) => this.headers[name] !== other.headers[name]);
    const isSent = (name: string): boolean => (this.unsent.get(name) ?? 0) <= this.chosenAt;
    const headers = filterHeaders({ ...gained, ...this.identity.headers }, isSent);
    const appProperties = this.appProperties === other.appProperties ? this.identity.appProperties : this.appProperties;
    return new Identity(headers, this.identity.cookies.copy(), appProperties);
  }

  /** Makes another's latest response the one that steps check. */
  takeLatest(other: HttpSession): void {
    if (!other.latest) return;
    [this.previous, this.latest, this.poll] = [other.previous ?? this.latest, other.latest, undefined];
  }

  setAppProperties(properties: JsonObject): void {
    if (this.knownApiUrl !== undefined && this.knownApiUrl === this.runtime.appUrl) {
      this.appProperties = { ...this.appProperties, ...properties };
      return;
    }
    const where = this.knownApiUrl ? `the API is at ${this.knownApiUrl}` : "there is no app setting";
    throw new StepError(`Properties are never sent, so only an app in this process can get them, but ${where}.`);
  }

  get timeout(): number {
    return this.overrides.timeout ?? this.runtime.project.settings.timeout;
  }

  get knownApiUrl(): string | undefined {
    return this.overrides.baseUrl ?? this.runtime.apiUrl;
  }

  apiUrl(): string {
    const url = this.knownApiUrl;
    if (url !== undefined) return url;
    throw new StepError(
      [
        "The API has no address yet. Give it one in any of these ways:",
        '  a step:          Given the API is at "http://localhost:3000"',
        '  a support file:  configure({ baseUrl: "http://localhost:3000" })',
        "  the shell:       CONTRACTS_BASE_URL=http://localhost:3000 npx cucumber-js",
      ].join("\n"),
    );
  }

  response(): Exchange {
    if (this.latest) return this.latest;
    throw new StepError('There is no response yet. Send a request first, with a step such as: When I GET "/comments"');
  }

  /** Credentials belong to the current session, so that they do not leak into another's requests. */
  setHeaders(headers: HeaderMap): void {
    this.secrets.learnHeaders(headers);
    for (const [name, value] of Object.entries(headers)) {
      const isPersonal = name === "authorization" || name === "cookie" || Object.hasOwn(this.identity.headers, name);
      (isPersonal ? this.identity.headers : this.headers)[name] = value;
      this.unsent.delete(name);
    }
  }

  withhold(header: string): void {
    const name = header.toLowerCase();
    if (name === "host" || name === "content-length")
      throw new StepError(`HTTP needs the ${header} header, so it is always sent.`);
    this.unsent.set(name, ++this.withholdings);
  }

  setAddress(url: string): void {
    this.overrides.baseUrl = normalizeBaseUrl(url);
    if (new URL(url).username) this.unsent.delete("authorization");
  }

  setCookie(name: string, value: string): void {
    this.identity.cookies.give(name, value);
    this.unsent.delete("cookie");
  }

  choose(identity: Identity): void {
    [this.identity, this.chosenAt] = [identity, this.withholdings];
  }

  refuseUncheckedError(): void {
    this.refuseUncheckedStatus();
    const [exchange, errors] = [this.latest, this.latest?.unreadErrors()];
    if (!exchange || errors === undefined) return;
    exchange.areErrorsRead = this.hasRefused = true;
    const shown = quoteStart(stringify(this.masks().value(errors), "  "));
    const advice = 'If that is intended, check them, as in: Then the response at "errors[0].message" should be "…"';
    fail(`${exchange.summary}, but with GraphQL errors that no step checked:\n\n${shown}\n\n${advice}`, {
      about: exchange,
    });
  }

  refuseUncheckedStatus(): void {
    const exchange = this.latest;
    if (!exchange || exchange.response.status < 400 || exchange.statusCheck !== "none") return;
    exchange.statusCheck = "failed";
    this.hasRefused = true;
    const advice = `If that is intended, add the step: Then the response status should be ${exchange.response.status}`;
    const message = `${exchange.summary}, and no step checked its status.\n${advice}\n\n${evidenceOf(exchange, this.masks())}`;
    fail(message, { code: "status", about: exchange, status: exchange.response.status });
  }

  /** Sends the feature's next request, which uses up the next and becomes the response that steps check. */
  async send(spec: RequestSpec): Promise<void> {
    this.refuseUncheckedError();
    const { next } = this;
    this.next = new RequestBuilder(this.runtime.project);
    this.previous = this.latest ?? this.previous;
    this.latest = this.poll = undefined;
    const plan = this.prepare(spec, next);
    this.log.addRequest({ endpoint: plan.endpoint as string, origin: originOf(plan.request.url) });
    if (next.pause > 0) await sleep(next.pause);
    const inspect = (): void => this.inspect(this.response());
    if (!next.polling) {
      this.receive(await this.perform(plan));
      return inspect();
    }
    const poll = new Poll(
      (timeLeft) => this.perform(plan, timeLeft),
      next.polling,
      (exchange) => this.receive(exchange),
    );
    await poll.start();
    await poll.until(inspect);
    this.poll = poll;
  }

  async perform(plan: PreparedRequest, timeLeft?: number): Promise<Exchange> {
    const { state } = this;
    if (state.mockRun) plan.request.headers[RUN_HEADER] = state.mockRun;
    const exchange = await perform(this.runtime, plan, timeLeft);
    state.mockRun ??= exchange.response.headers[RUN_HEADER];
    return exchange;
  }

  private receive(exchange: Exchange): void {
    this.latest = exchange;
    this.log.addExchange(exchange);
  }

  prepare(spec: RequestSpec, next: RequestBuilder): PreparedRequest {
    const { method, identity = this.identity } = spec;
    const isPath = !isAbsolute(spec.url);
    const api = isPath ? this.apiUrl() : this.knownApiUrl;
    const address = isPath ? (spec.pointedBy ? joinLink : joinUrl)(api as string, spec.url) : spec.url;
    const url = parseHttpUrl(address);
    addQuery(url, next.query);
    const path = pathAsTyped(address) + url.search;
    const headers = { ...DEFAULT_HEADERS };
    const login = this.takeLogin(url);
    Object.assign(headers, this.runtime.project.settings.headers, login, this.headers, identity.headers);
    const chosenAt = spec.chosenAt ?? (spec.identity ? this.withholdings : this.chosenAt);
    const isWithheld = (name: string): boolean => (this.unsent.get(name) ?? 0) > chosenAt;
    for (const name of this.unsent.keys()) {
      if (isWithheld(name) || !Object.hasOwn(identity.headers, name)) delete headers[name];
    }
    if (!isPath && this.unsent.has("authorization")) Object.assign(headers, login);
    Object.assign(headers, spec.headers);
    const body = next.encode(headers);
    if (body && !this.unsent.has("content-type")) headers["content-type"] = body.type;
    for (const [name, value] of [...next.query, ...next.form]) this.secrets.learnFields({ [name]: value });
    this.secrets.learnHeaders(headers);

    const isAtApi = isPath || (api !== undefined && url.origin === originOf(api));
    const appProperties = (identity.appProperties || this.appProperties) && {
      ...this.appProperties,
      ...identity.appProperties,
    };
    if (appProperties && isAtApi && url.origin !== this.runtime.appUrl) this.setAppProperties({});
    const named = spec.pointedBy || !spec.writtenUrl ? path : spec.writtenUrl;
    return {
      appProperties: url.origin === this.runtime.appUrl ? appProperties : undefined,
      endpoint: endpointOf(routeOf(method, named)),
      request: { method, url: url.origin + path, headers, body: body?.bytes },
      title: `${method} ${isAtApi ? "" : url.origin}${path}`,
      home: spec.pointedBy && !isPath ? spec.pointedBy.context.home : url.origin,
      identity,
      chosenAt,
      events: next.events,
      isGraphql: spec.isGraphql,
      timeout: this.timeout,
      followRedirects: this.overrides.followRedirects ?? this.runtime.project.settings.followRedirects,
      verifyTls: this.overrides.verifyTls,
      sendCookies: !isWithheld("cookie"),
      api: this.knownApiUrl,
      isForApp: url.origin === this.runtime.appUrl,
    };
  }

  /** Moves `user:password@` out of the URL and into a header. */
  private takeLogin(url: URL): HeaderMap {
    if (!url.username && !url.password) return {};
    const [user, password] = [percentDecode(url.username), percentDecode(url.password)];
    this.secrets.add(password);
    url.username = url.password = "";
    return { authorization: basicCredentials(user, password) };
  }
}
