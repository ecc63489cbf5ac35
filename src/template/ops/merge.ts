import { type Field, type Node, type NodeOf, unwrap } from "../bind/tree";
import { choicesOf, isAnything, typesOverlap, unresolvedText } from "./inspect";

/** Folds the objects of an `AllOf` into one, so that it does not matter which of them names a field. */
export class Merger {
  private readonly numbers = new Map<Node, number>();
  /** The same parts must give the same node, or recursive shapes would never end. */
  private readonly merged = new Map<string, Node>();

  /** The node without the shapes and saves around it, and with the objects of an `AllOf` merged. */
  meaningOf(written: Node): Node {
    const node = unwrap(written);
    if (node.kind !== "allOf") return node;
    const parts = [...new Set(partsOf(node))];
    for (const part of parts) if (!this.numbers.has(part)) this.numbers.set(part, this.numbers.size);
    const key = parts.map((part) => this.numbers.get(part)).join();
    const meaning = this.merged.get(key) ?? merge(parts, node);
    this.merged.set(key, meaning);
    return meaning;
  }
}

function partsOf(written: Node, whole = written): Node[] {
  const node = unwrap(written);
  if (node.kind === "allOf") return node.branches.flatMap((branch) => partsOf(branch, whole));
  const choices = choicesOf(node);
  const possible = choices.filter((choice) => typesOverlap(choice, whole));
  return choices.length > 1 && possible.length === 1 ? partsOf(possible[0] as Node, whole) : [node];
}

function merge(parts: Node[], whole: Node): Node {
  const objects = parts.filter((part) => part.kind === "object" && part.others !== "some" && !unresolvedText(part));
  const rest = parts.filter((part) => !objects.includes(part) && !isAnything(part));
  const object = objects.length > 1 && mergeObjects(objects as NodeOf<"object">[], whole);
  const branches = [...(object ? [object] : objects), ...rest];
  return branches.length > 1 ? { kind: "allOf", branches, at: whole.at } : (branches[0] ?? (parts[0] as Node));
}

/** Undefined if one forbids a field that another requires. */
function mergeObjects(objects: NodeOf<"object">[], { at }: Node): Node | undefined {
  const fields = new Map<string, Field>();
  for (const field of objects.flatMap((object) => object.fields)) {
    const other = fields.get(field.key);
    const presences = [field.presence, other?.presence];
    if (presences.includes("required") && presences.includes("absent")) return undefined;
    const presence = presences.includes("absent") ? "absent" : presences.includes("required") ? "required" : "optional";
    const node: Node | undefined = other && { kind: "allOf", branches: [other.node, field.node], at: other.node.at };
    fields.set(field.key, node ? { key: field.key, presence, node } : field);
  }
  const others = objects.some((object) => object.others === "none") ? "none" : "any";
  return { kind: "object", fields: [...fields.values()], others, at };
}
