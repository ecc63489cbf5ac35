import { STATUS_CODES } from "node:http";
import { stringify } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import type { Call } from "../../../openapi/calls";
import type { Endpoint } from "./endpoints";
import { anyOf, defined, distinct, widened } from "./merging";
import type { SentRequest } from "./requests";
import type { PromisedResponse } from "./responses";
import { type Sample, type Scope, textSample } from "./scope";

export interface ReadCall extends Call {
  scope: Scope;
  sent: SentRequest;
  promised: PromisedResponse;
}

type Body = Sample & { mediaType: string };

/** All the calls of one method and endpoint as one operation. None takes the place of another. */
export function operationOf(calls: ReadCall[], { parameters }: Endpoint<ReadCall>): JsonObject {
  // A request that ends in an error may be wrong on purpose, so it does not say what the API takes.
  const good = calls.filter(({ statuses }) => statuses.some((status) => status < "4"));
  const typical = good.length > 0 ? good : calls;
  const { contract, scope } = typical[0] as ReadCall;
  const inPath = parameters.map(({ name, valueIn }) => ({
    name,
    in: "path",
    required: true,
    schema: plainest(typical.map((call) => textSample([valueIn(call)], name, call.scope).schema)),
  }));
  const others = merged(
    calls,
    typical,
    ({ sent }) => sent.parameters,
    (each) => `${each.in} ${each.in === "header" ? each.name.toLowerCase() : each.name}`,
  ).map(({ all, required }) => ({
    name: all[0].name,
    in: all[0].in,
    required,
    schema: plainest(all.map(({ sample }) => sample.schema)),
  }));
  const content = contentOf(typical, ({ sent }) => sent.body, widened);
  const security = distinct(
    typical.map(({ sent }) => Object.fromEntries([...sent.security.keys()].map((name) => [name, []]))),
  );
  return defined({
    tags: [scope.secrecy.text(contract.feature) || "API"],
    summary: scope.secrecy.text(contract.name),
    description: scope.secrecy.text(contract.description.replace(/^[ \t]+/gm, "")) || undefined,
    security: typical.some(({ sent }) => sent.security.size > 0) ? security : undefined,
    parameters: inPath.length + others.length > 0 ? [...inPath, ...others] : undefined,
    requestBody: content && { required: typical.every(({ sent }) => sent.body), content },
    responses: responsesOf(calls),
  });
}

/** What the calls have under each key. The typical ones say what it is, and whether it is required. */
function merged<Item>(
  calls: ReadCall[],
  typical: ReadCall[],
  itemsOf: (call: ReadCall) => Item[],
  keyOf: (item: Item) => string,
): { all: [Item, ...Item[]]; required: boolean }[] {
  return [...new Set(calls.flatMap(itemsOf).map(keyOf))].map((key) => {
    const among = (some: ReadCall[]): Item[] => some.flatMap(itemsOf).filter((item) => keyOf(item) === key);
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

function responsesOf(calls: ReadCall[]): JsonObject {
  const statuses = [...new Set(calls.flatMap((call) => call.statuses))].sort();
  // A scenario that accepts any 2xx speaks of each that the others name.
  const covers = (range: string, status: string): boolean =>
    range === status || (range.endsWith("XX") && range[0] === status[0]);
  const named = statuses.filter((range) => !statuses.some((status) => status !== range && covers(range, status)));
  return Object.fromEntries(
    named.map((status) => {
      const members = calls.filter((call) => call.statuses.some((range) => covers(range, status)));
      const headers = merged(
        members,
        members,
        ({ promised }) => promised.headers,
        ({ name }) => name.toLowerCase(),
      ).map(({ all, required }) => [all[0].name, { required, schema: anyOf(all.map(({ schema }) => schema)) }]);
      const content = contentOf(members, ({ promised }) => promised.body, anyOf);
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

function contentOf(
  calls: ReadCall[],
  bodyOf: (call: ReadCall) => Body | undefined,
  merge: (schemas: JsonObject[]) => JsonObject,
): JsonObject | undefined {
  const bodies = calls.flatMap((call) => {
    const body = bodyOf(call);
    return body ? { ...body, summary: call.scope.secrecy.text(call.contract.name) } : [];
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
      let key = stem;
      for (let number = 2; examples.has(key); number++) key = `${stem}-${number}`;
      examples.set(key, example);
    }
    return [
      type,
      defined({
        schema: merge(members.map(({ schema }) => schema)),
        examples: examples.size > 0 ? Object.fromEntries(examples) : undefined,
      }),
    ];
  });
  return types.length > 0 ? Object.fromEntries(media) : undefined;
}
