import { fromValue } from "../../../template/bind/data";
import type { Field, Node, NodeOf, Size } from "../../../template/bind/tree";
import { EVERY } from "../../../template/diff/groups";
import { anything, ofType } from "../../../template/ops/build";
import { isAnything } from "../../../template/ops/inspect";
import { nearest } from "../../../text/suggest";
import type { ChangeCode } from "../catalog";
import { below, type Change, change, inShape, isSafe, replaced } from "../change";
import { haveSameWords } from "../operand";
import type { Compare } from "./pairs";
import { signatureOf } from "./signature";
import { compareSizes } from "./sizes";

/** Any node for objects, in one form. */
interface ObjectForm extends Size {
  node: Node;
  fields: Map<string, Field>;
  /** What a field that is not named may hold. Undefined if there can be none. */
  rest?: Node;
  needsOthers?: boolean;
}

function formOf(node: Node): ObjectForm {
  if (node.kind === "eachValue") return { node, fields: new Map(), rest: node.inner, min: node.min, max: node.max };
  if (node.kind !== "object") return { node, fields: new Map(), rest: anything(node.at), min: 0 };
  const count = (presence: Field["presence"]): number =>
    node.fields.filter((each) => each.presence === presence).length;
  const [isOpen, needsOthers] = [node.others !== "none", node.others === "some"];
  return {
    node,
    fields: new Map(node.fields.map((field) => [field.key, field])),
    rest: isOpen ? anything(node.at) : undefined,
    needsOthers,
    min: count("required") + Number(needsOthers),
    max: isOpen ? undefined : count("required") + count("optional"),
  };
}

export function compareObjects(before: Node, after: Node, compare: Compare): Change[] {
  const [old, next] = [formOf(before), formOf(after)];
  if (before.kind === "eachValue") return compareEachValue(before, next, compare);
  const added = [...next.fields.values()].filter(({ key }) => !old.fields.has(key));
  const hasOthers =
    added.some(({ presence }) => presence === "required") ||
    (next.needsOthers ? [...old.fields.keys()].every((key) => next.fields.has(key)) : next.min > old.fields.size);

  const changes = [...old.fields.values()].flatMap((field) => {
    const partner = next.fields.get(field.key);
    const isGone = !partner && !next.rest && field.presence !== "absent";
    const renamed = isGone ? takeRenamed(field, added) : undefined;
    const changes = renamed
      ? [change("renamed", { at: field.node.at, now: renamed.key })]
      : compareField(field, partner, next.rest, compare);
    return belowField(changes, field, renamed ?? partner, old, next);
  });
  for (const field of added) {
    const code = field.presence === "absent" ? old.rest && "now-absent" : old.rest ? "now-promised" : "added";
    if (code) changes.push(...belowField([change(code, { at: before.at })], field, undefined, next, old));
  }
  const whole = (code: ChangeCode): number => changes.push(change(code, { at: before.at, was: "other fields" }));
  if (old.needsOthers && !hasOthers) whole("rule-dropped");
  if (after.kind === "eachValue" && isSafe(changes)) changes.push(...replaced("narrowed", before, after));
  else if (!old.rest !== !next.rest && isSafe(changes)) whole(next.rest ? "now-open" : "now-closed");
  return changes;
}

function compareField(old: Field, next: Field | undefined, rest: Node | undefined, compare: Compare): Change[] {
  const only = (code: ChangeCode): Change[] => [change(code, { at: old.node.at })];
  const isNeverThere = next ? next.presence === "absent" : !rest;
  if (old.presence === "absent") return isNeverThere ? [] : only("no-longer-absent");
  if (isNeverThere) return only(old.presence === "required" ? "gone" : "optional-gone");
  if (!next) {
    const isKept = old.presence === "optional" && isSafe(compare(old.node, rest as Node));
    return isKept ? [] : only("no-longer-promised");
  }
  const changes = compare(old.node, next.node);
  if (old.presence === next.presence) return changes;
  return [...only(next.presence === "optional" ? "now-optional" : "now-required"), ...changes];
}

/** The added field that a removed one has probably become. */
function takeRenamed({ key, node }: Field, added: Field[]): Field | undefined {
  const bare = (name: string): string => name.replace(/[-_ ]/g, "").toLowerCase();
  const holds = (long: string, short: string): boolean => short.length > 3 && bare(long).includes(bare(short));
  const present = added.filter(({ presence }) => presence !== "absent");
  const alike = present.filter((field) => signatureOf(field.node) === signatureOf(node));
  const field =
    present.find((each) => bare(each.key) === bare(key)) ??
    alike.find((each) => nearest(key, [each.key], 0.3) || holds(each.key, key) || holds(key, each.key));
  if (field) added.splice(added.indexOf(field), 1);
  return field;
}

/** A field that came from spreading a shape is that shape's, if the other side spreads it too. */
function belowField(
  changes: Change[],
  field: Field,
  partner: Field | undefined,
  own: ObjectForm,
  other: ObjectForm,
): Change[] {
  const name = field.written?.source.shape;
  const placed = below(field.key, changes);
  const isWithin = ({ node }: ObjectForm): boolean => node.at.source.shape === name;
  if (changes.length === 0 || name === undefined || (isWithin(own) && isWithin(other))) return placed;
  const counterparts = partner ? [partner] : [...other.fields.values()];
  return counterparts.some(({ written }) => written?.source.shape === name) ? inShape(name, placed) : placed;
}

function compareEachValue(before: NodeOf<"eachValue">, next: ObjectForm, compare: Compare): Change[] {
  const { node: after, rest } = next;
  const fields = [...next.fields.values()].filter(({ presence }) => presence !== "absent");
  const newKeys = after.kind === "eachValue" && after.keys ? after.keys : ofType("String", after.at);
  const keyNodes = [...fields.map(({ key }) => fromValue(key, after.at)), ...(rest ? [newKeys] : [])];
  const { keys } = before;
  const ofKeys = keys && !isAnything(keys) ? keyNodes.flatMap((key) => compare(keys, key)) : [];
  const changes = [
    ...compareSizes(before, next, "entry", before),
    ...fields.flatMap(({ key, node }) => below(key, compare(before.inner, node))),
    ...(rest ? below(EVERY, compare(before.inner, rest)) : []),
  ];
  if (!isSafe(ofKeys))
    changes.push(
      ...replaced(ofKeys.some(({ level }) => level === "breaking") ? "widened" : "undecided", before, after),
    );
  return changes.length === 0 && !isSameTable(before, after) ? replaced("narrowed", before, after) : changes;
}

function isSameTable(before: NodeOf<"eachValue">, after: Node): boolean {
  return after.kind === "eachValue" && haveSameWords(before, { ...after, inner: before.inner });
}
