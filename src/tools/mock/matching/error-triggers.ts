import { compareNumbers, isNumber, JSON_NUMBER, readNumber } from "../../../json/number";
import { valueAt } from "../../../json/path";
import { asText } from "../../../json/print";
import { fingerprint, isObject, type Json, typeOf } from "../../../json/value";
import type { Matcher } from "../../../template/match/matcher";
import { isCredentialName } from "../../../text/credentials";
import { shapeRuleFor, typedAs } from "../fields";
import { foundIn } from "../find-values";
import { type MockRequest, UUID } from "../request";
import { isRefusal, markersOf, type Stub } from "../stub";
import { differencesInRequest, isCredential, type RequestDifference } from "./differences";
import type { StubIndex } from "./stub-index";

const LOOKS = [/^\d+$/, UUID];

const holdsMarker = (value: Json | undefined, stub: Stub): boolean =>
  value !== undefined && markersOf(stub).some((marker) => asText(value).includes(marker));

/** The differences that make a request another one, and not the stub's with other values. */
export function fatalAmong(differences: RequestDifference[], stub: Stub, stubIndex: StubIndex): RequestDifference[] {
  // Signing in may give both a cookie and a token, and either will do.
  const hasAny = (part: "headers" | "cookies"): boolean =>
    Object.keys(stub.call.parts[part]).some(
      (name) =>
        isCredential([part, name]) &&
        !differences.some(({ kind, at }) => kind === "missing" && at[0] === part && at[1] === name),
    );
  return differences.filter(({ kind, at, from, to }) => {
    if (at[0] === "operation") return true;
    if (at[0] === "headers" || at[0] === "cookies")
      return (
        kind === "missing" && isCredential(at) && !hasAny("cookies") && (at[0] === "headers" || !hasAny("headers"))
      );
    if (kind === "extra") return at[0] !== "body" || !stubIndex.knowsField(stub, at.at(-1));
    if (kind === "missing") return true;
    if (stub.placeholders.includes(asText(from ?? null)) && !UUID.test(String(from))) return false;
    if (at[0] === "path") return LOOKS.some((look) => look.test(String(from)) && !look.test(String(to)));
    return kind === "type" && at[0] === "body";
  });
}

/** What causes an error: how the request of its contract differs from that of the nearest success. */
export interface ErrorTriggers {
  triggers: RequestDifference[];
  /** The successes of the same route. */
  successes: Stub[];
  /** The success sends a value that the mock handed out, and the refusal sends another. */
  isForUnknownValues: boolean;
}

const grounds = new WeakMap<StubIndex, Map<Stub, ErrorTriggers>>();

export function errorTriggersOf(refusal: Stub, stubIndex: StubIndex): ErrorTriggers {
  const known = grounds.get(stubIndex) ?? new Map<Stub, ErrorTriggers>();
  grounds.set(stubIndex, known);
  if (!known.has(refusal)) known.set(refusal, findTriggers(refusal, stubIndex));
  return known.get(refusal) as ErrorTriggers;
}

function findTriggers(refusal: Stub, stubIndex: StubIndex): ErrorTriggers {
  const compared = stubIndex
    .find(refusal.call)
    .filter(({ reply }) => !isRefusal(reply))
    .map((success) => {
      const added = differencesInRequest(refusal.call.parts, success.call.parts).filter(
        ({ kind }) => kind === "missing",
      );
      const differences = differencesInRequest(success.call.parts, refusal.call.parts)
        .filter(({ kind }) => kind !== "extra")
        .concat(added.map(({ at, from }) => ({ kind: "extra", at, to: from })))
        .filter(({ to }) => !holdsMarker(to, refusal));
      return { success, differences };
    });
  const [nearest] = compared.sort((left, right) => left.differences.length - right.differences.length);
  const isHandedOut = ({ kind, from }: RequestDifference): boolean =>
    kind === "value" &&
    nearest?.success.earlier.some(({ fresh }) => fresh.some((value) => asText(from ?? null).includes(value))) === true;
  const triggers = nearest?.differences.filter((difference) => !isHandedOut(difference)) ?? [];
  const odd = triggers.filter(isOdd);
  return {
    successes: compared.map(({ success }) => success),
    triggers: odd.length > 0 ? odd : triggers,
    isForUnknownValues: nearest?.differences.some(isHandedOut) === true,
  };
}

/** A value that is missing, empty or not above 0 is the likely cause. Other values may differ by chance. */
function isOdd({ kind, at, to = null }: RequestDifference): boolean {
  if (kind === "missing") return at[0] !== "headers" || isCredential(at);
  const number = typeof to === "string" && JSON_NUMBER.test(to) ? readNumber(to) : to;
  return kind === "type" || /^\s*$|^\[\]$/.test(asText(to)) || (isNumber(number) && compareNumbers(number, 0) <= 0);
}

export function hasTrigger({ kind, at, to }: RequestDifference, { parts }: MockRequest): boolean {
  const value = valueAt(parts, at);
  if (value === undefined || to === undefined) return value === to;
  return kind === "type" ? typeOf(value) === typeOf(to) : fingerprint(value) === fingerprint(to);
}

/** These are about a state of the API or about who asks, and not about a value that was sent. */
const NOT_ABOUT_VALUES = [304, 401, 403, 404, 409, 410, 412, 429];

/**
 * Whether a request has another fault of the kind that an error's contract shows. If that is about one field, the field may
 * be missing, null or outside its shape. If it is a wrong password, any password that no success has will do.
 */
export function hasLikeTrigger(
  refusal: Stub,
  call: MockRequest,
  stubIndex: StubIndex,
  ruleOf?: (name: string) => Pick<Matcher, "accepts"> | undefined,
): boolean {
  const { triggers, successes } = errorTriggersOf(refusal, stubIndex);
  const [trigger, second] = triggers;
  const { status } = refusal.reply;
  if (!trigger || second || trigger.kind === "extra" || status >= 500) return false;
  const { at } = trigger;
  const [value, name] = [valueAt(call.parts, at), String(at.at(-1))];
  const accepted = successes.map((success) => valueAt(success.call.parts, at));
  const isPassword =
    at[0] === "body" ? isCredentialName(name) : name === "authorization" && /^Basic /i.test(String(trigger.from));
  if (
    isPassword &&
    trigger.kind === "value" &&
    (status === 401 || status === 403 || !successes.some(({ reply }) => reply.status === 201))
  ) {
    // The right password is not known if it comes from a variable that is not set.
    const isKnown = successes.every(
      ({ placeholders }, index) => foundIn(accepted[index] ?? null, placeholders).length === 0,
    );
    return isKnown && value !== undefined && !accepted.includes(value);
  }
  if (NOT_ABOUT_VALUES.includes(status) || (at[0] !== "body" && at[0] !== "query") || at.length < 2) return false;
  if (value === undefined)
    return call.method !== "PATCH" && !accepted.includes(undefined) && isObject(valueAt(call.parts, at.slice(0, -1)));
  if (accepted.some((each) => each !== undefined && fingerprint(each) === fingerprint(value))) return false;
  const rule = ruleOf?.(name) ?? successes.map((success) => shapeRuleFor(success, name)).find(Boolean);
  const isOfRule = (each: Json | undefined): boolean =>
    each !== undefined && !!rule && typedAs(each, rule, at[0] === "query") !== undefined;
  if (accepted.some(isOfRule)) return !isOfRule(value);
  return !accepted.some((each) => each !== undefined && typeOf(each) === typeOf(value));
}
