import { Cookies } from "../http/cookies";
import { type HeaderMap, toHeaderMap } from "../http/message";
import type { JsonObject } from "../json/value";
import { isObject } from "../json/value";
import type { SessionCredentials } from "../project/definitions/session";
import type { Secrets } from "../secrets/secrets";
import { StepError } from "../text/step-error";

/** Whom a request comes from: a session, or nobody in particular. */
export class Identity {
  constructor(
    readonly headers: HeaderMap = {},
    readonly cookies = new Cookies(),
    /** For an app in this process. */
    readonly appProperties?: JsonObject,
  ) {}

  copy(): Identity {
    return new Identity({ ...this.headers }, this.cookies.copy(), this.appProperties);
  }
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
