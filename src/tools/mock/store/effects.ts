import { childOf } from "../../../json/path";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { fingerprint, isObject } from "../../../json/value";
import { anything } from "../../../template/ops/build";
import { fieldsOf, generalRuleOf } from "../fields";
import { differencesBetween, differencesInRequest } from "../matching/differences";
import { substitutionsOf } from "../matching/progress";
import { substitutedIn } from "../replies/substitute";
import type { MockRequest } from "../request";
import { isRead } from "../request";
import type { Reply, Stub } from "../stub";
import { markersOf } from "../stub";
import type { View } from "./collections";
import { sampleRowOf } from "./collections";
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
  const answered =
    asText(childOf(action.reply.body, key) ?? null) === own && isObject(action.reply.body)
      ? action.reply.body
      : undefined;
  const [next] = views.filter(isNextRead);
  const after = (next && sampleRowOf(next)) ?? answered;
  if (!after) return undefined;

  const template = next?.template ?? action.exchange.response.body ?? anything();
  const promised = new Set(
    fieldsOf(template)
      .filter((field) => !generalRuleOf({ ...field, overrides: undefined }))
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
