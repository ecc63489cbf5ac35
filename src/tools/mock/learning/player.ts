import { type Action, type ActionOf, isCheck, isPreparation, isShellAction } from "../../../contract/action";
import type { Contract } from "../../../contract/contract";
import { type HttpRequest, headerLines, headerValue } from "../../../http/message";
import { createNetworkTransport } from "../../../http/network";
import { ScenarioDefinitions } from "../../../project/definitions/definitions";
import { Identity } from "../../../project/definitions/sessions";
import { settings } from "../../../project/settings/global";
import type { Checking } from "../../../runtime/checks/checking";
import { runCheck } from "../../../runtime/checks/run-check";
import { Conversation, DEFAULT_HEADERS } from "../../../runtime/exchanges/conversation";
import { Exchange } from "../../../runtime/exchanges/exchange";
import { Journal } from "../../../runtime/exchanges/journal";
import type { Plan } from "../../../runtime/exchanges/perform";
import { arrange } from "../../../runtime/requests/arranging";
import { prepareRequest } from "../../../runtime/requests/bodies";
import { followLink, sendRequest } from "../../../runtime/requests/sending";
import { SetUps } from "../../../runtime/requests/set-ups";
import { Runtime } from "../../../runtime/runtime";
import { dataValue } from "../../../runtime/values/cells";
import { Scope } from "../../../runtime/values/scope";
import { Secrets } from "../../../secrets/secrets";
import { supportProject } from "../../../support/project";
import { StepError } from "../../../text/step-error";
import { type Call, callOf, SAMPLE_HOST } from "../call";
import type { Reply } from "../lesson";
import { responseOf } from "../replies/wire";
import { referencesIn } from "./needs";
import { PlayedVariables } from "./stand-ins";

export interface Stage {
  answer(call: Call, mayRedirect: boolean): Reply;
  /** The player that has signed in to a session, or undefined if that failed. */
  signedIn(session: string): Promise<Player | undefined>;
}

const ORIGIN = `http://${SAMPLE_HOST}`;
const MOST_REDIRECTS = 20;
let players = 0;

/** Runs a contract with the code that a real run uses, but in memory, and with none of the project's own steps. */
export class Player extends Conversation {
  readonly scope: Scope;
  readonly variables: PlayedVariables;
  readonly setUps: SetUps;
  /** Why a real run might go otherwise. */
  readonly doubts = new Set<string>();
  private readonly number = ++players;

  constructor(
    { file, steps }: Pick<Contract, "file" | "steps">,
    readonly stage: Stage,
    secrets = new Secrets(settings().redact),
    private readonly notes = new Journal(),
  ) {
    super(new Runtime(supportProject, createNetworkTransport()), secrets, notes, () => secrets);
    this.overrides.baseUrl = ORIGIN;
    this.variables = new PlayedVariables(this, referencesIn(steps));
    this.scope = new Scope(supportProject, this.variables, new ScenarioDefinitions(() => file));
    this.setUps = new PlayedSetUps(this);
  }

  /** Sessions are kept for a worker by this address, and each mock must see them sign in. */
  override get knownApiUrl(): string {
    return `${this.apiUrl()}#${this.number}`;
  }

  override apiUrl(): string {
    return this.overrides.baseUrl ?? ORIGIN;
  }

  get checking(): Checking {
    return { exchange: this.response(), scope: this.scope, journal: this.notes, masks: this.masks };
  }

  /** Nothing waits, since the mock's first answer is its last. */
  async carryOut(action: Action): Promise<unknown> {
    if (action.kind === "unknown" || action.kind === "pending" || isShellAction(action)) return;
    if (action.kind === "addPause" || action.kind === "addPolling") return;
    if (isCheck(action)) return runCheck(this.checking, action);
    if (isPreparation(action)) return prepareRequest(this.scope, this.draft, action);
    if (action.kind === "send") return sendRequest(this.setUps, { ...action, poll: undefined });
    return action.kind === "follow" ? followLink(this, this.checking, action) : arrange(this.setUps, action);
  }

  override async perform(plan: Plan): Promise<Exchange> {
    const { cookies } = plan.identity;
    const setCookies: string[] = [];
    for (let request = plan.request, hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const url = new URL(request.url);
      const site = { url, isHome: true };
      if (url.origin !== ORIGIN) this.doubts.add(`the address ${url.origin}, where the mock may not be`);
      const reply = this.stage.answer(
        await callOf(asSent(request, plan.sendCookies ? cookies.pairsFor(site) : [])),
        plan.followRedirects,
      );
      const exchange = exchangeOf(plan, request, reply, setCookies);
      const { status, headers } = exchange.response;
      setCookies.push(...headerLines(headers, "set-cookie"));
      cookies.receive(site, headerLines(headers, "set-cookie"));
      const location = plan.followRedirects && isRedirect(reply) && headerValue(headers, "location");
      if (!location) return exchange;
      request = {
        ...request,
        url: new URL(location, url).href,
        ...(status < 307 && { method: "GET", body: undefined }),
      };
    }
    throw new StepError("Its redirects never end.");
  }

  /** Makes a reply the latest response, in place of the one before it. */
  retake(reply: Reply): void {
    const { circumstances, request } = this.response();
    this.latest = exchangeOf(circumstances, request, reply, headerLines(responseOf(reply).headers, "set-cookie"));
  }
}

export const isRedirect = ({ status, headers }: Reply): boolean =>
  [301, 302, 303, 307, 308].includes(status) && "location" in headers;

function exchangeOf(
  circumstances: Exchange["circumstances"],
  request: HttpRequest,
  reply: Reply,
  setCookies: string[],
): Exchange {
  const response = {
    ...responseOf(reply),
    url: request.url,
    ...(request.method === "HEAD" && { body: Buffer.alloc(0) }),
  };
  return new Exchange(
    { request, response, setCookies, milliseconds: 0 },
    circumstances,
    supportProject.contentHandlers,
  );
}

/** With its cookies, and without the headers that no step asked for. */
function asSent(request: HttpRequest, cookies: string[]): HttpRequest {
  const asked = Object.entries(request.headers).filter(([name, value]) => DEFAULT_HEADERS[name] !== value);
  const cookie = [...headerLines(request.headers, "cookie"), ...cookies].join("; ");
  return { ...request, headers: { ...Object.fromEntries(asked), ...(cookie && { cookie }) } };
}

class PlayedSetUps extends SetUps {
  private readonly borrowed = new Map<string, Identity>();

  constructor(private readonly player: Player) {
    super({ parameters: {} }, player, player.scope);
  }

  /** Each session has signed in once, for all the scenarios. */
  override async session(name: string): Promise<Identity> {
    const { player, borrowed } = this;
    const known = borrowed.get(name);
    if (known) return known;
    const owner = await player.stage.signedIn(name);
    const identity = owner?.identity.copy() ?? new Identity({ authorization: `Bearer ${name}` });
    borrowed.set(name, identity);
    for (const [variable, value] of owner?.variables.own() ?? []) player.variables.inherited.set(variable, value);
    if (!owner) player.doubts.add(`the ${name} session, which could not sign in to the mock`);
    return identity;
  }

  /** A factory may write to a database, so it is not called. It is taken to return its fields. */
  override async make({ factory, plural, data }: ActionOf<"make">): Promise<void> {
    const { variables, doubts, scope } = this.player;
    doubts.add(`the ${factory} factory, whose requests need contracts too`);
    variables.set(plural ?? factory, variables.completed(plural ?? factory, dataValue(scope, data)));
  }
}
