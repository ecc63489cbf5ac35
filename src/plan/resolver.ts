import { asText } from "../json/print";
import { parseQuery, type Query } from "../json/query";
import { bindTemplate } from "../template/bind/binder";
import { fromValue } from "../template/bind/data";
import type { Definitions } from "../template/bind/library";
import type { Node } from "../template/bind/tree";
import { lookUpIfKnown, splitAtVariables, type Variables } from "../template/bind/variables";
import type { Source } from "../template/syntax/source";
import type { VariableSyntax } from "../template/syntax/syntax";

/** Plain text, such as a URL or a header's value, with the known variables filled in. */
export interface PlannedText {
  source: Source;
  /** A variable with no value yet stays as it is written. */
  text: string;
  /** The variables with no value yet. With none, `text` is what a run sends or expects. */
  unknown: VariableSyntax[];
}

/** Gives written text, paths and templates their values, as far as the variables are known. */
export class Resolver<Known extends Variables = Variables> {
  private readonly templates = new Map<Source, Node>();

  constructor(
    readonly variables: Known,
    readonly definitions: Definitions,
  ) {}

  /** `insert` turns each value into text. It is also given the text so far. */
  text(source: Source, insert: (value: string, before: string) => string = (value) => value): PlannedText {
    const result: PlannedText = { source, text: "", unknown: [] };
    for (const part of source.text.includes("${") ? splitAtVariables(source) : [source.text]) {
      if (typeof part === "string") {
        result.text += part;
        continue;
      }
      const value = lookUpIfKnown(part, source, this.variables);
      if (value === undefined) result.unknown.push(part);
      result.text += value === undefined ? source.text.slice(part.start, part.end) : insert(asText(value), result.text);
    }
    return result;
  }

  /** A variable with no value yet becomes an "unresolved" node. */
  template(source: Source): Node {
    const template = this.templates.get(source) ?? bindTemplate(source, this);
    this.templates.set(source, template);
    return template;
  }

  /** The template that accepts only this text. */
  exactText(source: Source): Node {
    const { text, unknown } = this.text(source);
    const [start, end] = [0, source.text.length];
    if (unknown.length === 0) return fromValue(text, { source, syntax: { kind: "literal", value: text, start, end } });
    const parts = splitAtVariables(source);
    return { kind: "unresolved", at: { source, syntax: { kind: "interpolation", parts, start, end } } };
  }

  /** `query` is undefined while the path holds a variable with no value. */
  path(source: Source): { text: string; query?: Query } {
    const { text, unknown } = this.text(source, escapeInPath);
    const query = unknown.length === 0 ? parseQuery(text) : undefined;
    return { text: query?.text ?? text, query };
  }
}

/** A value between quotes in a JSONPath filter is escaped, so that it stays one string. */
export function escapeInPath(value: string, before: string): string {
  const quote = /["']/.exec(before.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g, ""))?.[0];
  if (!quote) return value;
  const escaped = JSON.stringify(value).slice(1, -1);
  if (quote === '"') return escaped;
  return escaped.replace(/\\.|'/g, (found) => (found === "'" ? "\\'" : found === '\\"' ? '"' : found));
}
