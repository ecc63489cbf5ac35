import { fromValue } from "../../../template/bind/data";
import type { Field, Node, NodeOf, Size } from "../../../template/bind/tree";
import { EVERY } from "../../../template/diff/groups";
import { anything } from "../../../template/ops/build";
import { nearest } from "../../../text/suggest";
import { below, type Change, type ChangeId, change, inShape, isSafe, replaced, wordsFor } from "../change";
import { type Compare, isAnything } from "./facts";
import { signatureOf } from "./signature";
import { compareSizes } from "./sizes";

/** Any node for objects, in one form. */
interface Group extends Size {
  node: Node;
  fields: Map<string, Field>;
  /** What a field that is not named may hold. Undefined if there can be none. */
  rest?: Node;
  needsOthers?: boolean;
}

function groupOf(node: Node): Group {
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
  const [old, next] = [groupOf(before), groupOf(after)];
  if (before.kind === "eachValue") return compareTable(before, next, compare);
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
    return ofField(changes, field, renamed ?? partner, old, next);
  });
  for (const field of added) {
    const id = field.presence === "absent" ? old.rest && "now-absent" : old.rest ? "now-promised" : "added";
    if (id) changes.push(...ofField([change(id, { at: before.at })], field, undefined, next, old));
  }
  const whole = (id: ChangeId): number => changes.push(change(id, { at: before.at, was: "other fields" }));
  if (old.needsOthers && !hasOthers) whole("rule-dropped");
  if (after.kind === "eachValue" && isSafe(changes)) changes.push(...replaced("narrowed", before, after));
  else if (!old.rest !== !next.rest && isSafe(changes)) whole(next.rest ? "now-open" : "now-closed");
  return changes;
}

function compareField(old: Field, next: Field | undefined, rest: Node | undefined, compare: Compare): Change[] {
  const tell = (id: ChangeId): Change[] => [change(id, { at: old.node.at })];
  const isNeverThere = next ? next.presence === "absent" : !rest;
  if (old.presence === "absent") return isNeverThere ? [] : tell("no-longer-absent");
  if (isNeverThere) return tell(old.presence === "required" ? "gone" : "optional-gone");
  if (!next) {
    const isKept = old.presence === "optional" && isSafe(compare(old.node, rest as Node));
    return isKept ? [] : tell("no-longer-promised");
  }
  const changes = compare(old.node, next.node);
  if (old.presence === next.presence) return changes;
  return [...tell(next.presence === "optional" ? "now-optional" : "now-required"), ...changes];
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
function ofField(changes: Change[], field: Field, partner: Field | undefined, own: Group, other: Group): Change[] {
  const name = field.written?.source.shape;
  const placed = below(field.key, changes);
  const isWithin = ({ node }: Group): boolean => node.at.source.shape === name;
  if (changes.length === 0 || name === undefined || (isWithin(own) && isWithin(other))) return placed;
  const witnesses = partner ? [partner] : [...other.fields.values()];
  return witnesses.some(({ written }) => written?.source.shape === name) ? inShape(name, placed) : placed;
}

function compareTable(before: NodeOf<"eachValue">, next: Group, compare: Compare): Change[] {
  const { node: after, rest } = next;
  const fields = [...next.fields.values()].filter(({ presence }) => presence !== "absent");
  const newKeys = after.kind === "eachValue" && after.keys ? after.keys : anyText(after);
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
  return changes.length === 0 && wordsFor(before) !== wordsFor(after) ? replaced("narrowed", before, after) : changes;
}

function anyText({ at }: Node): Node {
  return { kind: "type", type: "String", bounds: {}, at };
}
