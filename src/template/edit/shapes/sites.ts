import type { Segment } from "../../../json/path";
import type { JsonObject } from "../../../json/value";
import { childrenOf, type Field, type Node, type NodeOf } from "../../bind/tree";
import type { Seen } from "../../infer/known";
import { nounOf, placeAt } from "../../infer/names";
import type { Source } from "../../syntax/source";
import type { FieldSyntax, ObjectSyntax } from "../../syntax/syntax";
import { bindSamples, type Sample } from "../revise";
import { SamplesByNode } from "../samples-by-node";

/** A template, with responses that it accepts. */
export interface Proven {
  source: Source;
  samples: Sample[];
}

/** An object that a template writes out field by field, and that a shape could stand for. */
export interface Site {
  template: Proven;
  node: NodeOf<"object"> & { at: { syntax: ObjectSyntax } };
  seen: Seen<JsonObject>[];
  /** What one of these objects is called. */
  noun: string;
  /** The nearest site around it. */
  parent: Site | undefined;
}

export function sitesIn(template: Proven): Site[] {
  const { source, samples } = template;
  const matched = bindSamples(source, samples);
  const samplesByNode = new SamplesByNode(matched, false);
  const sites: Site[] = [];
  const visit = (node: Node, path: Segment[], parent: Site | undefined): void => {
    const seen = samplesByNode.of(node).seen as Seen[] as Site["seen"];
    if (node.at.source !== source || seen.length === 0) return;
    const site = isPlainObject(node) ? { template, node, seen, noun: nounAt(path, node, seen), parent } : undefined;
    if (site) sites.push(site);
    if (node.kind !== "object") for (const child of childrenOf(node)) visit(child, path, site ?? parent);
    else for (const field of node.fields) visit(field.node, [...path, field.key], site ?? parent);
  };
  if (matched[0]) visit(matched[0].matcher.node, [], undefined);
  return sites;
}

function isPlainObject(node: Node): node is Site["node"] {
  const { syntax } = node.at;
  if (node.kind !== "object" || syntax.kind !== "object" || node.fields.length < 2) return false;
  return syntax.members.every((member) => member.kind === "field" && member.key.kind === "literal");
}

function nounAt(path: Segment[], { fields }: NodeOf<"object">, [first]: Seen[]): string {
  const { key, holder } = placeAt(path);
  const isError =
    first?.known.knowledge.isError || (path.length === 0 && fields.some((field) => /^errors?$/i.test(field.key)));
  if (isError && path.length === 0) return "error response";
  const noun = nounOf(key) || nounOf(holder) || (isError ? "error" : first?.known.noun) || "item";
  const wraps = ({ key: name, node }: Field): boolean =>
    ["", noun].includes(nounOf(name)) && ["object", "array", "each", "shape"].includes(node.kind);
  return path.length === 0 && fields.some(wraps) ? `${noun} response` : noun;
}

/** What is written after a field's colon. */
export function textOf({ written }: Field): string {
  const { source, syntax } = written as { source: Source; syntax: FieldSyntax };
  return source.text.slice(syntax.value.start, syntax.value.end);
}
