import type { JsonNumber } from "../../json/number";
import type { Scalar } from "../../json/value";
import type { Source } from "../syntax/source";
import type { FieldSyntax, Syntax } from "../syntax/syntax";
import type { TypeName } from "./type-names";

/**
 * What a template means once its variables, shapes and files are looked up. Matching, describing and
 * rewriting all read this tree. Recursive shapes make it cyclic.
 */
export type Node = { at: Origin } & (
  | { kind: "literal"; value: Scalar }
  | { kind: "object"; fields: Field[]; others: "none" | "any" | "some" }
  /** `gaps` holds the index of each item that a gap comes before; `items.length` means at the end. */
  | { kind: "array"; items: Node[]; gaps: number[] }
  | { kind: "type"; type: TypeName; bounds: Bounds }
  | { kind: "pattern"; regex: RegExp; bounds: Bounds }
  | { kind: "custom"; name: string; wildcard: CustomWildcard }
  | { kind: "shape"; name: string; body: ShapeBody }
  /** Of the last three, `inner` meets what a string holds: its JSON, its decoded text, or a token's claims. */
  | { kind: "nullable" | "not" | "json" | "base64" | "jwt"; inner: Node }
  | { kind: "oneOf" | "allOf"; branches: Node[] }
  | { kind: "near"; target: JsonNumber; tolerance: JsonNumber }
  /** Any text may stand between the pieces. */
  | { kind: "text"; pieces: string[] }
  | ({ kind: "each"; inner: Node; uniqueBy?: string; sortedBy?: string; order: "asc" | "desc" } & Size)
  | ({ kind: "eachValue"; inner: Node; keys?: Node } & Size)
  | { kind: "unordered"; items: Node[]; open: boolean }
  /** With a `group`, `inner` is a pattern, and that group's text is saved. */
  | { kind: "save"; name: string; inner: Node; group?: number | string }
  /** `place` tells a reader where the `Save` of that name stands. */
  | { kind: "same"; name: string; place?: string }
  /** A name with no value yet, in a template that is read without being run. */
  | { kind: "unresolved" }
);

export type NodeOf<Kind extends Node["kind"]> = Node & { kind: Kind };

export interface ShapeBody {
  node: Node;
  /** Many templates use this very object. Nothing below it is a variable, a `File`, a `Save` or a `Same`. */
  isShared?: true;
  /** It is a copy that `opened` made. */
  isOpened?: true;
}

export interface Origin {
  source: Source;
  syntax: Syntax;
}

export interface Field {
  key: string;
  presence: "required" | "optional" | "absent";
  node: Node;
  /** The field of a spread shape that this one takes the place of. */
  overrides?: Field;
  /** Undefined for a field of a variable's value. */
  written?: { source: Source; syntax: FieldSyntax };
}

export interface Bounds {
  min?: JsonNumber;
  max?: JsonNumber;
  minLength?: number;
  maxLength?: number;
  /** The `min` and `max` of a time: each a date, a date and time, or a timestamp's digits. */
  earliest?: string;
  latest?: string;
  /** Those two in words that hold for every run: "5 minutes before now". */
  period?: { from?: string; to?: string };
  loose?: boolean;
}

export interface Size {
  min: number;
  max?: number;
}

export interface CustomWildcard {
  test(value: unknown): unknown;
  description?: string;
  /** For the mock: a value that it accepts, or the pattern that `test` searches for. */
  example?: unknown;
  pattern?: RegExp;
}

/** The nodes that look at the same value as `node` does. */
export function delegatesOf(node: Node): Node[] {
  if (node.kind === "shape") return [node.body.node];
  if (node.kind === "nullable" || node.kind === "not" || node.kind === "save") return [node.inner];
  return "branches" in node ? node.branches : [];
}

export function childrenOf(node: Node): Node[] {
  if (node.kind === "object") return node.fields.map((field) => field.node);
  if (node.kind === "eachValue" && node.keys) return [node.inner, node.keys];
  if ("items" in node) return node.items;
  return "inner" in node ? [node.inner] : delegatesOf(node);
}

/** Every node that can be reached from `root`, once each. */
export function allNodes(root: Node, below = childrenOf): Set<Node> {
  const nodes = new Set([root]);
  for (const node of nodes) for (const child of below(node)) nodes.add(child);
  return nodes;
}

export function ownChildren(node: Node): Node[] {
  return node.kind === "shape" && node.body.isShared ? [] : childrenOf(node);
}

/** Like `allNodes`, but it does not enter shared shapes, of which there may be thousands. It finds every variable, `Save` and `Same`. */
export function ownNodes(root: Node): Set<Node> {
  return allNodes(root, ownChildren);
}

/** Looks through the nodes that only name or save what they hold. */
export function unwrap(node: Node): Node {
  if (node.kind === "shape") return unwrap(node.body.node);
  return node.kind === "save" ? unwrap(node.inner) : node;
}
