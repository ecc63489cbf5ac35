import type { Pair, WrittenBody } from "../../../contract/action";
import { JSON_TYPE, typeOfName } from "../../../contract/body-types";
import { type Line, plain } from "../../../contract/draft";
import { isJsonType } from "../../../http/message";
import { asText } from "../../../json/print";
import type { DataNode } from "../../../openapi/reading/data-node";
import { type Data, isFixed, reference, sketch } from "../common/data";
import { jsonIn, readDataFile } from "../common/files";
import { MARK, type MarkedText, sourceOf, templateOf } from "../common/marked-text";
import { untranslatable } from "../common/pending";
import { PLACEHOLDER } from "../common/secrets";
import { behaviourOf, type Entry, entriesOf, isEnabled, listOf, textOf } from "./collection";
import type { Context } from "./context";

export interface Payload {
  body?: WrittenBody;
  before?: Line[];
  /** The content type that Newman sends, and the one that the steps would send by themselves. */
  type?: string;
  impliedType?: string;
}

const FORM_TYPE = "application/x-www-form-urlencoded";
const MULTIPART_TYPE = "multipart/form-data";
const WITHOUT_BODY = ["GET", "HEAD", "COPY", "PURGE", "UNLOCK"];
const LANGUAGES = new Map([
  ["json", JSON_TYPE],
  ["xml", "application/xml"],
  ["html", "text/html"],
  ["javascript", "application/javascript"],
]);

const STRING = /"(?:\\.|[^"\\])*"/.source;
const STRING_OR_COMMENT = new RegExp(`(${STRING})|//.*|/\\*[^]*?\\*/`, "g");
const STRING_OR_VARIABLE = new RegExp(`${STRING}|${PLACEHOLDER.source}`, "g");

/** Undefined unless the text is JSON once its variables are pasted in. */
function dataIn({ variables, secrets }: Context, text: MarkedText): Data | undefined {
  const bare = (found: string, key: string): string => {
    const variable = key.startsWith("$") ? undefined : variables.find(key);
    if (variable && variable.value === undefined)
      return JSON.stringify(reference(variables.use(variable), variable.isJson ? undefined : "Typed"));
    if (variable && /^-?\d+(?:\.\d+)?$/.test(asText(variable.value ?? null)))
      return JSON.stringify(
        reference(variables.use(variable), typeof variable.value === "string" ? "Number" : undefined),
      );
    return variables.paste(found, () => false);
  };
  const filled = secrets
    .hide(text)
    .replace(STRING_OR_VARIABLE, (found, key?: string) =>
      key ? bare(found, key) : variables.paste(found, (value) => !/["\\]/.test(value)),
    );
  const value = jsonIn(filled);
  return value === undefined ? undefined : secrets.within("", value);
}

function dataPayload(data: Data, type: string): Payload {
  return { body: { form: "data", source: templateOf(sketch(data)), type: JSON_TYPE }, type, impliedType: JSON_TYPE };
}

function rawPayload(context: Context, body: DataNode, ownType?: string): Payload {
  const language = body.get("options").get("raw").get("language").text ?? "";
  const written = textOf(body.get("raw"));
  if (written === "") return {};
  const type = ownType ?? LANGUAGES.get(language) ?? "text/plain";
  const isJson = isJsonType(type.replace(/;.*/s, "").trim().toLowerCase());
  const text = language === "json" ? written.replace(STRING_OR_COMMENT, "$1") : written;
  const data = isJson ? dataIn(context, text) : undefined;
  if (data !== undefined) return dataPayload(data, type);
  const filled = context.variables.paste(text);
  if (isJson && isFixed(filled) && !filled.includes("\r"))
    return { body: { form: "raw", source: { text: filled }, type: JSON_TYPE }, type, impliedType: JSON_TYPE };
  const impliedType = !isJson && /^[\w.+-]+\/[\w.+;= -]+$/.test(type) ? type : "text/plain";
  return { body: { form: "text", source: sourceOf(filled), type: impliedType }, type, impliedType };
}

/** The copy of a file, and its content type. */
function copyOf({ files, secrets, variables }: Context, source: DataNode): [path: string, type: string] {
  const name = variables.paste(textOf(source), () => false);
  if (!name || MARK.test(name)) untranslatable("the collection does not say which file is sent");
  const file = readDataFile(source, name);
  if (!file.bytes.includes(0) && secrets.isIn(file.bytes.toString())) untranslatable(`${name} holds a secret`);
  return [files.copy(file), typeOfName(name) ?? "application/octet-stream"];
}

function formLines(context: Context, entries: Entry[]): Line[] {
  const { variables, secrets } = context;
  const lines: Line[] = [];
  for (const [key, text, part] of entries) {
    const [name, ownType, last] = [sourceOf(variables.paste(key)), textOf(part.get("contentType")), lines.at(-1)];
    if (part.get("type").text === "file") {
      const sources = listOf(part.get("src"));
      for (const source of sources.length > 0 ? sources : [part.get("src")]) {
        const [path, type] = copyOf(context, source);
        const stated = ownType || (path.endsWith(".txt") && type !== "text/plain" ? type : "");
        lines.push({ kind: "addUpload", file: plain(path), field: name, type: stated ? plain(stated) : undefined });
      }
      continue;
    }
    const data = /json/i.test(ownType) ? dataIn(context, text) : undefined;
    const source = data === undefined ? sourceOf(variables.paste(secrets.at(key, text))) : templateOf(sketch(data));
    const pair: Pair = [name, source];
    if (ownType)
      lines.push({
        kind: "addPart",
        name,
        body: { form: data === undefined ? "text" : "data", source, type: ownType },
      });
    else if (last?.kind === "addForm") last.pairs.push(pair);
    else lines.push({ kind: "addForm", pairs: [pair] });
  }
  return lines;
}

/** Not the GraphQL step, which would fail for `errors` that Newman lets pass. */
function graphqlPayload(context: Context, graphql: DataNode, type = JSON_TYPE): Payload {
  const query = context.variables.paste(textOf(graphql.get("query")));
  const [given, operationName] = [graphql.get("variables"), graphql.get("operationName").text];
  const text = given.text === undefined && given.value ? asText(given.value) : textOf(given);
  const data = text.trim()
    ? (dataIn(context, text) ?? untranslatable("the GraphQL variables are not JSON"))
    : undefined;
  return dataPayload(
    { query, ...(operationName && { operationName }), ...(data !== undefined && { variables: data }) },
    type,
  );
}

/** `ownType` is the request's Content-Type header. */
export function payloadOf(context: Context, method: string, ownType?: string): Payload {
  const body = context.item.request.get("body");
  const isPruned = WITHOUT_BODY.includes(method) && !behaviourOf(context.item, "disableBodyPruning")?.value;
  const mode = body.get("mode").text;
  if (mode === undefined || !body.get(mode).value || isPruned || !isEnabled(body)) return {};
  if (mode === "raw") return rawPayload(context, body, ownType);
  if (mode === "graphql") return graphqlPayload(context, body.get(mode), ownType);
  if (mode === "file") {
    const [path, type] = copyOf(context, body.get(mode).get("src"));
    return { body: { form: "file", source: plain(path) }, type: ownType ?? type, impliedType: typeOfName(path) };
  }
  if (!["urlencoded", "formdata"].includes(mode) || !Array.isArray(body.get(mode).value))
    untranslatable(`no step sends this body of the mode ${mode}`);
  const before = formLines(context, entriesOf(body.get(mode)));
  if (before.length === 0) return {};
  const impliedType = before.every(({ kind }) => kind === "addForm") ? FORM_TYPE : MULTIPART_TYPE;
  const type = mode === "formdata" ? MULTIPART_TYPE : ownType?.startsWith(FORM_TYPE) ? ownType : FORM_TYPE;
  return { before, type, impliedType };
}
