import type { ExchangeRecord, Row } from "../../../attachment/format";
import { isInteger, isNumber } from "../../../json/number";
import { jsonIn } from "../../../json/parse";
import type { Json } from "../../../json/value";
import type { PlannedExchange, PlannedStep } from "../../../plan/plan";
import { typeOfUnresolved } from "../../../plan/types";
import type { Node } from "../../../template/bind/tree";
import type { TypeName } from "../../../template/bind/type-names";
import { exactly, ofType } from "../../../template/ops/build";
import { describe } from "../../../template/print/describe";

/** A request's body: the rows of its fields, or else only words for its kind. */
export interface SentBody {
  kind: string;
  rows?: Row[];
}

const MOST_ROWS = 300;
const KINDS = { data: "JSON", form: "a form", graphql: "a GraphQL query", file: "a file", text: "text" };

/** A run's own body shows the types of its variables. No value is kept, so none can be a secret. */
export function sentBodyOf(
  { request: { body }, step }: PlannedExchange,
  record?: ExchangeRecord,
): SentBody | undefined {
  const real = record?.request.body && record.request.size === undefined ? jsonIn(record.request.body) : undefined;
  if (!body) return real === undefined ? undefined : { kind: KINDS.data, rows: rowsOf(exactly(real), step) };
  const kind = KINDS[body.kind];
  if (body.kind === "data") return { kind, rows: rowsOf(real === undefined ? body.template : exactly(real), step) };
  if (body.kind !== "form") return { kind };
  const fields = body.fields.map(
    ({ name, value }): Row => ({ name, depth: 1, holds: [value.kind === "file" ? KINDS.file : KINDS.text] }),
  );
  return { kind, rows: [{ name: "$", label: true, depth: 0, holds: describe(ofType("Object"), "reader") }, ...fields] };
}

function rowsOf(root: Node, { resolver }: PlannedStep): Row[] {
  const rows: Row[] = [];
  const visit = (node: Node, heading: Omit<Row, "holds">): void => {
    if (rows.length >= MOST_ROWS) return;
    const type =
      node.kind === "object"
        ? "Object"
        : node.kind === "array"
          ? "Array"
          : node.kind === "unresolved"
            ? typeOfUnresolved(node, resolver.variables)
            : node.kind === "literal"
              ? typeNameOf(node.value)
              : "Any";
    rows.push({ ...heading, holds: describe(ofType(type), "reader") });
    const depth = heading.depth + 1;
    if (node.kind === "object") for (const field of node.fields) visit(field.node, { name: field.key, depth });
    if (node.kind === "array" && node.items[0]) visit(node.items[0], { name: "each item", label: true, depth });
  };
  visit(root, { name: "$", label: true, depth: 0 });
  return rows;
}

export function typeNameOf(value: Json): TypeName {
  if (isNumber(value)) return isInteger(value) ? "Integer" : "Number";
  return value === null ? "Null" : typeof value === "boolean" ? "Boolean" : "String";
}
