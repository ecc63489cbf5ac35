import { JSON_TYPE } from "../../../contract/body-types";
import { type Line, plain } from "../../../contract/draft";
import {
  type Content,
  essenceOf,
  type Operation,
  type Parameter,
  type Response,
} from "../../../openapi/reading/description";
import { MergedSchema } from "../../../openapi/schema/merged";
import { ANYTHING } from "../../../openapi/templates/text";
import { escapeRegExp } from "../../../text/words";
import { isData, isText, preferred, successOf } from "./content";
import type { ImportContext } from "./context";

const ANY_TEXT = "Wildcard(String)";

const STREAM = /^text\/event-stream$|[/-](?:ndjson|jsonl|json-seq)$/;

/** The steps before a request that ask for the body which the checks expect, and end a stream. */
export function askingLines(operation: Operation): Line[] {
  const { content = [] } = successOf(operation) ?? {};
  const body = preferred(content);
  if (!body) return [];
  const type = essenceOf(body.mediaType);
  const isAsked =
    type === JSON_TYPE || type.includes("*") || operation.parameters.some(({ name }) => /^accept$/i.test(name));
  return [
    ...(!isAsked && (content.length > 1 || STREAM.test(type))
      ? [{ kind: "setHeaders", headers: [[plain("Accept"), plain(body.mediaType)]] } satisfies Line]
      : []),
    ...(STREAM.test(type) ? [{ kind: "addEventLimit", count: 1 } as const] : []),
  ];
}

/** The steps that check one of an operation's responses. The first is for its status. */
export function responseLines(operation: Operation, response: Response | undefined, context: ImportContext): Line[] {
  const { status = "2XX", headers = [], content = [] } = response ?? {};
  const body = preferred(content);
  return [
    { kind: "expectStatus", status: plain(status.replace("default", "2XX").toLowerCase()) },
    ...headers.filter(({ name }) => !/^content-type$/i.test(name)).map((header) => headerLine(header, context)),
    ...(status === "204"
      ? [{ kind: "expectEmpty" } as const]
      : body && operation.method !== "HEAD"
        ? bodyLines(body, context)
        : []),
  ];
}

function headerLine({ name, required, schema, node }: Parameter, { writer }: ImportContext): Line {
  if (!required) return { kind: "comment", text: `The header ${name} is optional, so it is not checked.` };
  const merged = new MergedSchema([schema]);
  const isScalar = !merged.types?.some((type) => type === "object" || type === "array" || type === "boolean");
  if (!isScalar) writer.reportUntranslated(node, `only the presence of the header ${name} is checked`);
  const text = isScalar ? writer.templateOf(merged) : ANYTHING;
  if (text === ANYTHING || text === ANY_TEXT) return { kind: "expectHeaderPresence", name: plain(name), present: true };
  return { kind: "expectHeaders", headers: [{ name: plain(name), value: { text }, isTemplate: true }] };
}

function bodyLines(content: Content, { writer }: ImportContext): Line[] {
  const type = essenceOf(content.mediaType);
  const schema = new MergedSchema([content.schema]);
  if (isData(content) && !schema.isFile) {
    const text = writer.templateOf(schema);
    return text === ANYTHING ? [] : [{ kind: "expectBody", template: { text } }];
  }
  const lines: Line[] = [];
  if (/^[\w.+-]+\/[\w.+-]+$/.test(type)) {
    const value = { text: `Wildcard(/^${escapeRegExp(type)}/i)` };
    lines.push({ kind: "expectHeaders", headers: [{ name: plain("Content-Type"), value, isTemplate: true }] });
  }
  const item = content.node.get("itemSchema");
  if (item.exists) writer.reportUntranslated(item, "the items of a stream are not checked");
  const text = isText(content.schema) ? writer.templateOf(schema) : undefined;
  if (text === undefined)
    writer.reportUntranslated(content.schema, `a body of ${type} is not checked against its schema`);
  else if (text !== ANYTHING && text !== ANY_TEXT) lines.push({ kind: "expectTextTemplate", template: { text } });
  return lines;
}
