import type { JsonObject } from "../../../json/value";
import { METHODS } from "../../../openapi/reading/description";
import type { Plan, PlannedWebhook } from "../../../plan/plan";
import { resolverAfter } from "../../../plan/plan";
import { patternOf } from "../../../plan/route";
import { groupBy } from "../../../text/group-by";
import { camelCase } from "../../../text/names";
import { operationIdOf } from "./endpoints";
import { anyOf, defined, mergeNearCopies } from "./merging";
import { exportResponse } from "./responses";
import type { Sampler } from "./samples";

/** The `webhooks` of the description, each named for the request that causes it. Undefined if there are none. */
export function webhooksOf(plans: Plan[], sampler: Sampler): JsonObject | undefined {
  const all = plans
    .flatMap(({ webhooks }) => webhooks)
    .filter(({ definition, method }) => !definition && METHODS.includes(method.toLowerCase()));
  const nameOf = ({ trigger }: PlannedWebhook): string =>
    sampler.secrets.text(
      trigger?.route ? camelCase(`after ${operationIdOf(trigger.route.method, patternOf(trigger.route))}`) : "webhook",
    );
  const entries = Array.from(groupBy(all, nameOf), ([name, group]) => {
    const operations = Array.from(
      groupBy(group, ({ method }) => method.toLowerCase()),
      ([method, webhooks]) => [method, webhookOperation(webhooks, sampler)],
    );
    return [name, Object.fromEntries(operations)];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function webhookOperation(webhooks: PlannedWebhook[], sampler: Sampler): JsonObject {
  const sent = webhooks.map((webhook) => exportResponse(webhook.expected, resolverAfter(webhook), sampler));
  const headers = groupBy(
    sent.flatMap(({ headers }) => headers),
    ({ name }) => name.toLowerCase(),
  );
  const parameters = Array.from(headers.values(), (all) => ({
    name: all[0]?.name ?? "",
    in: "header",
    required: all.length === sent.length,
    schema: anyOf(all.map(({ schema }) => schema)),
  }));
  const bodies = groupBy(
    sent.flatMap(({ body }) => body ?? []),
    ({ mediaType }) => mediaType,
  );
  const content = Array.from(bodies, ([type, all]) => [
    type,
    { schema: mergeNearCopies(all.map(({ schema }) => schema)) },
  ]);
  return defined({
    summary: sampler.secrets.text(webhooks[0]?.contract.name ?? ""),
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: content.length > 0 ? { content: Object.fromEntries(content) } : undefined,
    responses: { 200: { description: "Received" } },
  });
}
