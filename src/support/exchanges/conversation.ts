import { unescape as percentDecode } from "node:querystring";
import type { HeaderMap } from "../../http/message";
import { addQuery, basicCredentials, isAbsolute, joinUrl, parseHttpUrl } from "../../http/url";
import { StepError } from "../../text/step-error";
import { Identity } from "../extending/sessions";
import type { Secrets } from "../secrets/secrets";
import { appUrl, configuredUrl } from "../settings/api-address";
import { settings } from "../settings/settings";
import { Draft } from "./draft";
import type { Exchange } from "./exchange";
import { fail } from "./failure";
import type { Journal } from "./journal";
import { type Plan, perform } from "./perform";
import { Poll } from "./poll";
import { evidenceOf } from "./record";

export interface Order {
  method: string;
  /** Absolute, or a path under the API's address. Its variables are filled in. */
  url: string;
  /** The same as the feature writes it, to name the endpoint. */
  writtenUrl?: string;
  /** The response that supplied the address. Credentials go only where that request's went. */
  pointedBy?: Exchange;
  identity?: Identity;
  headers?: HeaderMap;
}

const DEFAULT_HEADERS: HeaderMap = { accept: "application/json, */*;q=0.8", "user-agent": "cucumber-contracts" };

/** The requests of one scenario, and all that they share. */
export class Conversation {
  draft = new Draft();
  identity = new Identity();
  latest: Exchange | undefined;
  poll: Poll | undefined;
  /** Settings that steps have changed. */
  readonly overrides: { baseUrl?: string; timeout?: number; followRedirects?: boolean; verifyTls?: boolean } = {};
  private readonly headers: HeaderMap = {};
  private readonly unsent = new Set<string>();

  constructor(
    readonly secrets: Secrets,
    private readonly journal: Journal,
    readonly masks: () => Secrets,
  ) {}

  get timeout(): number {
    return this.overrides.timeout ?? settings().timeout;
  }

  get knownApiUrl(): string | undefined {
    return this.overrides.baseUrl ?? configuredUrl() ?? appUrl();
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
    this.unsent.add(name);
  }

  refuseUncheckedError(): void {
    const exchange = this.latest;
    if (!exchange || exchange.response.status < 400 || exchange.statusCheck !== "none") return;
    exchange.statusCheck = "failed";
    const advice = `If that is intended, add the step: Then the response status should be ${exchange.response.status}`;
    fail(`${exchange.summary}, and no step checked its status.\n${advice}\n\n${evidenceOf(exchange, this.masks())}`);
  }

  /** Sends the feature's next request, which uses up the draft and becomes the response that steps check. */
  async send(order: Order): Promise<void> {
    this.refuseUncheckedError();
    const { draft } = this;
    this.draft = new Draft();
    this.latest = this.poll = undefined;
    const plan = await this.plan(order, draft);
    const named = order.pointedBy || !order.writtenUrl ? plan.title.slice(order.method.length + 1) : order.writtenUrl;
    this.journal.addRequest(order.method, named);
    const poll = draft.polling && new Poll(plan, draft.polling, (exchange) => this.receive(exchange));
    this.receive(await perform(plan, poll && Math.round(poll.timeLimit)));
    this.poll = poll;
  }

  private receive(exchange: Exchange): void {
    this.latest = exchange;
    this.journal.addExchange(exchange);
  }

  async plan(order: Order, draft: Draft): Promise<Plan> {
    const { method, identity = this.identity } = order;
    const isPath = !isAbsolute(order.url);
    const api = isPath ? this.apiUrl() : this.knownApiUrl;
    const url = parseHttpUrl(isPath ? joinUrl(api as string, order.url) : order.url);
    addQuery(url, draft.query);
    const headers = { ...DEFAULT_HEADERS };
    Object.assign(headers, settings().headers, this.takeLogin(url), this.headers, identity.headers);
    for (const name of this.unsent) delete headers[name];
    Object.assign(headers, order.headers);
    const body = draft.isEmpty ? undefined : await draft.encode(headers);
    if (body && !this.unsent.has("content-type")) headers["content-type"] = body.type;
    for (const [name, value] of [...draft.query, ...draft.form]) this.secrets.learnFields({ [name]: value });
    this.secrets.learnHeaders(headers);

    const isAtApi = isPath || (api !== undefined && url.origin === new URL(api).origin);
    return {
      request: { method, url: url.href, headers, body: body?.bytes },
      title: `${method} ${isAtApi ? url.pathname + url.search : url.href}`,
      home: order.pointedBy && !isPath ? order.pointedBy.circumstances.home : url.origin,
      identity,
      timeout: this.timeout,
      followRedirects: this.overrides.followRedirects ?? settings().followRedirects,
      verifyTls: this.overrides.verifyTls,
      sendCookies: !this.unsent.has("cookie"),
      direct: url.origin === appUrl(),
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
