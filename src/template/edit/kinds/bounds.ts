import { compareNumbers, isNumber, type JsonNumber, spellNumber } from "../../../json/number";
import { isObject, type Json, type JsonObject } from "../../../json/value";
import type { Node, NodeOf } from "../../bind/tree";
import { isGenerated } from "../../infer/generated";
import { valuesOf } from "../../infer/known";
import { compile } from "../../match/compile";
import { type BrokenRule, onParts } from "../../match/matcher";
import type { Syntax } from "../../syntax/syntax";
import { insertion } from "../edit";
import type { Editor } from "../editor";
import { argumentsOf } from "../lists";
import type { Conflict, MatchedSample } from "../samples-by-node";
import { rewriteForm } from "./texts";

/** Widens the `min` and `max` of an `Each` or an `EachValue`. Its other rules are promises that only a person can drop. */
export function rewriteSize(editor: Editor, node: NodeOf<"each" | "eachValue">, conflict: Conflict): void {
  const broken = new Set<BrokenRule["name"]>();
  for (const { matcher, value } of conflict.seen) {
    matcher.inspect?.(value, { ...onParts(() => {}), changed: (rule) => rule && broken.add(rule.name) });
  }
  const sizes = valuesOf(conflict.seen).map(
    (value) => (isObject(value) ? Object.keys(value) : (value as Json[])).length,
  );
  for (const name of broken) {
    if (name === "keys" && node.kind === "eachValue" && node.keys) rewriteKeys(editor, node.keys, conflict);
    else if (name !== "min" && name !== "max") editor.revision.leave(conflict.fault, `breaks its ${name} rule`);
    else if (editor.mayEdit(node.at.source, conflict.fault)) moveBound(editor, node, conflict, name, sizes);
  }
}

/** Only a form for generated keys is widened, and only for other generated keys. */
function rewriteKeys(editor: Editor, rule: Node, conflict: Conflict): void {
  const foreign = conflict.seen.flatMap((matched) => {
    const matcher = compile((matched.matcher.node as NodeOf<"eachValue">).keys as Node);
    const rejected = Object.keys(matched.value as JsonObject).filter((key) => !matcher.accepts(key));
    return rejected.map((value) => ({ ...matched, value }));
  });
  const mayWiden = ({ value }: MatchedSample<string>): boolean =>
    isGenerated(value, "") && !editor.options.isPrivate(value);
  if ((rule.kind !== "pattern" && rule.kind !== "text") || !foreign.every(mayWiden)) {
    editor.revision.leave(conflict.fault, "breaks its keys rule");
  } else if (editor.mayEdit(rule.at.source, conflict.fault)) rewriteForm(editor, rule, { ...conflict, foreign });
}

/** Moves each bound of a wildcard that a value has passed, and keeps the others. */
export function rewriteBounds(editor: Editor, node: NodeOf<"type" | "pattern">, conflict: Conflict): void {
  const amounts = valuesOf(conflict.seen).map((value) =>
    isNumber(value) ? value : [...(value as string | Json[])].length,
  );
  for (const name of ["min", "max", "minLength", "maxLength"] as const) {
    const bound = node.bounds[name];
    if (bound !== undefined && amounts.some((amount) => isPast(name, amount, bound))) {
      moveBound(editor, node, conflict, name, amounts);
    }
  }
}

function isPast(name: string, amount: JsonNumber, bound: JsonNumber): boolean {
  return compareNumbers(amount, bound) * (name.startsWith("min") ? -1 : 1) > 0;
}

function moveBound(editor: Editor, node: Node, { fault }: Conflict, name: string, amounts: JsonNumber[]): void {
  const { source } = node.at;
  const bound = spellNumber(amounts.reduce((furthest, amount) => (isPast(name, amount, furthest) ? amount : furthest)));
  const [subject, options] = argumentsOf(node) as [Syntax, Syntax?];
  const [written] = (options?.kind === "object" ? options.members : []).flatMap((member) =>
    member.kind === "field" && member.key.kind === "literal" && member.key.value === name ? [member.value] : [],
  );
  if (written && written.kind !== "literal") {
    editor.revision.leave(fault, `is past a ${name} from a variable`);
    return;
  }
  editor.revision.note(node.at, fault, `now has ${name}: ${bound}`);
  if (written) editor.put(source, written, bound);
  else if (options) editor.edit(source, [insertion(options.start + 1, ` ${name}: ${bound},`)]);
  else editor.edit(source, [insertion(subject.end, `, { ${name}: ${bound} }`)]);
}
