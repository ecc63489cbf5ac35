import { quoteString } from "../../../json/print";
import { anything } from "../../ops/build";
import { failAt } from "../../syntax/error";
import type { Source } from "../../syntax/source";
import type { FieldSyntax, MemberSyntax, ObjectSyntax, SpreadSyntax } from "../../syntax/syntax";
import type { Field, Node, NodeOf } from "../tree";
import { type Binder, Call } from "./call";
import { bindNamed } from "./wildcard";

type ObjectNode = NodeOf<"object">;

interface Spread {
  target: Node;
  source: Source;
  syntax: SpreadSyntax;
}

/** Spreads wait until every shape is bound, since a shape may spread itself further down. */
export type PendingSpreads = Map<ObjectNode, (Field | Spread)[]>;

export function bindObject(binder: Binder, source: Source, syntax: ObjectSyntax): Node {
  const node: ObjectNode = { kind: "object", fields: [], others: "none", at: { source, syntax } };
  const members: (Field | Spread)[] = [];
  const keys = new Set<string>();
  const add = (member: MemberSyntax): void => {
    if (member.kind === "gap") {
      if (node.others !== "some") node.others = member.atLeastOne ? "some" : "any";
    } else if (member.kind === "spread") {
      const { target } = member;
      const isName = target.kind === "call" && !target.args;
      const bound = isName
        ? bindNamed(binder, target.name, { source, syntax: target })
        : binder.bind({ source, syntax: target });
      members.push({ target: bound, source, syntax: member });
    } else {
      const field = bindField(binder, source, member);
      if (keys.has(field.key)) {
        failAt({ source, syntax: member }, `the key ${quoteString(field.key)} appears twice`, "Keep one of them.");
      }
      keys.add(field.key);
      members.push(field);
      node.fields.push(field);
    }
  };
  for (const member of syntax.members) binder.attempt(() => add(member));
  if (members.length > node.fields.length) binder.spreads.set(node, members);
  return node;
}

function bindField(binder: Binder, source: Source, syntax: FieldSyntax): Field {
  const { key: name, value } = syntax;
  const key =
    name.kind === "literal"
      ? String(name.value)
      : (binder.insertions(name, source)?.join("") ?? source.text.slice(name.start, name.end - 1).replace(/^:?./, ""));
  const written = { source, syntax };
  if (value.kind === "call" && value.name === "Optional") {
    const call = new Call(binder, source, value, "Optional(T)").takes(1, 1);
    return { key, presence: "optional", node: call.template(0), written };
  }
  if (value.kind === "call" && value.name === "Absent") {
    return {
      key,
      presence: "absent",
      node: anything(new Call(binder, source, value, "Absent").takes(0, 0).at),
      written,
    };
  }
  return { key, presence: "required", node: binder.bind({ source, syntax: value }), written };
}

export function resolveSpreads(pending: PendingSpreads): void {
  const underWay = new Set<Node>();

  const objectOf = ({ target, source, syntax }: Spread): ObjectNode | undefined => {
    let node = target;
    while (node.kind === "shape") node = node.body.node;
    if (node.kind === "unresolved") return undefined;
    if (node.kind !== "object") failAt({ source, syntax }, "only an object can be spread");
    if (underWay.has(node)) failAt({ source, syntax }, "this shape is spread into itself");
    resolve(node);
    return node;
  };

  const resolve = (node: ObjectNode): void => {
    const members = pending.get(node);
    if (!members) return;
    underWay.add(node);
    const own = new Map(node.fields.map((field) => [field.key, field]));
    const fields = new Map<string, Field>();
    for (const member of members) {
      const spread = "target" in member ? objectOf(member) : { fields: [member], others: "none" as const };
      // A field written here wins wherever it stands, so that it is never silently ignored.
      for (const field of spread?.fields ?? []) {
        const winner = own.get(field.key) ?? field;
        if (winner !== field) winner.overrides = field;
        fields.set(field.key, winner);
      }
      if (spread && spread.others !== "none" && node.others !== "some") node.others = spread.others;
    }
    node.fields = [...fields.values()];
    underWay.delete(node);
    pending.delete(node);
  };

  for (const node of pending.keys()) resolve(node);
}
