import type { Segment } from "../json/path";
import { fieldOf, isObject, type JsonObject } from "../json/value";
import type { Span } from "../template/source";
import type { Field, NodeOf } from "../template/tree";
import { editList, ListChange } from "./lists";
import type { Conflict, Rewriter } from "./rewriter";

/** Removes the fields that are gone, adds the new ones, and makes optional those that come and go. */
export function rewriteFields(rewriter: Rewriter, node: NodeOf<"object">, conflict: Conflict): void {
  const { source, syntax } = node.at;
  if (syntax.kind !== "object") return;
  const objects = conflict.values.filter(isObject);
  const change = new ListChange();

  for (const field of node.fields) {
    const path = [...conflict.fault, field.key];
    const holders = objects.filter((object) => Object.hasOwn(object, field.key)).length;
    if (field.presence === "absent") {
      if (holders > 0) rewriter.revision.leave(path, "is there, although the template says Absent");
    } else if (field.presence === "optional" || holders === objects.length) rewriter.visit(field.node);
    else if (rewriter.isFirstVisit(field)) loosen(rewriter, node, field, path, change);
  }

  const named = new Set(node.fields.map((field) => field.key));
  const others = (object: JsonObject): string[] => Object.keys(object).filter((key) => !named.has(key));
  if (node.others === "some" && objects.some((object) => others(object).length === 0)) {
    rewriter.revision.leave(conflict.fault, "has none of the other fields that <any> asks for");
  }
  const extras = node.others === "none" ? [...new Set(objects.flatMap(others))] : [];
  if (extras.length > 0 && rewriter.mayEdit(source, conflict.fault)) {
    const recorder = rewriter.recorderFor(source);
    if (objects.some((object) => recorder.hasPrivateKey(object))) {
      rewriter.revision.leave(conflict.fault, "has a secret in the name of a field");
    } else if (syntax.members.length === 0 && !source.text.slice(syntax.start, syntax.end).includes("/")) {
      rewriter.replace(node, conflict);
    } else {
      const written = new Map(node.fields.map(({ key, written }) => [key, written?.syntax]));
      const ownField = (key: string): Span | undefined => syntax.members.find((member) => member === written.get(key));
      for (const key of extras) {
        // A new field follows the one that it follows in the response.
        const keys = Object.keys(objects.find((object) => fieldOf(object, key) !== undefined) ?? {});
        const previous = keys.slice(0, keys.indexOf(key)).findLast((earlier) => named.has(earlier));
        const anchor = previous === undefined ? undefined : (ownField(previous) ?? syntax.members.at(-1));
        change.add(anchor, recorder.field(key, objects, conflict.isGeneral ? "general" : "exact"));
        rewriter.revision.note(node.at, [...conflict.fault, key], "was added", false);
      }
    }
  }
  rewriter.edit(source, ...editList(source, syntax, syntax.members, change));
}

/** For a required field that some object lacks. */
function loosen(rewriter: Rewriter, holder: NodeOf<"object">, field: Field, path: Segment[], change: ListChange): void {
  const { written } = field;
  if (!written || !rewriter.mayEdit(written.source, path)) return;
  const { source, syntax } = written;
  if (rewriter.meetings.has(field.node)) {
    rewriter.revision.note(written, path, "is now optional", true);
    rewriter.wrap({ at: { source, syntax: syntax.value } }, "Optional", () => rewriter.visit(field.node));
  } else if (rewriter.mayDrop(field.node, path)) {
    const isOwn = holder.at.syntax.kind === "object" && holder.at.syntax.members.includes(syntax);
    const spreadIn = isOwn ? field.overrides : field;
    if (spreadIn?.presence !== "required") {
      rewriter.revision.note(written, path, "was removed", true);
      change.removed.add(syntax);
    } else {
      const from = spreadIn.written?.source;
      const place = from?.file ?? (from?.shape ? `the shape ${from.shape}` : "a variable");
      rewriter.revision.leave(path, `is gone, but it is spread in from ${place}. Remove it there by hand`);
    }
  }
}
