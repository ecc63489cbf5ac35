import type { Segment } from "../../../json/path";
import type { JsonObject } from "../../../json/value";
import type { Field, NodeOf, Origin } from "../../bind/tree";
import { isGenerated } from "../../infer/generated";
import { type Seen, unknown } from "../../infer/known";
import { placeAt } from "../../infer/names";
import { keysIn } from "../../infer/recorder";
import type { Span } from "../../syntax/source";
import type { ObjectSyntax } from "../../syntax/syntax";
import type { Editor } from "../editor";
import { editList, ListChange } from "../lists";
import { type Conflict, type MatchedSample, placeOf } from "../samples-by-node";

type ObjectNode = NodeOf<"object">;

/** Removes the fields that are gone, adds the new ones, and makes optional those that come and go. */
export function rewriteFields(editor: Editor, node: ObjectNode, conflict: Conflict): void {
  const { source, syntax } = node.at;
  if (syntax.kind !== "object") return;
  const { fault, isGeneral } = conflict;
  const objects = conflict.seen as MatchedSample<JsonObject>[];
  const recorder = editor.recorderFor(node);
  const others = otherKeys(objects);
  const extras = recorder.fieldsOf(node.others === "none" ? objects : [], others);
  const grain = isGeneral ? "kind" : "exact";

  const hasOnlyData = extras.has("") && extras.size === 1 && node.fields.every(({ key }) => isGenerated(key, ""));
  if (hasOnlyData || (extras.size > 0 && syntax.members.length === 0 && !hasComment(node))) {
    if (editor.mayEdit(source, fault) && (hasOnlyData || editor.mayRestructure(fault, "has new fields"))) {
      editor.replace(node, recorder.record(objects, grain, placeAt(fault)), fault, "has other fields");
    }
    return;
  }

  const change = new ListChange();
  node.fields.forEach((field, index) => {
    const path = [...fault, field.key];
    // A key that holds a variable is another in each sample.
    const holds = ({ value, matcher }: MatchedSample<JsonObject>): boolean =>
      Object.hasOwn(value, (matcher.node as ObjectNode).fields[index]?.key ?? field.key);
    if (field.presence === "absent") {
      if (objects.some(holds)) editor.revision.leave(path, "is there, although the template says Absent");
    } else if (field.presence === "optional" || objects.every(holds)) editor.visit(field.node);
    else if (editor.isFirstVisit(field.written && placeOf(field.written)))
      release(editor, node.at, field, path, change);
  });

  if (node.others === "some" && objects.some((object) => others(object).length === 0)) {
    editor.revision.leave(fault, "has none of the other fields that <any> asks for");
  }
  if (extras.has("") && keysIn(objects).some(({ value }) => editor.options.isPrivate(value))) {
    editor.revision.leave(fault, "has a secret in the name of a field");
  } else if (extras.size > 0 && editor.mayEdit(source, fault)) {
    const keys = [...keysIn(objects), ...node.fields.map(({ key }) => unknown(key))];
    if (extras.has("")) editor.wrap(node.at, "AllOf", () => {}, recorder.keyRule(keys));
    const anchors = anchorsOf(node, syntax, objects);
    for (const [name, field] of extras) {
      const path = [...fault, field.key];
      if (name === "" || editor.mayRestructure(path, "is new")) {
        change.add(anchors.get(field.key), recorder.field(name, field, objects.length, grain, placeAt(fault)));
        editor.revision.note(node.at, path, "was added");
      }
    }
  }
  editor.edit(source, editList(source, syntax, syntax.members, change));
}

function hasComment({ at: { source, syntax } }: ObjectNode): boolean {
  return source.text.slice(syntax.start, syntax.end).includes("/");
}

/** Gives the keys of an object that the template does not name. */
function otherKeys(objects: MatchedSample<JsonObject>[]): (object: Seen<JsonObject>) => string[] {
  const nodes = new Map(objects.map(({ known, matcher }) => [known, matcher.node as ObjectNode]));
  const named = new Map(Array.from(nodes, ([known, { fields }]) => [known, new Set(fields.map(({ key }) => key))]));
  return ({ value, known }) => Object.keys(value).filter((key) => !named.get(known)?.has(key));
}

/** A new field follows the one that it follows in the response. */
function anchorsOf(
  node: ObjectNode,
  syntax: ObjectSyntax,
  objects: MatchedSample<JsonObject>[],
): Map<string, Span | undefined> {
  const members = new Set<Span | undefined>(syntax.members);
  const written = new Map(node.fields.map(({ key, written }) => [key, written?.syntax]));
  const anchors = new Map<string, Span | undefined>();
  for (const { value } of objects) {
    let anchor: Span | undefined;
    for (const key of Object.keys(value)) {
      if (written.has(key)) anchor = members.has(written.get(key)) ? written.get(key) : syntax.members.at(-1);
      else if (!anchors.has(key)) anchors.set(key, anchor);
    }
  }
  return anchors;
}

/** For a required field that some object lacks. */
function release(editor: Editor, holder: Origin, field: Field, path: Segment[], change: ListChange): void {
  const { written } = field;
  if (!written || !editor.mayEdit(written.source, path)) return;
  if (!isGenerated(field.key, "") && !editor.mayRestructure(path, "is missing")) return;
  const { source, syntax } = written;
  if (syntax.key.kind === "interpolation") editor.revision.leave(path.slice(0, -1), "lacks a key from a variable");
  else if (editor.samplesByNode.of(field.node).seen.length > 0) {
    editor.revision.note(written, path, "is now optional");
    editor.wrap({ source, syntax: syntax.value }, "Optional", () => editor.visit(field.node));
  } else if (editor.mayDrop(field.node, path)) {
    const isOwn = source === holder.source && syntax.start > holder.syntax.start && syntax.end < holder.syntax.end;
    const spreadIn = isOwn ? field.overrides : field;
    if (spreadIn?.presence !== "required") {
      editor.revision.note(written, path, "was removed");
      change.removed.add(syntax);
    } else {
      const from = spreadIn.written?.source;
      const place = from?.file ?? (from?.shape ? `the shape ${from.shape}` : "a variable");
      editor.revision.leave(path, `is gone, but it is spread in from ${place}. Remove it there by hand`);
    }
  }
}
