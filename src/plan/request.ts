import { unescape as percentDecode } from "node:querystring";
import type { Arrangement, Pair, Preparation, Sending } from "../contract/action";
import { TEXT_TYPE } from "../contract/body-types";
import { plain } from "../contract/draft";
import type { Node } from "../template/bind/tree";
import type { Source } from "../template/syntax/source";
import { bodyOf, dataTemplate, type FormField, fileBody, type PlannedBody } from "./body";
import type { PlannedText, Resolver } from "./resolver";
import { splitUrl } from "./route";

export interface NamedText {
  name: string;
  value: PlannedText;
}

/** The Authorization header. `credentials` is the password, the token, or else the whole value. */
export interface Auth {
  scheme: "basic" | "bearer" | "other";
  user?: PlannedText;
  credentials: PlannedText;
}

/** A request as it stands when it is sent. It lacks what a session's code or an earlier response adds. */
export interface PlannedRequest {
  method: string;
  /** Undefined for a link that is followed. */
  url?: PlannedText;
  /** The API's address, if a step gave it. */
  address?: PlannedText;
  /** Those of the URL, and then those of steps. */
  query: NamedText[];
  /** By the name in lower case, with those of the `headers` setting. Authorization is in `auth`. */
  headers: Map<string, NamedText>;
  /** The names, in lower case, of the headers that a step keeps from being sent. */
  withheld: Set<string>;
  cookies: Map<string, NamedText>;
  auth?: Auth;
  session?: string;
  body?: PlannedBody;
  followsRedirects: boolean;
  polls: boolean;
  /** How many server-sent events are read. */
  events?: number;
}

export interface RequestSettings {
  headers: Record<string, string | string[]>;
  followRedirects: boolean;
}

/** What belongs to one session, or to none. */
interface Credentials {
  auth?: Auth;
  cookieHeader?: NamedText;
  /** Those that a scenario which signs in has set. */
  headers?: Map<string, NamedText>;
  cookies: Map<string, NamedText>;
}

/** What is said about the next request only. */
interface NextRequest {
  query: NamedText[];
  fields: FormField[];
  body?: PlannedBody;
  graphqlVariables?: Node;
  polls: boolean;
  events?: number;
}

const newRequest = (): NextRequest => ({ query: [], fields: [], polls: false });

function namedTexts(pairs: Pair[], resolver: Resolver): NamedText[] {
  return pairs.map(([name, value]) => ({ name: resolver.text(name).text, value: resolver.text(value) }));
}

function authOf(value: PlannedText, resolver: Resolver): Auth {
  const scheme = /^(?:basic|bearer)(?= )/i.exec(value.source.text)?.[0].toLowerCase() as Auth["scheme"] | undefined;
  if (!scheme) return { scheme: "other", credentials: value };
  return {
    scheme,
    credentials: resolver.text({ ...value.source, text: value.source.text.slice(scheme.length).trim() }),
  };
}

/** Follows the steps that shape requests, and gives each request at its sending step. */
export class RequestPlanner {
  private readonly headers = new Map<string, NamedText>();
  private readonly withheld = new Set<string>();
  private readonly bySession = new Map<string | undefined, Credentials>();
  private defaultAuth: Auth | undefined;
  private session: string | undefined;
  /** The headers that were withheld since the session was chosen. A session overrules earlier withholding. */
  private withheldFromSession = new Set<string>();
  /** The session that the latest request named in its own step. */
  private latestOwnSession: string | undefined;
  private address: PlannedText | undefined;
  private followsRedirects: boolean;
  private next = newRequest();

  constructor(
    private readonly settings: RequestSettings,
    private readonly resolver: Resolver,
    /** Each session as its scenario leaves it. A defined step shares these with its caller. */
    private readonly signedIn = new Map<string, Credentials>(),
  ) {
    this.followsRedirects = settings.followRedirects;
    for (const [name, given] of Object.entries(settings.headers)) {
      const value = resolver.text(plain([given].flat().join(", ")));
      if (name.toLowerCase() === "authorization") this.defaultAuth = authOf(value, resolver);
      else this.headers.set(name.toLowerCase(), { name, value });
    }
  }

  /** For a defined step, or with `keepsCredentials` false, for a session's scenario. What it sets stays in the copy. */
  fork(keepsCredentials: boolean): RequestPlanner {
    const copy = new RequestPlanner(this.settings, this.resolver, this.signedIn);
    for (const [name, header] of this.headers) copy.headers.set(name, header);
    for (const name of this.withheld) copy.withheld.add(name);
    for (const [name, each] of this.bySession)
      if (name !== undefined || keepsCredentials) copy.bySession.set(name, copyOf(each));
    Object.assign(copy, { address: this.address, followsRedirects: this.followsRedirects });
    if (keepsCredentials)
      Object.assign(copy, { session: this.session, withheldFromSession: new Set(this.withheldFromSession) });
    return copy;
  }

  hasSignedIn(session: string): boolean {
    return this.signedIn.has(session);
  }

  /** Makes what a fork has ended with the credentials of a session. */
  signIn(session: string, fork: RequestPlanner): void {
    const own = fork.credentialsOf(fork.session);
    const gained = [...fork.headers].filter(([name, header]) => this.headers.get(name) !== header);
    this.signedIn.set(session, { ...copyOf(own), headers: new Map([...(own.headers ?? []), ...gained]) });
  }

  /** It passes over the arrangements that no request shows. */
  arrange(action: Arrangement, resolver: Resolver): void {
    const own = this.credentialsOf(this.session);
    const authorize = (auth: Auth): void => {
      own.auth = auth;
      this.restore("authorization");
    };
    if (action.kind === "setAddress") this.address = resolver.text(action.url);
    else if (action.kind === "setRedirects") this.followsRedirects = action.follow;
    else if (action.kind === "useBearer") authorize({ scheme: "bearer", credentials: resolver.text(action.token) });
    else if (action.kind === "useBasic")
      authorize({ scheme: "basic", user: resolver.text(action.user), credentials: resolver.text(action.password) });
    else if (action.kind === "useSession") [this.session, this.withheldFromSession] = [action.name.text, new Set()];
    else if (action.kind === "clearCookies") own.cookies.clear();
    else if (action.kind === "withholdHeader")
      for (const names of [this.withheld, this.withheldFromSession])
        names.add(resolver.text(action.name).text.toLowerCase());
    else if (action.kind === "setCookie") {
      for (const cookie of namedTexts([[action.name, action.value]], resolver)) own.cookies.set(cookie.name, cookie);
      this.restore("cookie");
    } else if (action.kind === "setHeaders") {
      for (const header of namedTexts(action.headers, resolver)) {
        const key = header.name.toLowerCase();
        if (key === "authorization") own.auth = authOf(header.value, resolver);
        else if (key === "cookie") own.cookieHeader = header;
        else (own.headers?.has(key) ? own.headers : this.headers).set(key, header);
        this.restore(key);
      }
    }
  }

  prepare(action: Preparation, resolver: Resolver): void {
    const { next } = this;
    const addPart = (name: Pair[0], value: PlannedBody): unknown =>
      next.fields.push({ name: resolver.text(name).text, value, isPart: true });
    if (action.kind === "addQuery") next.query.push(...namedTexts(action.pairs, resolver));
    else if (action.kind === "addBody")
      next.body = bodyOf(action.body, resolver, this.headers.get("content-type")?.value.text);
    else if (action.kind === "addGraphqlVariables") next.graphqlVariables = dataTemplate(action.data, resolver);
    else if (action.kind === "addPolling") next.polls = true;
    else if (action.kind === "addEventLimit") next.events = action.count;
    else if (action.kind === "addPart") addPart(action.name, bodyOf(action.body, resolver));
    else if (action.kind === "addUpload") {
      const file = fileBody(action.file, resolver);
      addPart(action.field, action.type ? { ...file, mediaType: resolver.text(action.type).text } : file);
    } else if (action.kind === "addForm")
      for (const { name, value: text } of namedTexts(action.pairs, resolver))
        next.fields.push({ name, value: { kind: "text", text, mediaType: TEXT_TYPE }, isPart: false });
  }

  /** It uses up what was prepared, unless it throws. */
  send(action: Sending, resolver: Resolver): PlannedRequest {
    const { address, followsRedirects, next } = this;
    const sent = action.kind === "send" ? action : undefined;
    // A link is followed in the session of the request that gave it.
    const ownSession = sent ? sent.session?.text : this.latestOwnSession;
    const session = ownSession ?? this.session;
    const own = this.credentialsOf(session);
    const isKept = (name: string): boolean => ownSession !== undefined || !this.withheldFromSession.has(name);
    const headers = new Map([...this.headers].filter(([name]) => !this.withheld.has(name)));
    for (const [name, header] of own.headers ?? []) if (isKept(name)) headers.set(name, header);
    if (own.cookieHeader && isKept("cookie")) headers.set("cookie", own.cookieHeader);
    let auth =
      (isKept("authorization") && own.auth) || (this.withheld.has("authorization") ? undefined : this.defaultAuth);
    for (const header of namedTexts(sent?.headers ?? [], resolver)) {
      if (header.name.toLowerCase() === "authorization") auth = authOf(header.value, resolver);
      else headers.set(header.name.toLowerCase(), header);
    }
    const statedType = headers.get("content-type")?.value.text;
    const body = sent?.body ? bodyOf(sent.body, resolver, statedType) : (next.body ?? formOf(next.fields));
    if (body?.kind === "graphql") body.variables = next.graphqlVariables;
    const request: PlannedRequest = {
      address,
      headers,
      auth,
      session,
      followsRedirects,
      method: sent?.method ?? "GET",
      url: sent && resolver.text(sent.url),
      query: [...namedTexts(sent ? queryIn(sent.url) : [], resolver), ...next.query],
      withheld: new Set(this.withheld),
      cookies: new Map(isKept("cookie") ? own.cookies : []),
      body: body && { ...body, mediaType: statedType ?? body.mediaType },
      polls: next.polls || !!sent?.poll,
      events: next.events,
    };
    [this.next, this.latestOwnSession] = [newRequest(), ownSession];
    return request;
  }

  private restore(header: string): void {
    this.withheld.delete(header);
    this.withheldFromSession.delete(header);
  }

  private credentialsOf(session: string | undefined): Credentials {
    const credentials =
      this.bySession.get(session) ?? copyOf(this.signedIn.get(session ?? "") ?? { cookies: new Map() });
    this.bySession.set(session, credentials);
    return credentials;
  }
}

function copyOf(credentials: Credentials): Credentials {
  return { ...credentials, cookies: new Map(credentials.cookies), headers: new Map(credentials.headers) };
}

function formOf(fields: FormField[]): PlannedBody | undefined {
  const mediaType = fields.some(({ isPart }) => isPart) ? "multipart/form-data" : "application/x-www-form-urlencoded";
  return fields.length > 0 ? { kind: "form", fields, mediaType } : undefined;
}

function queryIn(url: Source): Pair[] {
  return splitUrl(url.text)
    .query.split("&")
    .filter(Boolean)
    .map((pair) => {
      const [name = "", value = ""] = pair.split(/=(.*)/s).map(decodeOutsideVariables);
      return [
        { ...url, text: name },
        { ...url, text: value },
      ];
    });
}

function decodeOutsideVariables(text: string): string {
  const decode = (piece: string): string => plain(percentDecode(piece.replaceAll("+", " "))).text;
  return text
    .split(/(\$?\$\{[^}]*\})/)
    .map((piece, index) => (index % 2 ? piece : decode(piece)))
    .join("");
}
