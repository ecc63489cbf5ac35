import { preview, printKey, quoteString } from "../../json/print";
import { isFromVariable, toValue } from "../bind/data";
import type { Node } from "../bind/tree";
import type { Source } from "../syntax/source";
import type { MemberSyntax, Syntax } from "../syntax/syntax";

/** A string as a template must spell it for it to stay data. */
export function quoteForTemplate(text: string): string {
  return quoteString(text).replaceAll("${", () => "$${");
}

/** A node on one line, without comments. */
export function printNode(node: Node): string {
  if (node.kind === "literal") return preview(node.value);
  if (node.kind !== "unresolved" && isFromVariable(node)) return preview(toValue(node, "a variable"));
  return printSyntax(node.at.syntax, node.at.source);
}

function printSyntax(syntax: Syntax | MemberSyntax, source: Source): string {
  const list = (entries: (Syntax | MemberSyntax)[]): string =>
    entries.map((entry) => printSyntax(entry, source)).join(", ");
  switch (syntax.kind) {
    case "literal":
      return preview(syntax.value);
    case "array":
      return `[${list(syntax.items)}]`;
    case "object":
      return syntax.members.length === 0 ? "{}" : `{ ${list(syntax.members)} }`;
    case "field": {
      const key = syntax.key.kind === "literal" ? printKey(String(syntax.key.value)) : printSyntax(syntax.key, source);
      return `${key}: ${printSyntax(syntax.value, source)}`;
    }
    case "spread":
      return `...${printSyntax(syntax.target, source)}`;
    case "call":
      return syntax.args ? `${syntax.name}(${list(syntax.args)})` : syntax.name;
    default:
      return source.text.slice(syntax.start, syntax.end);
  }
}
