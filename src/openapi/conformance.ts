import { type HeaderMap, headerLines, headerValue, isJsonType } from "../http/message";
import { jsonIn } from "../json/parse";
import type { Json } from "../json/value";
import type { Difference } from "../template/match/difference";
import { once } from "../text/once";
import { StepError } from "../text/step-error";
import { didYouMean, nearest } from "../text/suggest";
import { series } from "../text/words";
import { contentFor, formOfBody, valueOfText } from "./content";
import { differencesFrom } from "./differences";
import type { DataNode } from "./reading/data-node";
import type { Operation } from "./reading/description";
import { type Description, essenceOf, type Response } from "./reading/description";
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
  /** The same with its parameters. */
  contentType: string | undefined;
  /** Called if the response passes only through one of the allowances. */
  waive(waiver: Waiver): void;
  isEmpty: boolean;
  /** Sessions and factories often use operations that are only for tests. */
  mayBeUnlisted?: boolean;
  /** These throw if the body cannot be read. */
  data(): Json;
  text(): string;
}

/** What the `openapi` setting lets pass. */
export interface Allowances {
  nullable?: boolean;
  statuses?: number[];
  ignore?: string[];
}

export type Waiver = keyof Allowances;

/** `problem` ends the sentence "GET /x answered 200 OK, but". */
export type Mismatch = { problem: string } | { name: string; value: Json; differences: Difference[] };

/** With these a server agrees with the file that there is no such operation. */
const NO_SUCH_OPERATION = [404, 405, 501];

/** Holds responses to a description. Requests are not judged, since some are wrong on purpose. */
export class Conformance {
  readonly routes: Routes;
  private readonly validator = new Validator("writeOnly");

  private readonly lenientValidator = once(() => new Validator("writeOnly", true));
  private readonly ignored: Set<Operation>;

  constructor(
    readonly description: Description,
    private readonly allowances: Allowances = {},
  ) {
    this.routes = new Routes(description);
    this.ignored = new Set(allowances.ignore?.map((name) => operationNamed(name, description)));
  }

  departureOf(actual: ActualResponse): Mismatch | undefined {
    const { method, path, base, status } = actual;
    const operation = this.routes.find(method, path, base);
    if (!operation)
      return actual.mayBeUnlisted || NO_SUCH_OPERATION.includes(status) ? undefined : this.unknownOperation(actual);
    if (this.ignored.has(operation)) return void actual.waive("ignore");
    const response = responseFor(operation, String(status));
    if (!response && this.allowances.statuses?.includes(status)) return void actual.waive("statuses");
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
      `${method} ${path.slice(base.length).replace(/\?.*/s, "")}`,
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
      if (text === undefined || !schema.exists) continue;
      const merged = new MergedSchema([schema]);
      const isJson = node
        .get("content")
        .entries()
        .some(([type]) => isJsonType(essenceOf(type)));
      if (!isJson && merged.types?.includes("object")) continue;
      const isPerLine = name.toLowerCase() === "set-cookie";
      const lines = isPerLine ? headerLines(actual.headers, name) : [text];
      const values =
        isPerLine && merged.types?.includes("array")
          ? [lines]
          : lines.map((line) => (isJson ? jsonIn(line) : valueOfText(line, merged)));
      for (const value of values) {
        if (value === undefined) return { problem: `its header ${name} is not JSON, which ${lineOf(node)} requires.` };
        const differences = differencesFrom(schema, value, this.validator);
        if (differences.length > 0) return { name: `its header ${name}`, value, differences };
      }
    }
    return undefined;
  }

  private bodyMismatch({ content, node }: Response, actual: ActualResponse): Mismatch | undefined {
    const { mediaType = "", contentType = "", isEmpty, method, status } = actual;
    // Many descriptions leave out the content of responses that have some.
    if (content.length === 0 || method === "HEAD" || status === 204 || status === 304) return undefined;
    const offered = `${lineOf(node)} promises ${series(
      content.map((each) => each.mediaType),
      "or",
    )}.`;
    const empty = { problem: `its body is empty, and ${offered}` };
    const candidates = contentFor(content, contentType);
    if (candidates.length === 0) {
      const shown = content.some((each) => essenceOf(each.mediaType) === mediaType) ? contentType : mediaType;
      if (!isEmpty) return { problem: `its Content-Type is ${shown || "missing"}, and ${offered}` };
      return content.some(({ schema }) => schema.exists) ? empty : undefined;
    }
    const mismatches = candidates.map((chosen): Mismatch | undefined => {
      const form = formOfBody(chosen, mediaType);
      if (!form || (isEmpty && form === "data")) return form && empty;
      const value = form === "data" ? actual.data() : valueOfText(actual.text(), new MergedSchema([chosen.schema]));
      let differences = differencesFrom(chosen.schema, value, this.validator);
      if (differences.length > 0 && this.allowances.nullable) {
        differences = differencesFrom(chosen.schema, value, this.lenientValidator());
        if (differences.length === 0) actual.waive("nullable");
      }
      return differences.length > 0 ? { name: "its body", value, differences } : undefined;
    });
    return mismatches.includes(undefined) ? undefined : mismatches[0];
  }
}

function operationNamed(name: string, { operations, root }: Description): Operation {
  const namesOf = ({ method, path, node }: Operation): string[] => [
    `${method} ${path}`,
    node.get("operationId").text ?? "",
  ];
  const found = operations.find((operation) => namesOf(operation).includes(name));
  if (found) return found;
  throw new StepError(
    `${root.file.name} has no operation "${name}" to ignore. ${didYouMean(name, operations.flatMap(namesOf)) ?? ""}`.trim(),
  );
}

function lineOf(node: DataNode): string {
  return `${node.file.name}:${node.position.line}`;
}
