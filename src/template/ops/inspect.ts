import { isNumber } from "../../json/number";
import type { Segment } from "../../json/path";
import { type Json, typeOf } from "../../json/value";
import { fromValue } from "../bind/data";
import type { NodeOf } from "../bind/tree";
import { allNodes, delegatesOf, type Node, ownNodes, unwrap } from "../bind/tree";
import { isFormat } from "../bind/type-names";
import { printNode } from "../print/node";

const JSON_TYPES = ["null", "boolean", "number", "string", "array", "object"];

/** The JSON types that a node's values may have. */
export function typesOf(node: Node): string[] {
  switch (node.kind) {
    case "literal":
      return [typeOf(node.value)];
    case "type":
      if (node.type === "Any") return JSON_TYPES;
      if (node.type === "Timestamp") return ["number", "string"];
      return [isFormat(node.type) ? "string" : node.type === "Integer" ? "number" : node.type.toLowerCase()];
    case "near":
      return ["number"];
    case "pattern":
    case "text":
    case "json":
    case "base64":
    case "jwt":
      return ["string"];
    case "array":
    case "each":
    case "unordered":
      return ["array"];
    case "object":
    case "eachValue":
      return ["object"];
    case "shape":
    case "save":
      return typesOf(unwrap(node));
    case "nullable":
      return ["null", ...typesOf(node.inner)];
    case "oneOf":
      return [...new Set(node.branches.flatMap(typesOf))];
    case "allOf":
      return node.branches.map(typesOf).reduce((left, right) => left.filter((type) => right.includes(type)));
    case "not":
    case "same":
    case "custom":
    case "unresolved":
      return JSON_TYPES;
  }
}

/** Whether some JSON type is possible for both. */
export function typesOverlap(left: Node, right: Node): boolean {
  const types = typesOf(right);
  return typesOf(left).some((type) => types.includes(type));
}

export function isAnything(node: Node): boolean {
  return node.kind === "type" && node.type === "Any";
}

export function isChoice({ kind }: Node): boolean {
  return kind === "oneOf" || kind === "nullable";
}

/** Nothing is known of what these accept. */
export function isOpaque({ kind }: Node): boolean {
  return kind === "not" || kind === "same" || kind === "custom" || kind === "unresolved";
}

/** The text of the options and spreads that binding left out, because they use a variable with no value yet. */
export function unresolvedText(node: Node): string {
  if (node.kind === "unresolved") return printNode(node);
  const { source, syntax } = node.at;
  const hasOptions = syntax.kind === "call" && ("bounds" in node || "min" in node);
  const spreads = syntax.kind === "object" ? syntax.members.filter(({ kind }) => kind === "spread") : [];
  return (hasOptions ? (syntax.args?.slice(1) ?? []) : spreads)
    .map(({ start, end }) => source.text.slice(start, end).replace(/\s+/g, ""))
    .filter((text) => text.includes("${"))
    .join();
}

/** The choices that a node offers, none of which is a choice itself. */
export function choicesOf(node: Node): Node[] {
  const inner = unwrap(node);
  if (inner.kind === "nullable") return [...choicesOf(inner.inner), fromValue(null, inner.at)];
  return inner.kind === "oneOf" ? [...new Set(inner.branches.flatMap(choicesOf))] : [node];
}

/** Whether the value's JSON type is one that the node's values may have. */
export function allowsTypeOf(node: Node, value: Json): boolean {
  return typesOf(node).includes(typeOf(value));
}

export function containsSame(node: Node): boolean {
  return [...ownNodes(node)].some(({ kind }) => kind === "same");
}

/** A header or a cookie is text. Its digits are read as a number only for a template that asks for one. */
export function asksForNumber(template: Node): boolean {
  return [...allNodes(template)].some(
    (node) =>
      node.kind === "near" ||
      (node.kind === "literal" && isNumber(node.value)) ||
      (node.kind === "type" && (node.type === "Number" || node.type === "Integer")),
  );
}

/** The nodes that may meet the value at a path. `looksThrough` chooses the nodes whose delegates count. */
export function nodesAt(node: Node, path: readonly Segment[], looksThrough = (_: Node) => true): Node[] {
  const [segment, ...rest] = path;
  const delegated = (looksThrough(node) ? delegatesOf(node) : []).flatMap((delegate) =>
    nodesAt(delegate, path, looksThrough),
  );
  if (segment === undefined) return [node, ...delegated];
  const child =
    node.kind === "object"
      ? node.fields.find(({ key }) => key === segment)?.node
      : node.kind === "array" && itemAt(node, Number(segment));
  return child ? nodesAt(child, rest, looksThrough) : delegated;
}

/** An index counts from one end, and names an item only if no gap lies between the two. */
function itemAt({ items, gaps }: NodeOf<"array">, index: number): Node | undefined {
  const isPlaced = gaps.every((gap) => (index < 0 ? gap <= items.length + index : gap > index));
  return isPlaced && Number.isInteger(index) ? items.at(index) : undefined;
}
