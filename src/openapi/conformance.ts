import { type HeaderMap, headerValue, isJsonType } from "../http/message";
import { JSON_NUMBER, readNumber } from "../json/number";
import type { Json } from "../json/value";
import type { Difference } from "../template/match/difference";
import { nearest } from "../text/suggest";
import { series } from "../text/words";
import { differencesFrom } from "./differences";
import type { DataNode } from "./reading/data-node";
import { type Content, type Description, essenceOf, type Response } from "./reading/description";
import { Routes, responseFor } from "./routes";
import { MergedSchema } from "./schema/merged";
import { Validator } from "./schema/validator";

export interface ActualResponse {
  method: string;
  /** The paths of the request and of the API's address. */
  path: string;
  base: string;
  status: number;
  headers: HeaderMap;
  mediaType: string | undefined;
  isEmpty: boolean;
  /** Sessions and factories often use operations that are only for tests. */
  mayBeUnlisted?: boolean;
  /** These throw if the body cannot be read. */
  data(): Json;
  text(): string;
}

/** `problem` ends the sentence "GET /x answered 200 OK, but". */
export type Mismatch = { problem: string } | { name: string; value: Json; differences: Difference[] };

/** With these a server agrees with the file that there is no such operation. */
const NO_SUCH_OPERATION = [404, 405, 501];

/** Holds responses to a description. Requests are not judged, since some are wrong on purpose. */
export class Conformance {
  readonly routes: Routes;
  private readonly validator = new Validator("writeOnly");

  constructor(readonly description: Description) {
    this.routes = new Routes(description);
  }

  departureOf(actual: ActualResponse): Mismatch | undefined {
    const { method, path, base, status } = actual;
    const operation = this.routes.find(method, path, base);
    if (!operation)
      return actual.mayBeUnlisted || NO_SUCH_OPERATION.includes(status) ? undefined : this.unknownOperation(actual);
    const response = responseFor(operation, String(status));
    if (response) return this.headerMismatch(response, actual) ?? this.bodyMismatch(response, actual);
    const known =
      series(
        operation.responses.map((each) => each.status),
        "and",
      ) || "none";
    return {
      problem: `${lineOf(operation.node.get("responses"))} has no such status for ${method} ${operation.path}. It has ${known}.`,
    };
  }

  private unknownOperation({ method, path, base }: ActualResponse): Mismatch {
    const { root, operations } = this.description;
    const near = nearest(
      `${method} ${path.slice(base.length)}`,
      operations.map((each) => `${each.method} ${each.path}`),
    );
    return { problem: `${lineOf(root.get("paths"))} has no such operation.${near ? ` The nearest is ${near}` : ""}` };
  }

  private headerMismatch(response: Response, actual: ActualResponse): Mismatch | undefined {
    for (const { name, required, schema, node } of response.headers) {
      const text = headerValue(actual.headers, name);
      if (name.toLowerCase() === "content-type") continue;
      if (text === undefined && required)
        return { problem: `it lacks the header ${name}, which ${lineOf(node)} requires.` };
      if (text === undefined || !schema.exists || new MergedSchema([schema]).types?.includes("object")) continue;
      const value = headerAs(text, new MergedSchema([schema]));
      const differences = differencesFrom(schema, value, this.validator);
      if (differences.length > 0) return { name: `its header ${name}`, value, differences };
    }
    return undefined;
  }

  private bodyMismatch({ content, node }: Response, actual: ActualResponse): Mismatch | undefined {
    const { mediaType = "", isEmpty, method, status } = actual;
    // Many descriptions leave out the content of responses that have some.
    if (content.length === 0 || method === "HEAD" || status === 204 || status === 304) return undefined;
    const offered = `${lineOf(node)} promises ${series(
      content.map((each) => each.mediaType),
      "or",
    )}.`;
    const chosen = contentFor(content, mediaType);
    const isData = isJsonType(mediaType) && chosen?.schema.exists;
    if (isEmpty && (isData || (!chosen && content.some(({ schema }) => schema.exists))))
      return { problem: `its body is empty, and ${offered}` };
    if (!chosen && !isEmpty) return { problem: `its Content-Type is ${mediaType || "missing"}, and ${offered}` };
    const schema = new MergedSchema(chosen ? [chosen.schema] : []);
    const isText = mediaType.startsWith("text/") && schema.types?.join() === "string";
    if (!chosen || !(isData || isText) || schema.isFile) return undefined;
    const value = isData ? actual.data() : actual.text();
    const differences = differencesFrom(chosen.schema, value, this.validator);
    return differences.length > 0 ? { name: "its body", value, differences } : undefined;
  }
}

function contentFor(content: Content[], type: string): Content | undefined {
  const ranges = [type, type.replace(/\/.*\+/, "/*+"), type.replace(/\/.*/, "/*"), "*/*"];
  return ranges.flatMap((range) => content.filter(({ mediaType }) => essenceOf(mediaType) === range))[0];
}

/** A header is text, whatever its schema calls it. */
function headerAs(text: string, schema: MergedSchema): Json {
  const types = schema.types ?? [];
  if (types.includes("string")) return text;
  if (types.includes("array"))
    return text.split(",").map((item) => headerAs(item.trim(), new MergedSchema(schema.rules("items"))));
  if (JSON_NUMBER.test(text) && types.length > 0) return readNumber(text);
  return types.includes("boolean") && /^(?:true|false)$/.test(text) ? text === "true" : text;
}

function lineOf(node: DataNode): string {
  return `${node.file.name}:${node.position.line}`;
}
