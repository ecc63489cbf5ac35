import { Cookies } from "../../http/cookies";
import { type HeaderMap, toHeaderMap } from "../../http/message";
import { isObject } from "../../json/value";
import { StepError } from "../../text/step-error";
import type { Secrets } from "../secrets/secrets";
import { Registry } from "./registry";
import type { SetUp } from "./set-up";

/** Whom a request comes from: a session, or nobody in particular. */
export class Identity {
  readonly headers: HeaderMap = {};
  readonly cookies = new Cookies();
}

/** What a session sends with each request, besides the cookies that signing in has set. */
export interface SessionCredentials {
  headers?: Record<string, string | string[]>;
  cookies?: Record<string, string>;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a sign-in that only collects cookies returns nothing.
type SignInResult = SessionCredentials | void;
type SignIn = (setUp: SetUp) => SignInResult | Promise<SignInResult>;

const CREDENTIAL_NAME = /auth|token|key|secret|session|password/i;

export const sessions = new Registry<SignIn>("session", "defineSession");

/** Adds the session that `I have a NAME session` and `with a NAME session` use. It signs in once a scenario. */
export function defineSession(name: string, signIn: SignIn): void {
  if (!/^\S+$/.test(name) || typeof signIn !== "function") {
    throw new StepError("defineSession takes a name of one word, and a function that signs in.");
  }
  sessions.define(name, signIn);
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
  for (const header of Object.keys(headers)) if (CREDENTIAL_NAME.test(header)) secrets.addName(header);
  secrets.learnHeaders(identity.headers);
}
