import type { Pair } from "../../../contract/action";
import type { Line } from "../../../contract/draft";
import { plain } from "../../../contract/draft";
import { asText } from "../../../json/print";
import type { Json, JsonObject } from "../../../json/value";
import { isScalar } from "../../../json/value";
import type { Operation, Parameter } from "../../../openapi/reading/description";
import { isCredentialName } from "../../../text/credentials";
import type { MarkedText } from "../common/marked-text";
import { MARK, mark, quoted, sourceOf, unmarked } from "../common/marked-text";
import { bodyOf } from "./body";
import type { ImportContext } from "./context";
import type { SentParameter } from "./credentials";
import { styledPairs, styledText } from "./styles";
import { flatName } from "./things/keys";
import type { KeyValue } from "./things/needs";
import { keyGroupsOf, PLACEHOLDER } from "./things/paths";
import { uniqueValue } from "./things/unique";

/** How a request departs from the one that should succeed. */
export interface Variation {
  withoutCredentials?: boolean;
  /** The name of a parameter that is left out. */
  without?: string;
  /** Takes the place of the last path parameter's value. */
  lastKey?: MarkedText;
  changeBody?(body: JsonObject): JsonObject;
}

/** The steps that send an operation's request, with every parameter that it requires. */
export function requestLines(operation: Operation, context: ImportContext, variation: Variation = {}): Line[] {
  const { carried: credentials } = context.credentials.of(operation);
  const isGiven = ({ name, in: place }: Parameter): boolean =>
    credentials.some((each) => each.in === place && each.name.toLowerCase() === name.toLowerCase());
  const isImplied = ({ name, in: place }: Parameter): boolean =>
    place === "header" && /^content-(?:type|length)$/i.test(name);
  // Accept is always sent, so its value must be one that the operation lists.
  const isNeeded = ({ name, in: place, required, schema }: Parameter): boolean =>
    name !== variation.without && (required || (place === "header" && /^accept$/i.test(name) && schema.has("enum")));
  const parameters = operation.parameters.filter(
    (each) => isNeeded(each) && !["formData", "path"].includes(each.in) && !isGiven(each) && !isImplied(each),
  );
  const carried = [
    ...(variation.withoutCredentials ? [] : credentials),
    ...parameters.flatMap((each) => carry(each, context)),
  ];
  const pairsIn = (place: string): Pair[] =>
    carried.filter((each) => each.in === place).map(({ name, value }) => [plain(name), value]);
  const [headers, query] = [pairsIn("header"), pairsIn("query")];

  const last = [...context.finder.of(operation).parameters.values()].at(-1);
  const path = pathOfRequest(
    operation,
    context,
    (key) => (key === last && variation.lastKey) || context.names.valueOf(key),
  );
  const inUrl = pairsIn("url").map(
    ([name, value], at) => `${at > 0 || path.includes("?") ? "&" : "?"}${encode(name.text)}=${value.text}`,
  );
  const { lines, body } = bodyOf(operation, context, variation.changeBody);
  return [
    ...chosenKeyLines(operation, context),
    ...parameters.flatMap(({ name, node }): Line[] => {
      const [about] = node.get("description").text?.trim().split("\n") ?? [];
      return about ? [{ kind: "comment", text: `${name}: ${about}` }] : [];
    }),
    ...(headers.length > 0 ? [{ kind: "setHeaders", headers } as const] : []),
    ...pairsIn("cookie").map(([name, value]): Line => ({ kind: "setCookie", name, value })),
    ...(query.length > 0 ? [{ kind: "addQuery", pairs: query } as const] : []),
    ...lines,
    { kind: "send", method: operation.method, url: { text: sourceOf(path).text + inUrl.join("") }, body },
  ];
}

/** The operation's path, with a variable for each parameter. */
export function pathOfRequest(
  operation: Operation,
  { finder, names }: ImportContext,
  valueFor = (key: KeyValue): Json => names.valueOf(key),
): MarkedText {
  const { parameters } = finder.of(operation);
  return unmarked(operation.path)
    .replace(/#.*/s, "")
    .replace(/^\/?/, "/")
    .replace(PLACEHOLDER, (_, name: string) => {
      const rules = operation.parameters.find((each) => each.in === "path" && each.name === name)?.node;
      const value = valueFor(parameters.get(name) as KeyValue);
      return rules ? styledText(name, value, rules, (text) => (MARK.test(text) ? text : encode(text))) : asText(value);
    });
}

/** For an operation that makes a thing at a key of the caller's choice. */
function chosenKeyLines(operation: Operation, context: ImportContext): Line[] {
  const producer = context.finder.producerAt(operation);
  const parameter = keyGroupsOf(operation).at(-1)?.parameters[0];
  if (!producer || producer.made || !parameter) return [];
  const forms = [flatName(producer.nouns[0]) + mark("unique"), mark("unique")];
  const isUuid = parameter.schema.annotation("format")?.text === "uuid";
  const key = isUuid ? mark("random.uuid") : (uniqueValue(forms, parameter.schema, context) ?? mark("unique"));
  return [{ kind: "setVariable", name: plain(context.names.variableOf(producer)), template: { text: quoted(key) } }];
}

function encode(text: string): string {
  return encodeURIComponent(Buffer.from(text).toString());
}

/** A step would encode the commas of a list in the query, so such a list goes in the URL itself. */
function carry({ name, in: place, node, schema }: Parameter, { values, credentials }: ImportContext): SentParameter[] {
  if (isCredentialName(name)) return [{ in: place, name, value: credentials.variable(name, "KEY") }];
  const value = values.of(node, schema, name);
  const [joined, other] =
    place === "query" && !isScalar(value) && !node.has("content") ? styledPairs(name, value, node, encode) : [];
  if (joined && !other && Object.keys(value as object).length > 1)
    return [{ in: "url", name, value: plain(joined[1]) }];
  const pairs = place === "header" ? [[name, styledText(name, value, node)] as const] : styledPairs(name, value, node);
  return pairs.map(([key, text]) => ({ in: place, name: key, value: plain(text) }));
}
