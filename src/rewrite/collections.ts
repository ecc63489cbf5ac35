import { isObject, type Json } from "../json/value";
import { type BrokenRule, onParts } from "../match/matcher";
import type { Span } from "../template/source";
import type { ArraySyntax, Syntax } from "../template/syntax";
import type { Node, NodeOf } from "../template/tree";
import { insertion } from "./edit";
import { editList, ListChange } from "./lists";
import type { Conflict, Rewriter } from "./rewriter";

function listOf({ at: { syntax } }: Node): ArraySyntax | undefined {
  const list = syntax.kind === "call" && syntax.name === "Unordered" ? syntax.args?.[0] : syntax;
  return list?.kind === "array" ? list : undefined;
}

/** Adds and removes the items of an array or an `Unordered`. */
export function rewriteItems(rewriter: Rewriter, node: NodeOf<"array" | "unordered">, conflict: Conflict): void {
  const { source } = node.at;
  const { matcher, fault, isGeneral } = conflict;
  const list = listOf(node);
  const arrays = conflict.values.filter((value) => Array.isArray(value));
  const entryOf = (item: Node): Syntax | undefined => list?.items[indexAmongWritten(list, node.items.indexOf(item))];
  const missing: { item: Node; index: number }[] = [];
  const extras: { value: Json; index: number; after: Span | undefined }[] = [];
  for (const array of arrays) {
    let previous: Node | undefined;
    matcher.inspect?.(array, {
      ...onParts((inner) => {
        previous = inner.node;
      }),
      missing: (index, item) => missing.push({ item, index: Number(index) }),
      extra(index, value) {
        const after = node.kind === "unordered" ? list?.items.at(-1) : previous && entryOf(previous);
        extras.push({ value, index: Number(index), after });
      },
    });
  }

  const resizes = missing.length + extras.length > 0 && rewriter.mayEdit(source, fault);
  // Arrays of several lengths cannot be written out item by item.
  if (resizes && (arrays.length > 1 || node.items.length === 0)) {
    rewriter.replace(node, conflict);
    return;
  }
  for (const item of node.items) rewriter.visit(item);
  if (resizes && !list) rewriter.revision.leave(fault, "has other items than a variable or a part of a file");
  if (!resizes || !list) return;

  const change = new ListChange();
  for (const { item, index } of missing) {
    const entry = entryOf(item) as Syntax;
    if (!rewriter.mayDrop(item, [...fault, index])) continue;
    if (entry.kind === "gap") rewriter.edit(source, { start: entry.start, end: entry.end, text: "..." });
    else change.removed.add(entry);
    rewriter.revision.note(item.at, [...fault, index], "was removed", false);
  }
  for (const { value, index, after } of extras) {
    change.add(
      after,
      rewriter.recorderFor(source).record([value], isGeneral ? "general" : "exact", String(fault.at(-1) ?? "")),
    );
    rewriter.revision.note(node.at, [...fault, index], "was added", false);
  }
  rewriter.edit(source, ...editList(source, list, list.items, change));
}

/** A plain gap is written, but is not among a node's items. */
function indexAmongWritten(list: ArraySyntax, itemIndex: number): number {
  let seen = -1;
  return list.items.findIndex((entry) => (entry.kind !== "gap" || entry.atLeastOne) && ++seen === itemIndex);
}

/** Widens the `min` and `max` of an `Each` or an `EachValue`. Its other rules are promises that only a person can drop. */
export function rewriteSize(rewriter: Rewriter, node: NodeOf<"each" | "eachValue">, conflict: Conflict): void {
  const { source, syntax } = node.at;
  const { matcher, fault } = conflict;
  const collections = conflict.values.filter((value) => !conflict.foreign.includes(value));
  const broken = new Set<BrokenRule["name"]>();
  for (const value of collections) {
    matcher.inspect?.(value, { ...onParts(() => {}), changed: (rule) => rule && broken.add(rule.name) });
  }
  const sizes = collections.map((value) => (isObject(value) ? Object.keys(value) : (value as Json[])).length);
  const [inner, options] = (syntax.kind === "call" && syntax.args) || [];
  for (const name of broken) {
    if (name !== "min" && name !== "max") rewriter.revision.leave(fault, `breaks its ${name} rule`);
    else if (inner && rewriter.mayEdit(source, fault)) {
      const size = String(sizes.reduce((left, right) => Math[name](left, right)));
      rewriter.revision.note(node.at, fault, `now has ${name}: ${size}`, size === "0");
      if (options?.kind !== "object") {
        rewriter.edit(source, insertion(inner.end, `, { min: ${size} }`));
        continue;
      }
      const [written] = options.members.flatMap((member) =>
        member.kind === "field" && member.key.kind === "literal" && member.key.value === name ? [member.value] : [],
      );
      if (written) rewriter.edit(source, { start: written.start, end: written.end, text: size });
      else rewriter.edit(source, insertion(options.start + 1, ` min: ${size},`));
    }
  }
}
