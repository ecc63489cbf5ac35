import { JSON_NUMBER, readNumber } from "../../../json/number";
import { childOf } from "../../../json/path";
import { asText } from "../../../json/print";
import { isObject, type Json, type JsonObject } from "../../../json/value";
import type { Secrets } from "../../../secrets/secrets";
import { isCredentialName } from "../../../text/credentials";
import type { StubMatch } from "../matching/match";
import { type MockRequest, tokensOf } from "../request";
import { isRefusal, type RequestLogEntry } from "../stub";

/** What a request says of the thing that it is about, in the places where a body like `sample` has those fields. */
export function bodyOverridesFrom(
  { method, parts: { path, body } }: MockRequest,
  sample: Json | undefined,
): JsonObject {
  const last = path.length > 1 && method !== "POST" ? (path.at(-1) as string) : "";
  const fields = isObject(body) ? Object.entries(body).filter(([name]) => !isCredentialName(name)) : [];
  if (/\d/.test(last)) fields.push(["id", JSON_NUMBER.test(last) ? readNumber(last) : last]);
  const placed = (holder: Json | undefined): JsonObject => {
    if (!isObject(holder)) return {};
    const [named, keys] = [fields.filter(([name]) => Object.hasOwn(holder, name)), Object.keys(holder)];
    const envelope = keys.includes("data") ? "data" : keys.length === 1 ? keys[0] : undefined;
    const isWrapped = named.length === 0 && envelope !== undefined && isObject(holder[envelope]);
    return Object.fromEntries(isWrapped ? [[envelope, placed(holder[envelope])]] : named);
  };
  return placed(sample);
}

/** The body as this request and the earlier ones about the same thing would have it. */
export function bodyOverrides(matches: StubMatch[], call: MockRequest, secrets: Secrets): Json {
  const sample = matches.map(({ stub }) => stub.reply.body).reduce<Json>(overlay, {});
  const isAboutIt = ({ call: sent, reply }: RequestLogEntry): boolean =>
    sent.method === "POST"
      ? tokensOf(reply.body).has(call.parts.path.at(-1) ?? "") && call.pathname.startsWith(`${sent.pathname}/`)
      : sent.pathname === call.pathname;
  const steps = call.method === "POST" ? [] : (matches[0]?.progress.steps ?? []);
  const earlier = steps.flatMap((step) =>
    step && !isRefusal(step.reply) && isAboutIt(step) ? [bodyOverridesFrom(step.call, sample), step.reply.body] : [],
  );
  const known = Object.entries(earlier.reduce<Json>(overlay, {}) as JsonObject);
  const open = known.filter(([name, value]) => asText(secrets.value(value, name)) === asText(value));
  return overlay(Object.fromEntries(open), bodyOverridesFrom(call, sample));
}

export function overlay(base: Json, top: Json | undefined): Json {
  if (!isObject(top)) return base;
  const merged = Object.entries(top).map(([key, value]) => [
    key,
    isObject(value) ? overlay(childOf(base, key) ?? {}, value) : value,
  ]);
  return Object.fromEntries([...(isObject(base) ? Object.entries(base) : []), ...merged]);
}
