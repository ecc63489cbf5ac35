import type { Data, WrittenBody } from "../contract/action";
import { JSON_TYPE, TEXT_TYPE, typeOfName } from "../contract/body-types";
import { isDataCell } from "../contract/cells";
import { plain } from "../contract/draft";
import type { Field, Node } from "../template/bind/tree";
import { GENERATED } from "../template/ops/build";
import type { Source } from "../template/syntax/source";
import type { PlannedText, Resolver } from "./resolver";

/** `mediaType` is the Content-Type that is sent. */
export type PlannedBody = {
  mediaType: string;
} /** JSON, however the step writes it. The template holds no matchers. */ & (
  | { kind: "data"; template: Node }
  | { kind: "text"; text: PlannedText }
  /** A file that is sent as it is. */
  | { kind: "file"; name: PlannedText }
  | { kind: "graphql"; query: PlannedText; variables?: Node }
  | { kind: "form"; fields: FormField[] }
);

/** `isPart` is set for an upload or a typed part, which makes the form multipart. */
export interface FormField {
  name: string;
  value: PlannedBody;
  isPart: boolean;
}

export function fileBody(name: Source, resolver: Resolver): PlannedBody {
  const planned = resolver.text(name);
  return { kind: "file", name: planned, mediaType: typeOfName(planned.text) ?? "application/octet-stream" };
}

/** `statedType` is the Content-Type that is written with a request as on the wire. */
export function bodyOf(body: WrittenBody, resolver: Resolver, statedType?: string): PlannedBody {
  const { source } = body;
  if (body.form === "data") return { kind: "data", template: resolver.template(source), mediaType: body.type };
  if (body.form === "graphql") return { kind: "graphql", query: resolver.text(source), mediaType: JSON_TYPE };
  if (body.form === "file") {
    const { text, unknown } = resolver.text(source);
    if (unknown.length > 0 || !/\.json5?$/i.test(text)) return fileBody(source, resolver);
    return { kind: "data", template: resolver.template(resolver.definitions.file(text, source)), mediaType: JSON_TYPE };
  }
  const mediaType = "type" in body ? body.type : (statedType ?? TEXT_TYPE);
  const written = body.form === "raw" ? { ...source, ...plain(source.text) } : source;
  const template = /json/i.test(mediaType) ? jsonIn(written, resolver) : undefined;
  return template ? { kind: "data", template, mediaType } : { kind: "text", text: resolver.text(written), mediaType };
}

/** Undefined for a body that is malformed, as it may be on purpose. */
function jsonIn(source: Source, resolver: Resolver): Node | undefined {
  try {
    const template = resolver.template(source);
    return template.kind === "object" || template.kind === "array" ? template : undefined;
  } catch {
    return undefined;
  }
}

export function cellTemplate(cell: Source, resolver: Resolver): Node {
  return isDataCell(cell) ? resolver.template(cell) : resolver.exactText(cell);
}

/** A doc string or a table, as a template with no matchers. */
export function dataTemplate(data: Data, resolver: Resolver): Node {
  const record = (names: Source[], cells: Source[]): Node => {
    const fields = names.map(
      (name, index): Field => ({
        key: resolver.text(name).text,
        presence: "required",
        node: cellTemplate(cells[index] as Source, resolver),
      }),
    );
    return { kind: "object", fields, others: "none", at: GENERATED };
  };
  if ("template" in data) return resolver.template(data.template);
  if ("pairs" in data)
    return record(
      data.pairs.map(([name]) => name),
      data.pairs.map(([, cell]) => cell),
    );
  const [names = [], ...rows] = data.rows;
  return { kind: "array", items: rows.map((row) => record(names, row)), gaps: [], at: GENERATED };
}
