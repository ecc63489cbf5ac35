import { toDecimal } from "../../../json/decimal";
import type { JsonNumber } from "../../../json/number";
import { isScalar, type Json, type Scalar } from "../../../json/value";
import { isFromVariable } from "../../bind/data";
import type { Node, NodeOf } from "../../bind/tree";
import { isGenerated } from "../../infer/generated";
import { type Known, unknown, valuesOf } from "../../infer/known";
import { placeAt } from "../../infer/names";
import { distinct, isWord, MOST_CHOICES, spell, typeFor } from "../../infer/scalars";
import { typeMatcher } from "../../match/kinds/wildcard";
import type { Doc } from "../../print/layout";
import type { Syntax } from "../../syntax/syntax";
import { insertion } from "../edit";
import type { Editor } from "../editor";
import { argumentsOf } from "../lists";
import { type Conflict, isOfKind, type MatchedSample } from "../samples-by-node";
import { rewriteBounds } from "./bounds";
import { rewriteForm } from "./texts";

const MOST_NEW_CHOICES = 20;

/** For a node that rejects a value of its own type. */
export function rewriteScalar(editor: Editor, node: Node, conflict: Conflict): void {
  const foreign = conflict.foreign.filter(({ value }) => node.kind !== "pattern" || !node.regex.test(String(value)));
  if (node.kind === "literal") rewriteLiteral(editor, node, conflict);
  else if (node.kind === "type") rewriteType(editor, node, conflict);
  else if (node.kind === "near") rewriteNear(editor, node, conflict);
  else if (node.kind === "pattern" && foreign.length === 0) rewriteBounds(editor, node, conflict);
  else rewriteForm(editor, node, { ...conflict, foreign });
}

function rewriteLiteral(editor: Editor, node: NodeOf<"literal">, conflict: Conflict): void {
  editor.replace(node, successorOf(editor, node, conflict), conflict.fault, "has another value");
}

function successorOf(editor: Editor, node: NodeOf<"literal">, { seen, fault, isGeneral }: Conflict): Doc {
  const [recorder, place, { loosen }] = [editor.recorderFor(node), placeAt(fault), editor.options];
  const recorded = recorder.record(seen, "exact", place);
  // A variable says more than any form that fits the old value too.
  if (/(?<!\$)\$\{/.test(String(recorded))) return recorded;
  const areGenerated = [node.value, ...valuesOf(seen)].every((value) => isGenerated(value, place.key));
  const all = loosen || areGenerated ? [unknown(node.value), ...seen] : seen;
  const choices = distinct(valuesOf(all)) as Scalar[];
  const areStates = choices.every(isWord) || (!loosen && !variesBySample(seen) && typeof node.value !== "boolean");
  const arePlain = !recorder.isSecret(all, place) && !choices.some((value) => isGenerated(value, place.key));
  if (!isGeneral || !areStates || !arePlain || choices.length < 2 || choices.length > MOST_CHOICES) {
    return recorder.record(all, "exact", place);
  }
  choices.sort((left, right) => Number(right === node.value) - Number(left === node.value));
  return `OneOf(${choices.map(spell).join(", ")})`;
}

/** False if only the items of a list differ from each other. */
function variesBySample(seen: MatchedSample[]): boolean {
  const bySample = new Map<Known, Set<string>>();
  for (const { value, known } of seen) bySample.set(known, (bySample.get(known) ?? new Set()).add(String(value)));
  return new Set(Array.from(bySample.values(), (values) => [...values].sort().join())).size > 1;
}

function rewriteType(editor: Editor, node: NodeOf<"type">, conflict: Conflict): void {
  const { seen, foreign, fault } = conflict;
  const { min, max, minLength, maxLength, loose } = node.bounds;
  const words = `is no longer of the type ${node.type}`;
  if (valuesOf(seen).every(typeMatcher({ ...node, bounds: { loose } }).accepts)) rewriteBounds(editor, node, conflict);
  else if (!editor.mayRestructure(fault, words)) return;
  else if (foreign.length < seen.length && isStandIn(valuesOf(foreign))) rewriteForm(editor, node, conflict);
  else if ((min ?? max ?? minLength ?? maxLength) === undefined) {
    editor.replace(node, editor.recorderFor(node).record(seen, "kind", placeAt(fault)), fault, words);
  } else {
    editor.put(node.at.source, argumentsOf(node)[0] as Syntax, typeFor(valuesOf(seen) as Scalar[], placeAt(fault)));
    editor.revision.note(node.at, fault, words);
    rewriteBounds(editor, node, conflict);
  }
}

/** One word, such as "never" among dates, is no reason to give up their format. */
function isStandIn(values: Json[]): boolean {
  return distinct(values).length === 1 && /^\D{0,12}$/.test(String(values[0]));
}

/** One new value moves the target. Several, or `loosen`, widen the distance. */
function rewriteNear(editor: Editor, node: NodeOf<"near">, { seen, fault }: Conflict): void {
  const values = distinct(valuesOf(seen)) as [JsonNumber];
  const moves = values.length === 1 && !editor.options.loosen;
  const written = argumentsOf(node)[moves ? 0 : 1] as Syntax;
  const distances = values.map((value) => toDecimal(value).minus(toDecimal(node.target)).abs());
  const furthest = distances.reduce((left, right) => (left.gt(right) ? left : right));
  if (written.kind === "literal") {
    editor.put(node.at.source, written, moves ? spell(values[0]) : furthest.toString());
    editor.revision.note(node.at, fault, "has another value");
  } else editor.revision.leave(fault, "is too far from a variable's value");
}

export function widenChoices(editor: Editor, node: Node & { branches: Node[] }, conflict: Conflict): void {
  const { foreign, fault, seen } = conflict;
  const [recorder, place] = [editor.recorderFor(node), placeAt(fault)];
  const values = distinct(valuesOf(foreign));
  const old = node.branches.flatMap((branch) =>
    branch.kind === "literal" && !isFromVariable(branch) ? [unknown(branch.value)] : [],
  );
  const isVarying = (editor.options.loosen || variesBySample(foreign)) && !values.every(isWord);
  if (isVarying && old.length === node.branches.length && values.every((value) => isOfKind(node, value))) {
    editor.replace(node, recorder.record([...old, ...seen], "exact", place), fault, "has another value");
  } else if (values.every(isScalar) || editor.mayRestructure(fault, "fits none of its choices")) {
    const asKind = isVarying || values.length > MOST_NEW_CHOICES || node.branches.some(({ kind }) => kind === "type");
    const choices = asKind
      ? [recorder.record(foreign, "kind", place)]
      : foreign.map((matched) => recorder.record([matched], "exact", place));
    const texts = new Set(choices.map((choice) => `, ${editor.print(choice, node.at)}`));
    editor.edit(node.at.source, [insertion(argumentsOf(node).at(-1)?.end ?? node.at.syntax.end, [...texts].join(""))]);
    editor.revision.note(node.at, fault, "has a new choice");
  }
}
