import { STATUS_CODES } from "node:http";
import { unescape as percentDecode } from "node:querystring";
import { childOf } from "../../../json/path";
import { stringify } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { fingerprint } from "../../../json/value";
import type { RoutedExchange } from "../../../plan/plan";
import { describesBody } from "../../../plan/plan";
import type { Secrets } from "../../../secrets/secrets";
import type { Node } from "../../../template/bind/tree";
import { unwrap } from "../../../template/bind/tree";
import { isAnything, nodesAt, typesOverlap } from "../../../template/ops/inspect";
import { freeName } from "../../../text/names";
import type { Endpoint } from "./endpoints";
import { anyOf, defined, distinct, mergeNearCopies, widened } from "./merging";
import type { ExportedRequest } from "./requests";
import type { ExportedResponse } from "./responses";
import type { BodySample, Sample, Sampler } from "./samples";

export interface ExportedExchange {
  exchange: RoutedExchange;
  request: ExportedRequest;
  response: ExportedResponse;
}

const statusesOf = ({ exchange }: ExportedExchange): string[] => exchange.response.status.codes;

/** All the requests of one method and endpoint as one operation. None takes the place of another. */
export function operationOf(calls: ExportedExchange[], { parameters }: Endpoint, sampler: Sampler): JsonObject {
  // A request that ends in an error may be wrong on purpose, so it does not say what the API takes.
  const good = calls.filter((call) => statusesOf(call).some((status) => status < "4"));
  const typical = good.length > 0 ? good : calls;
  const [{ contract }, { secrets }] = [(typical[0] as ExportedExchange).exchange, sampler];
  const inPath = Array.from(parameters, ([index, name]) => {
    const schemas = typical.map(({ exchange: { route, step } }) => {
      const value = step.resolver.text({ text: percentDecode(route.segments[index]?.text ?? "") });
      return sampler.ofTexts([value], name, step.resolver.variables).schema;
    });
    return { name, in: "path", required: true, schema: plainest(schemas) };
  });
  const others = merged(
    calls,
    typical,
    ({ request }) => request.parameters,
    (each) => `${each.in} ${each.in === "header" ? each.name.toLowerCase() : each.name}`,
  ).map(({ all, required }) => ({
    name: all[0].name,
    in: all[0].in,
    required,
    schema: plainest(all.map(({ sample }) => sample.schema)),
  }));
  const content = contentOf(
    typical,
    ({ request }) => request.body,
    (bodies) => widened(bodies.map(({ schema }) => schema)),
    secrets,
  );
  const security = distinct(
    typical.map(({ request }) => Object.fromEntries([...request.security.keys()].map((name) => [name, []]))),
  );
  return defined({
    tags: [secrets.text(contract.feature) || "API"],
    summary: secrets.text(contract.name),
    description: secrets.text(contract.description.replace(/^[ \t]+/gm, "")) || undefined,
    security: typical.some(({ request }) => request.security.size > 0) ? security : undefined,
    parameters: inPath.length + others.length > 0 ? [...inPath, ...others] : undefined,
    requestBody: content && { required: typical.every(({ request }) => request.body), content },
    responses: responsesOf(calls, sampler),
  });
}

/** What the calls have under each key. The typical ones say what it is, and whether it is required. */
function merged<Item>(
  calls: ExportedExchange[],
  typical: ExportedExchange[],
  itemsOf: (call: ExportedExchange) => Item[],
  keyOf: (item: Item) => string,
): { all: [Item, ...Item[]]; required: boolean }[] {
  return [...new Set(calls.flatMap(itemsOf).map(keyOf))].map((key) => {
    const among = (some: ExportedExchange[]): Item[] => some.flatMap(itemsOf).filter((item) => keyOf(item) === key);
    const usual = among(typical);
    return {
      all: (usual.length > 0 ? usual : among(calls)) as [Item, ...Item[]],
      required: usual.length === typical.length,
    };
  });
}

/** Text that looked like a number in one place and not in another is text. */
function plainest(schemas: JsonObject[]): JsonObject {
  const isText = ({ type }: JsonObject): boolean => type === "string";
  const isScalar = schemas.every(({ type }) => type !== "array");
  if (!isScalar || !schemas.some(isText)) return anyOf(schemas);
  return anyOf(
    schemas.map(({ examples }) => defined({ type: "string", examples: (examples as Json[] | undefined)?.map(String) })),
  );
}

/** A body that another scenario's shape describes, such as an order with its exact values, is only an example of it. */
function bodySchemaOf(bodies: NonNullable<ExportedResponse["body"]>[], { redactor }: Sampler): JsonObject {
  const usesShape = ({ schema }: Sample): boolean => Boolean(schema.$ref ?? childOf(schema.items, "$ref"));
  const general = [
    ...new Map(bodies.filter(usesShape).map((body) => [fingerprint(body.schema), body.template])).values(),
  ];
  const isExample = (template: Node): boolean =>
    general.some((shape) => shape && redactor.isInstanceOf(template, shape));
  const kept = bodies.filter((body) => usesShape(body) || !body.template || !isExample(body.template));
  return mergeNearCopies(kept.map(({ schema }) => schema));
}

/** A scenario that only saves or checks some fields must not loosen what another says of the whole body. */
function withoutPartialBodies(calls: ExportedExchange[]): ExportedExchange[] {
  const wholes = calls.flatMap(({ exchange, response }) => (describesBody(exchange) && response.body?.template) || []);
  return calls.filter(
    ({ exchange, response: { body } }) =>
      describesBody(exchange) || !wholes.some((whole) => body?.template && isPartOf(body.template, whole)),
  );
}

/** Whether `whole` has every field that `part` names, and in the same type. */
function isPartOf(part: Node, whole: Node): boolean {
  const node = unwrap(part);
  if (node.kind === "allOf") return node.branches.every((branch) => isPartOf(branch, whole));
  if (node.kind !== "object") return isAnything(node) || node.kind === "unresolved" || typesOverlap(node, whole);
  return node.fields.every(
    ({ key, presence, node: inner }) =>
      presence === "absent" || nodesAt(whole, [key]).some((field) => isPartOf(inner, field)),
  );
}

function responsesOf(calls: ExportedExchange[], sampler: Sampler): JsonObject {
  const statuses = [...new Set(calls.flatMap(statusesOf))].sort();
  // A scenario that accepts any 2xx speaks of each that the others name.
  const covers = (range: string, status: string): boolean =>
    range === status || (range.endsWith("XX") && range[0] === status[0]);
  const named = statuses.filter((range) => !statuses.some((status) => status !== range && covers(range, status)));
  return Object.fromEntries(
    named.map((status) => {
      const members = calls.filter((call) => statusesOf(call).some((range) => covers(range, status)));
      const headers = merged(
        members,
        members,
        ({ response }) => response.headers,
        ({ name }) => name.toLowerCase(),
      ).map(({ all, required }) => [all[0].name, { required, schema: anyOf(all.map(({ schema }) => schema)) }]);
      const content = contentOf(
        withoutPartialBodies(members),
        ({ response }) => response.body,
        (bodies) => bodySchemaOf(bodies, sampler),
        sampler.secrets,
      );
      return [
        status,
        defined({
          description: STATUS_CODES[status] ?? (status === "2XX" ? "Success" : "Any such response"),
          headers: headers.length > 0 ? Object.fromEntries(headers) : undefined,
          content,
        }),
      ];
    }),
  );
}

/** Many tools would try to follow it. */
function holdsReference(example: Json): boolean {
  return stringify(example).includes('"$ref":');
}

function contentOf<Body extends BodySample>(
  calls: ExportedExchange[],
  bodyOf: (call: ExportedExchange) => Body | undefined,
  merge: (bodies: Body[]) => JsonObject,
  secrets: Secrets,
): JsonObject | undefined {
  const bodies = calls.flatMap((call) => {
    const body = bodyOf(call);
    return body ? [{ ...body, summary: secrets.text(call.exchange.contract.name) }] : [];
  });
  const types = [...new Set(bodies.map(({ mediaType }) => mediaType))];
  const media = types.map((type) => {
    const members = bodies.filter(({ mediaType }) => mediaType === type);
    const examples = new Map<string, JsonObject>();
    for (const example of distinct(
      members.flatMap(({ summary, example }) =>
        example === undefined || holdsReference(example) ? [] : { summary, value: example },
      ),
    )) {
      const stem =
        example.summary
          .toLowerCase()
          .match(/[a-z\d]+/g)
          ?.join("-") ?? "example";
      examples.set(
        freeName(
          stem,
          (key) => examples.has(key),
          (number) => `${stem}-${number}`,
        ),
        example,
      );
    }
    return [
      type,
      defined({
        schema: merge(members),
        examples: examples.size > 0 ? Object.fromEntries(examples) : undefined,
      }),
    ];
  });
  return types.length > 0 ? Object.fromEntries(media) : undefined;
}
