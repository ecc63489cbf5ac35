import { isObject, type Json, typeOf } from "../../../json/value";
import { isFromVariable } from "../../bind/data";
import type { Field, Node, NodeOf } from "../../bind/tree";
import { exampleOf } from "../../example";
import { isGenerated } from "../../infer/generated";
import { type Seen, unknown, valuesOf } from "../../infer/known";
import { placeAt } from "../../infer/names";
import { distinct } from "../../infer/scalars";
import { isLongAndAlike, namingKeys } from "../../infer/similarity";
import { compile } from "../../match/compile";
import { onParts } from "../../match/matcher";
import type { Span } from "../../syntax/source";
import type { ArraySyntax, Syntax } from "../../syntax/syntax";
import type { Editor } from "../editor";
import { editList, ListChange, listOf } from "../lists";
import { type Conflict, hasSameLength, type MatchedSample } from "../samples-by-node";

type ListNode = NodeOf<"array" | "unordered">;

/** Makes an array or an `Unordered` accept other items, another order or another length. */
export function rewriteItems(editor: Editor, node: ListNode, conflict: Conflict): void {
  const { fault } = conflict;
  const lists = conflict.seen as MatchedSample<Json[]>[];
  const list = listOf(node.at.syntax);
  const isVarying = editor.options.loosen || distinct(valuesOf(lists)).length > 1;
  const keepsLength = lists.every(({ value }) => hasSameLength(node, value));
  if (isVarying && keepsLength && list && lists.every(isReordered)) {
    if (!editor.mayEdit(node.at.source, fault)) return;
    editor.wrap(node.at, "Unordered", () => {});
    editor.revision.note(node.at, fault, "has another order");
    return;
  }
  const misfits = keepsLength && editor.samplesByNode.isWidening ? [] : lists.map(misfitsIn);
  const misfit = misfits.find(({ missing, extras }) => missing.length + extras.length > 0);
  if (isVarying && list && lists.some(({ value }) => hasOtherMembers(editor, node, value))) {
    if (editor.mayEdit(node.at.source, fault)) generalize(editor, node, conflict, isVarying);
    return;
  }
  const resizes = misfit !== undefined && editor.mayEdit(node.at.source, fault);
  const isFilled = node.items.length === 0 && node.kind === "array";
  // Arrays of several lengths cannot be written out item by item.
  if (resizes && list && (isVarying || (isFilled && (conflict.isGeneral || isLongAndAlike(lists[0]?.value ?? []))))) {
    generalize(editor, node, conflict, isVarying);
    return;
  }
  for (const item of node.items) editor.visit(item);
  if (resizes && list?.kind === "array") resize(editor, node, list, conflict, misfit);
  else if (resizes) editor.revision.leave(fault, "has other items than a variable or a part of a file");
}

function isReordered({ matcher: { node }, value }: MatchedSample): boolean {
  return compile({ kind: "unordered", items: (node as ListNode).items, open: false, at: node.at }).accepts(value);
}

/** In a long list, a record with another name is another record. */
function hasOtherMembers({ samplesByNode }: Editor, node: ListNode, items: Json[]): boolean {
  const keys = isLongAndAlike(items) ? namingKeys(items) : [];
  const isRenamed = ({ key, node: name }: Field): boolean => keys.includes(key) && !!samplesByNode.of(name).fault;
  return node.items.some((item) => item.kind === "object" && item.fields.some(isRenamed));
}

interface Misfits {
  /** `item` and `after` count the template's items, and `index` the response's. */
  missing: { item: number; index: number }[];
  extras: { seen: Seen; index: number; after: number }[];
}

function misfitsIn({ matcher, value, known }: MatchedSample): Misfits {
  const positions = new Map((matcher.node as ListNode).items.map((item, index) => [item, index]));
  const misfits: Misfits = { missing: [], extras: [] };
  let after = -1;
  matcher.inspect?.(value, {
    ...onParts((inner) => {
      after = positions.get(inner.node) as number;
    }),
    missing: (index, item) => misfits.missing.push({ item: positions.get(item) as number, index: Number(index) }),
    extra: (index, extra) => misfits.extras.push({ seen: { value: extra, known }, index: Number(index), after }),
  });
  return misfits;
}

function resize(editor: Editor, node: ListNode, list: ArraySyntax, conflict: Conflict, misfits: Misfits): void {
  const { source } = node.at;
  const { fault, isGeneral } = conflict;
  // A plain gap is written, but is not among a node's items.
  const entries = list.items.filter((entry) => entry.kind !== "gap" || entry.atLeastOne);
  const change = new ListChange();
  for (const { item, index } of misfits.missing) {
    const [entry, gone] = [entries[item] as Syntax, node.items[item] as Node];
    if (!editor.mayDrop(gone, [...fault, index])) continue;
    if (entry.kind === "gap") editor.put(source, entry, "...");
    else change.removed.add(entry);
    editor.revision.note(gone.at, [...fault, index], "was removed");
  }
  const recorder = editor.recorderFor(node);
  for (const { seen, index, after } of misfits.extras) {
    const anchor: Span | undefined = node.kind === "unordered" ? list.items.at(-1) : entries[after];
    change.add(anchor, recorder.record([seen], isGeneral ? "kind" : "exact", placeAt(fault)));
    editor.revision.note(node.at, [...fault, index], "was added");
  }
  editor.edit(source, editList(source, list, list.items, change));
}

/** Turns a list into an `Each`: of one of its own items if that fits them all, and otherwise of what they share. */
function generalize(editor: Editor, node: ListNode, { seen, fault, isGeneral }: Conflict, isVarying: boolean): void {
  const { loosen } = editor.options;
  const examples = distinct(
    [0, 1].flatMap((variant) => [exampleOf(node, { variant, minimal: variant > 0 }) ?? []]),
  ) as Json[][];
  const old = loosen ? examples.map(unknown) : [];
  const lists = [...old, ...(seen as MatchedSample<Json[]>[])];
  const items = valuesOf(lists).flat();
  const fitting = node.items.find((item) => !isFromVariable(item) && items.every(compile(item).accepts));
  const layouts = new Set(examples.flat().map(layoutOf));
  const isOther = !fitting && layouts.size > 0 && items.some((item) => !layouts.has(layoutOf(item)));
  if (isOther && !editor.mayRestructure(fault, "has an item of another layout")) return;
  const grain = node.items.length === 0 && (isGeneral || isVarying) ? "kind" : "items";
  const written = fitting && node.at.source.text.slice(fitting.at.syntax.start, fitting.at.syntax.end);
  const options = lists.some(({ value }) => value.length === 0) ? ", { min: 0 }" : "";
  const sketch = written
    ? `Each(${written.replaceAll("\r", "")}${options})`
    : editor.recorderFor(node).every("Each", lists, grain, placeAt(fault));
  editor.replace(node, sketch, fault, "has other items");
}

/** The names and types in a value, down to its lists. */
function layoutOf(value: Json): string {
  if (!isObject(value)) return typeOf(value);
  const fields = Object.entries(value).map(([key, item]) => `${isGenerated(key, "") ? "" : key}:${layoutOf(item)}`);
  return `{${[...new Set(fields)].sort().join()}}`;
}
