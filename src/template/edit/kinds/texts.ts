import type { Node } from "../../bind/tree";
import { type Seen, valuesOf } from "../../infer/known";
import { mergeParts } from "../../infer/merge";
import { placeAt } from "../../infer/names";
import {
  ANY,
  keepsVariables,
  type Part,
  partsOfPattern,
  partsOfPieces,
  printParts,
  saysSomething,
} from "../../infer/parts";
import { distinct, partsIn } from "../../infer/scalars";
import type { Syntax } from "../../syntax/syntax";
import type { Editor } from "../editor";
import { argumentsOf } from "../lists";
import type { Conflict } from "../samples-by-node";

const VARIABLE_DIFFERS = "differs from a variable's value";

/** A pattern or a `Text` keeps all that still holds. If nothing does, or it is another check, the value is a new choice. */
export function rewriteForm(editor: Editor, node: Node, { foreign, fault }: Conflict): void {
  const [recorder, place] = [editor.recorderFor(node), placeAt(fault)];
  const [argument, options] = argumentsOf(node);
  const old =
    node.kind === "text" ? partsOfWritten(argument, true) : node.kind === "pattern" && partsOfPattern(node.regex);
  const merged = old && !options ? mergeParts(old, partsIn(foreign as Seen<string>[], place)[0]) : [ANY];
  const isVarying = editor.options.loosen || distinct(valuesOf(foreign)).length > 1;
  const choice = recorder.record(foreign, isVarying ? "kind" : "exact", place);
  const isForm = node.kind === "pattern" || node.kind === "text";
  if (old && !keepsVariables(old, merged)) editor.revision.leave(fault, VARIABLE_DIFFERS);
  else if (saysSomething(merged)) editor.replace(node, printParts(merged), fault, "has another form");
  else if (isForm && choice === "Wildcard(String)") editor.replace(node, choice, fault, "has another form");
  else if (isForm || editor.mayRestructure(fault, "is no longer of its type")) {
    editor.wrap(node.at, "OneOf", () => {}, choice);
    editor.revision.note(node.at, fault, "has a new choice");
  }
}

/** The text around a variable may change, as long as the variable's value is still there. */
export function rewriteInterpolation(editor: Editor, node: Node, { seen, fault }: Conflict): void {
  const place = placeAt(fault);
  const old = node.at.syntax.kind === "interpolation" && partsOfWritten(node.at.syntax, false);
  const isText = valuesOf(seen).every((value) => typeof value === "string");
  const [now] =
    old && isText && !editor.recorderFor(node).isSecret(seen, place) ? partsIn(seen as Seen<string>[], place) : [];
  const parts = old && now && (editor.options.loosen ? mergeParts(old, now) : now);
  if (!parts || !keepsVariables(old, parts)) editor.revision.leave(fault, VARIABLE_DIFFERS);
  else if (editor.mayEdit(node.at.source, fault)) editor.replace(node, printParts(parts), fault, "has another value");
}

function partsOfWritten(syntax: Syntax | undefined, hasGaps: boolean): Part[] | undefined {
  if (syntax?.kind === "literal") return partsOfPieces([String(syntax.value)], hasGaps);
  return syntax?.kind === "interpolation" ? partsOfPieces(syntax.parts, hasGaps) : undefined;
}
