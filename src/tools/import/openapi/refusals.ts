import type { Line } from "../../../contract/draft";
import { plain } from "../../../contract/draft";
import type { Json, JsonObject } from "../../../json/value";
import type { Operation, Response } from "../../../openapi/reading/description";
import { MergedSchema } from "../../../openapi/schema/merged";
import { isCredentialName } from "../../../text/credentials";
import { camelCase } from "../../../text/names";
import { mark, quoted } from "../common/marked-text";
import { isData, preferred } from "./content";
import type { ImportContext } from "./context";
import type { Variation } from "./request";
import { keyGroupsOf } from "./things/paths";
import { uniqueValue } from "./things/unique";

/** A request that the API should refuse, and the responses that the description has for that. */
export interface Refusal {
  /** What follows the operation's name, as in "without credentials". */
  words: string;
  responses: Response[];
  variation: Variation;
  /** The steps that come just before the request. */
  lines?: Line[];
}

const UNKNOWN_NUMBER = 999_999_999;
const LONGEST_TEXT = 2000;

/** The documented refusals that a request can be made to cause. */
export function refusalsOf(operation: Operation, context: ImportContext): Refusal[] {
  const documented = (...statuses: string[]): Response[] =>
    operation.responses.filter(({ status }) => statuses.includes(status));
  return [
    ...withoutCredentials(operation, context).map((each) => ({ ...each, responses: documented("401") })),
    ...unknownKey(operation, context).map((each) => ({ ...each, responses: documented("404") })),
    ...invalidValues(operation).map((each) => ({ ...each, responses: documented("400", "422") })),
  ].filter(({ responses }) => responses.length > 0);
}

type Cause = Omit<Refusal, "responses">;

function withoutCredentials(operation: Operation, { credentials }: ImportContext): Cause[] {
  const { actions, carried } = credentials.of(operation);
  const headers = [
    ...(actions.some(({ kind }) => kind === "useBasic" || kind === "useBearer") ? ["Authorization"] : []),
    // A step that made something may have set these.
    ...carried.flatMap((each) => (each.in === "header" ? each.name : each.in === "cookie" ? "Cookie" : [])),
  ];
  const lines = headers.map((name): Line => ({ kind: "withholdHeader", name: plain(name) }));
  return actions.length + carried.length > 0
    ? [{ words: "without credentials", lines, variation: { withoutCredentials: true } }]
    : [];
}

/** A PUT may make what it does not find. */
function unknownKey(operation: Operation, context: ImportContext): Cause[] {
  const parameter = keyGroupsOf(operation).at(-1)?.parameters.at(-1);
  const producer = context.finder.producerAt(operation);
  if (!parameter || parameter.schema.values || operation.method === "PUT" || (producer && !producer.made)) return [];
  const { name, schema } = parameter;
  const isNumeric = /integer|number/.test(String(schema.types));
  const text =
    schema.annotation("format")?.text === "uuid"
      ? mark("random.uuid")
      : uniqueValue([`no-such-${mark("unique")}`], schema, context);
  const template = isNumeric
    ? context.values.fits(schema, UNKNOWN_NUMBER) && String(UNKNOWN_NUMBER)
    : text && quoted(text);
  if (!template) return [];
  const variable = camelCase(`unknown ${name}`);
  const lines: Line[] = [{ kind: "setVariable", name: plain(variable), template: { text: template } }];
  return [{ words: `with an unknown ${name}`, lines, variation: { lastKey: mark(variable) } }];
}

function invalidValues({ body, parameters }: Operation): Cause[] {
  const content = preferred(body);
  const schema = new MergedSchema(
    content && (isData(content) || /form/.test(content.mediaType)) ? [content.schema] : [],
  );
  const ofFields = [...schema.required].flatMap((name): Cause[] => {
    const field = new MergedSchema(schema.properties.get(name) ?? []);
    if (field.is("readOnly")) return [];
    const without = (fields: JsonObject): JsonObject =>
      Object.fromEntries(Object.entries(fields).filter(([key]) => key !== name));
    return [
      { words: `without ${name}`, variation: { changeBody: without } },
      ...outOfBounds(field).map(([words, value]) => ({
        words: `if ${name} is ${words}`,
        variation: { changeBody: (fields: JsonObject) => ({ ...fields, [name]: value }) },
      })),
    ];
  });
  const inQuery = parameters.filter((each) => each.required && each.in === "query" && !isCredentialName(each.name));
  return [
    ...ofFields,
    ...inQuery.map(({ name }) => ({ words: `without the parameter ${name}`, variation: { without: name } })),
  ];
}

function outOfBounds(field: MergedSchema): [words: string, value: Json][] {
  const limit = (keyword: string): number | undefined =>
    field
      .rules(keyword)
      .map(({ value }) => value)
      .find((value) => typeof value === "number");
  const [min, max, shortest, longest] = ["minimum", "maximum", "minLength", "maxLength"].map(limit);
  const [above, below] = ["exclusiveMinimum", "exclusiveMaximum"].map(limit);
  const values: [string, Json | undefined][] = [
    ["too small", min === undefined ? above : Math.ceil(min) - 1],
    ["too large", max === undefined ? below : Math.floor(max) + 1],
    ["too short", shortest && shortest < LONGEST_TEXT ? "a".repeat(shortest - 1) : undefined],
    ["too long", longest !== undefined && longest < LONGEST_TEXT ? "a".repeat(longest + 1) : undefined],
    ["not one of its choices", field.values?.every((value) => typeof value === "string") ? "none-of-these" : undefined],
  ];
  return values.flatMap(([words, value]) =>
    value === undefined || (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)
      ? []
      : [[words, value]],
  );
}
