import { unescape as percentDecode } from "node:querystring";
import { setTimeout as sleep } from "node:timers/promises";
import type { HeaderMap } from "../../http/message";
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
import type { Secrets } from "../../secrets/secrets";
import { StepError } from "../../text/step-error";
import { Identity } from "../identity";
import type { Runtime } from "../runtime";
import { Draft } from "./draft";
import type { Exchange } from "./exchange";
import { fail } from "./failure";
import type { Journal } from "./journal";
import { type Plan, perform } from "./perform";
import { Poll } from "./poll";
import { evidenceOf, quoteStart } from "./record";

export interface Order {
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
export class Conversation {
  draft: Draft;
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

  constructor(
    readonly runtime: Runtime,
    readonly secrets: Secrets,
    private readonly journal: Journal,
    readonly masks: () => Secrets,
    /** Checks what every response must meet, whatever the steps say. */
    readonly inspect: (exchange: Exchange, isSetUp?: boolean) => void = () => {},
  ) {
    this.draft = new Draft(runtime.project);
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
    fail(`${exchange.summary}, but with GraphQL errors that no step checked:\n\n${shown}\n\n${advice}`);
  }

  refuseUncheckedStatus(): void {
    const exchange = this.latest;
    if (!exchange || exchange.response.status < 400 || exchange.statusCheck !== "none") return;
    exchange.statusCheck = "failed";
    this.hasRefused = true;
    const advice = `If that is intended, add the step: Then the response status should be ${exchange.response.status}`;
    fail(`${exchange.summary}, and no step checked its status.\n${advice}\n\n${evidenceOf(exchange, this.masks())}`);
  }

  /** Sends the feature's next request, which uses up the draft and becomes the response that steps check. */
  async send(order: Order): Promise<void> {
    this.refuseUncheckedError();
    const { draft } = this;
    this.draft = new Draft(this.runtime.project);
    this.previous = this.latest ?? this.previous;
    const run = this.latest?.response.headers[RUN_HEADER];
    this.latest = this.poll = undefined;
    const plan = this.plan(order, draft);
    if (run) plan.request.headers[RUN_HEADER] = run;
    const named = order.pointedBy || !order.writtenUrl ? plan.title.slice(order.method.length + 1) : order.writtenUrl;
    this.journal.addRequest({
      method: order.method,
      url: named,
      title: plan.title,
      origin: originOf(plan.request.url),
    });
    if (draft.pause > 0) await sleep(draft.pause);
    const inspect = (): void => this.inspect(this.response());
    if (!draft.polling) {
      this.receive(await this.perform(plan));
      return inspect();
    }
    const poll = new Poll(
      (timeLeft) => this.perform(plan, timeLeft),
      draft.polling,
      (exchange) => this.receive(exchange),
    );
    await poll.start();
    await poll.until(inspect);
    this.poll = poll;
  }

  perform(plan: Plan, timeLeft?: number): Promise<Exchange> {
    return perform(this.runtime, plan, timeLeft);
  }

  private receive(exchange: Exchange): void {
    this.latest = exchange;
    this.journal.addExchange(exchange);
  }

  plan(order: Order, draft: Draft): Plan {
    const { method, identity = this.identity } = order;
    const isPath = !isAbsolute(order.url);
    const api = isPath ? this.apiUrl() : this.knownApiUrl;
    const address = isPath ? (order.pointedBy ? joinLink : joinUrl)(api as string, order.url) : order.url;
    const url = parseHttpUrl(address);
    addQuery(url, draft.query);
    const path = pathAsTyped(address) + url.search;
    const headers = { ...DEFAULT_HEADERS };
    const login = this.takeLogin(url);
    Object.assign(headers, this.runtime.project.settings.headers, login, this.headers, identity.headers);
    const chosenAt = order.chosenAt ?? (order.identity ? this.withholdings : this.chosenAt);
    const isWithheld = (name: string): boolean => (this.unsent.get(name) ?? 0) > chosenAt;
    for (const name of this.unsent.keys()) {
      if (isWithheld(name) || !Object.hasOwn(identity.headers, name)) delete headers[name];
    }
    if (!isPath && this.unsent.has("authorization")) Object.assign(headers, login);
    Object.assign(headers, order.headers);
    const body = draft.encode(headers);
    if (body && !this.unsent.has("content-type")) headers["content-type"] = body.type;
    for (const [name, value] of [...draft.query, ...draft.form]) this.secrets.learnFields({ [name]: value });
    this.secrets.learnHeaders(headers);

    const isAtApi = isPath || (api !== undefined && url.origin === originOf(api));
    return {
      request: { method, url: url.origin + path, headers, body: body?.bytes },
      title: `${method} ${isAtApi ? "" : url.origin}${path}`,
      home: order.pointedBy && !isPath ? order.pointedBy.circumstances.home : url.origin,
      identity,
      chosenAt,
      events: draft.events,
      isGraphql: order.isGraphql,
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
