import { TemplateError } from "../template/syntax/error";
import { parseSyntax } from "../template/syntax/parser";
import type { Source } from "../template/syntax/source";
import type { MemberSyntax, Syntax } from "../template/syntax/syntax";

const DATA_FORMS = ["Number", "Boolean", "String", "Typed", "File", "Base64"];

function isData(syntax: Syntax | MemberSyntax): boolean {
  if (syntax.kind === "array") return syntax.items.every(isData);
  if (syntax.kind === "object") return syntax.members.every(isData);
  if (syntax.kind === "field") return isData(syntax.value);
  if (syntax.kind === "call") return syntax.args !== undefined && DATA_FORMS.includes(syntax.name);
  return syntax.kind !== "regex" && syntax.kind !== "gap";
}

/** True if a table cell is a JSON5 value. Any other cell is text. */
export function isDataCell(cell: Source): boolean {
  try {
    const syntax = parseSyntax(cell);
    // "24 // 7" and "nil" are more likely text than a number with a comment and Ruby's null.
    return isData(syntax) && syntax.end - syntax.start === cell.text.length && cell.text !== "nil";
  } catch (error) {
    if (error instanceof TemplateError) return false;
    throw error;
  }
}
