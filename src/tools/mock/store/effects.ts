import { valueAt } from "../../../json/path";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { fingerprint, isObject } from "../../../json/value";
import type { Field } from "../../../template/bind/tree";
import { compile } from "../../../template/match/compile";
import type { Matcher } from "../../../template/match/matcher";
import { anything } from "../../../template/ops/build";
import { groupBy } from "../../../text/group-by";
import { fieldsOf, generalRuleOf } from "../fields";
import { differencesBetween, differencesInRequest } from "../matching/differences";
import { substitutionsOf } from "../matching/progress";
import { substitutedIn } from "../replies/substitute";
import type { MockRequest } from "../request";
import { isRead } from "../request";
import type { Reply, Stub } from "../stub";
import { markersOf } from "../stub";
import type { View } from "./collections";
import { sampleRowOf, viewAt } from "./collections";
import type { RowSchema } from "./schema";

/**
 * The row after a request below it, such as `POST /orders/7/pay`. It changes as the row of that request's contract does:
 * in the response itself, or in the next read. Undefined if the contract shows no change.
 */
export function rowAfter(
  schema: RowSchema,
  row: JsonObject,
  action: Stub,
  call: MockRequest,
  reply: Reply,
): JsonObject | undefined {
  const { pattern, operations, key } = schema.collection;
  const own = action.call.parts.path[pattern.length];
  const views = [...(operations.get("GET row") ?? []), ...(operations.get("POST") ?? [])].filter(
    (view) => asText(sampleRowOf(view)?.[key] ?? null) === own,
  );
  const stateIn = (stubs: (view: View) => boolean): JsonObject[] =>
    views.filter(stubs).map((view) => sampleRowOf(view) ?? {});
  const before = Object.assign(
    {},
    ...stateIn(({ stub }) => action.earlier.some((each) => each.key === stub.key)).reverse(),
  ) as JsonObject;
  const isNextRead = ({ stub }: View): boolean =>
    stub.call.method === "GET" && stub.earlier.findLast(({ call }) => !isRead(call))?.key === action.key;
  const view = views.find(isNextRead) ?? viewInReply(schema, action);
  const after = view && sampleRowOf(view);
  if (!after) return undefined;

  // A rule that the row does not yet meet is a change too, as a time is for a field that was null.
  const isChange = (field: Field): boolean => !ruleInScenario(field)?.accepts(row[field.key] ?? null);
  const promised = new Set(
    fieldsOf(view.template ?? anything())
      .filter(isChange)
      .map((field) => field.key),
  );
  const substitutions = [
    ...substitutionsOf(differencesInRequest(action.call.parts, call.parts), markersOf(action), call),
    ...substitutionsOf(differencesBetween(action.reply, reply), action.fresh, call).filter(({ isMarker }) => isMarker),
  ];
  const changes = Object.entries(after).flatMap(([name, value]): [string, Json][] => {
    const [old, current] = [before[name], row[name]];
    if (
      name === key ||
      !promised.has(name) ||
      (old === undefined ? schema.writable.has(name) : fingerprint(old) === fingerprint(value))
    )
      return [];
    // A list that grew in the contract grows here too.
    const hasGrown = Array.isArray(value) && Array.isArray(old) && Array.isArray(current) && value.length > old.length;
    return [
      [
        name,
        hasGrown
          ? [...current, ...value.slice(old.length).map((item) => substitutedIn(item, substitutions))]
          : substitutedIn(value, substitutions, name),
      ],
    ];
  });
  return changes.length > 0 ? { ...row, ...Object.fromEntries(changes) } : undefined;
}

/** An action's reply with the stored values, in each field that its contract leaves free. */
export function replyShowing(schema: RowSchema, row: JsonObject, action: Stub, reply: Reply): Reply {
  const view = viewInReply(schema, action);
  const shown = view && valueAt(reply.body, view.at);
  if (!view || !isObject(shown) || !isObject(reply.body)) return reply;
  const byKey = groupBy(fieldsOf(view.template ?? anything()), ({ key }) => key);
  const stored = Object.entries(row).filter(
    ([key, value]) => key in shown && byKey.get(key)?.every((field) => ruleInScenario(field)?.accepts(value)),
  );
  const [merged, [envelope]] = [{ ...shown, ...Object.fromEntries(stored) }, view.at];
  return { ...reply, body: envelope === undefined ? merged : { ...reply.body, [envelope]: merged } };
}

/** Where an action's own response shows the row that it is below: bare, or in an envelope. */
function viewInReply({ collection: { pattern, key } }: RowSchema, stub: Stub): View | undefined {
  const { body } = stub.reply;
  const places = isObject(body) ? [[], ...Object.keys(body).map((name) => [name])] : [];
  const at = places.find((at) => asText(valueAt(body, [...at, key]) ?? null) === stub.call.parts.path[pattern.length]);
  return at && viewAt(stub, at);
}

/** Undefined if the scenario gives the field one value. */
function ruleInScenario(field: Field): Matcher | undefined {
  const rule = generalRuleOf({ ...field, overrides: undefined });
  return rule && compile(rule);
}
