import { type Document, isAlias, isMap, isScalar, isSeq, type ParsedNode, parseDocument, type Scalar } from "yaml";
import { JSON_NUMBER, readNumber } from "../../../json/number";
import type { Scalar as JsonScalar } from "../../../json/value";
import { messageOf } from "../../../text/words";
import { TemplateError } from "../error";
import type { Source } from "../source";
import { MAX_TEMPLATE_DEPTH, type MemberSyntax, type Syntax } from "../syntax";
import { toJsonSpelling } from "./literals";

/** A YAML file is data: nothing in it is a matcher or a variable. It becomes syntax to keep its lines and digits. */
export function parseYaml(source: Source): Syntax {
  const fail = (offset: number, problem: string): never => {
    throw new TemplateError(source, offset, problem);
  };
  const document: Document.Parsed = parseDocument(source.text, { intAsBigInt: true, merge: true, prettyErrors: false });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) fail(fault.pos[0], fault.message);
  try {
    // This refuses aliases that are unknown, or that multiply without bound.
    document.toJS({ mapAsMap: true });
  } catch (error) {
    fail(0, messageOf(error));
  }

  const scalarOf = ({ value, source: written, range }: Scalar.Parsed): JsonScalar => {
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "bigint") return readNumber(String(value));
    const digits = typeof value === "number" ? toJsonSpelling(written.replace(/^([+-]?)0+(?=\d)/, "$1")) : undefined;
    return digits && JSON_NUMBER.test(digits) ? readNumber(digits) : fail(range[0], `JSON cannot hold ${written}`);
  };

  const convert = (node: ParsedNode | null, near: number, depth: number): Syntax => {
    if (!node) return { kind: "literal", value: null, start: near, end: near };
    const [start, end] = node.range;
    if (depth > MAX_TEMPLATE_DEPTH) fail(start, `the data is nested past the limit of ${MAX_TEMPLATE_DEPTH} levels`);
    if (isAlias(node)) return convert(node.resolve(document) as ParsedNode, start, depth + 1);
    if (isSeq(node))
      return { kind: "array", items: node.items.map((item) => convert(item, start, depth + 1)), start, end };
    if (!isMap(node)) return { kind: "literal", value: scalarOf(node), start, end };
    const members = node.items.flatMap(({ key, value: written }): MemberSyntax[] => {
      if (!isScalar(key)) return fail(start, "a key must be plain text");
      const span = { start: key.range[0], end: key.range[1] };
      const value = convert(written, span.start, depth + 1);
      if (typeof key.value !== "symbol") {
        return [{ kind: "field", key: { kind: "literal", value: key.source, ...span }, value, ...span }];
      }
      // Among merged maps the first wins, whereas among spreads the last does.
      return (value.kind === "array" ? value.items.toReversed() : [value]).map((target) => ({
        kind: "spread",
        target,
        ...span,
      }));
    });
    return { kind: "object", members, start, end };
  };

  return convert(document.contents ?? fail(0, "the file is empty"), 0, 0);
}
