import { Cookies } from "../../http/cookies";
import { type HeaderMap, toHeaderMap } from "../../http/message";
import { isObject } from "../../json/value";
import type { Secrets } from "../../secrets/secrets";
import { StepError } from "../../text/step-error";
import { Registry } from "./registry";
import type { SetUp } from "./set-up";

/** Whom a request comes from: a session, or nobody in particular. */
export class Identity {
  constructor(
    readonly headers: HeaderMap = {},
    readonly cookies = new Cookies(),
  ) {}

  copy(): Identity {
    return new Identity({ ...this.headers }, this.cookies.copy());
  }
}

/** What a session sends with each request, besides the cookies that signing in has set. */
export interface SessionCredentials {
  headers?: Record<string, string | string[]>;
  cookies?: Record<string, string>;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a sign-in that only collects cookies returns nothing.
type SignInResult = SessionCredentials | void;
type SignIn = (setUp: SetUp) => SignInResult | Promise<SignInResult>;

export const sessions = new Registry<{ signIn: SignIn; scope: string }>("session", "defineSession");

/**
 * Adds the session that `I have a NAME session` and `with a NAME session` use. It signs in once a scenario,
 * or with `scope: "worker"` once for all the scenarios of a worker.
 */
export function defineSession(
  name: string,
  signIn: SignIn,
  { scope = "scenario" }: { scope?: "scenario" | "worker" } = {},
): void {
  if (!/^\S+$/.test(name) || typeof signIn !== "function") {
    throw new StepError("defineSession takes a name of one word, and a function that signs in.");
  }
  if (scope !== "scenario" && scope !== "worker")
    throw new StepError(`defineSession: the scope of "${name}" is "scenario" or "worker".`);
  sessions.define(name, { signIn, scope });
}

/** Gives an identity what signing in has returned. */
export function takeCredentials(name: string, result: SessionCredentials, identity: Identity, secrets: Secrets): void {
  const { headers = {}, cookies = {}, ...rest } = result;
  const values = [...Object.values(headers).flat(), ...Object.values(cookies)];
  // Credentials that were silently dropped would let a "401" contract pass for the wrong reason.
  if (!isObject(result) || Object.keys(rest).length > 0 || values.some((value) => typeof value !== "string")) {
    throw new StepError(`The ${name} session must return { headers, cookies }, with strings as values, or nothing.`);
  }
  Object.assign(identity.headers, toHeaderMap(Object.entries(headers)));
  for (const [cookie, value] of Object.entries(cookies)) identity.cookies.give(cookie, value);
  // What signing in gives is a credential, whatever its name.
  for (const header of Object.keys(headers))
    if (!/^(?:accept|content-|user-agent)/i.test(header)) secrets.addName(header);
  secrets.learnHeaders(identity.headers);
}
