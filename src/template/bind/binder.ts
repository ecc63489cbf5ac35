import { asText } from "../../json/print";
import type { Json } from "../../json/value";
import { anything } from "../ops/build";
import { failAt } from "../syntax/error";
import { parseSyntax } from "../syntax/parser";
import type { Source } from "../syntax/source";
import { type InterpolationSyntax, MAX_TEMPLATE_DEPTH, type Syntax } from "../syntax/syntax";
import { fromValue } from "./data";
import { bindCall } from "./forms";
import type { Binder } from "./forms/call";
import { bindObject, type PendingSpreads, resolveSpreads } from "./forms/object";
import type { Library } from "./library";
import { linkSaves, refuseEmptyCycles } from "./soundness";
import type { Node, NodeOf, Origin } from "./tree";
import { lookUpIfKnown } from "./variables";

/** Parses a template, looks up its names and checks that it makes sense. */
export function bindTemplate(source: Source, library: Library): Node {
  const binder = new TemplateBinder(library);
  const root = binder.bind({ source, syntax: parseSyntax(source) });
  refuseEmptyCycles(binder.bindShapes());
  resolveSpreads(binder.spreads);
  if (binder.saves) linkSaves(root, library.variables !== undefined && !library.variables.isUnknown);
  return root;
}

class TemplateBinder implements Binder {
  readonly spreads: PendingSpreads = new Map();
  readonly openFiles = new Set<string | undefined>();
  saves = false;
  private readonly shapes = new Map<string, { body: { node: Node }; source: Source }>();
  private depth = 0;

  constructor(readonly library: Library) {}

  bind(at: Origin): Node {
    if (this.depth++ > MAX_TEMPLATE_DEPTH) {
      failAt(at, `with its files, the template is nested past the limit of ${MAX_TEMPLATE_DEPTH} levels`);
    }
    const node = this.bindForm(at);
    this.depth--;
    return node;
  }

  /** The box stays empty until `bindShapes`, so a shape may refer to itself, and a long chain of them nests no deeper. */
  shapeBody(name: string, at: Origin): { node: Node } | undefined {
    const known = this.shapes.get(name)?.body;
    const source = known ? undefined : this.library.definitions?.shape(name);
    if (!source) return known;
    const body: { node: Node } = { node: { kind: "unresolved", at } };
    this.shapes.set(name, { body, source });
    return body;
  }

  /** Binds each shape that was named, and those that it names in turn. */
  bindShapes(): Node[] {
    return Array.from(this.shapes.values(), ({ body, source }) => {
      body.node = this.bind({ source, syntax: parseSyntax(source) });
      return body.node;
    });
  }

  /** The value of each part, or undefined while variables are unresolved. */
  insertions({ parts }: InterpolationSyntax, source: Source): string[] | undefined {
    const { variables } = this.library;
    const values = parts.map((part) => (typeof part === "string" ? part : lookUpIfKnown(part, source, variables)));
    return values.includes(undefined) ? undefined : (values as Json[]).map((value) => asText(value));
  }

  private bindForm(at: Origin): Node {
    const { source, syntax } = at;
    const { variables } = this.library;
    const data = (value: Json | undefined): Node =>
      value === undefined ? { kind: "unresolved", at } : fromValue(value, at);
    switch (syntax.kind) {
      case "literal":
        return { kind: "literal", value: syntax.value, at };
      case "variable":
        return data(lookUpIfKnown(syntax, source, variables));
      case "interpolation":
        return data(this.insertions(syntax, source)?.join(""));
      case "regex":
        return { kind: "pattern", regex: syntax.regex, bounds: {}, at };
      case "call":
        return bindCall(this, source, syntax);
      case "object":
        return bindObject(this, source, syntax);
      case "array":
        return this.bindArray(syntax.items, at);
      case "gap":
        if (syntax.atLeastOne) return anything(at);
        return failAt(at, "... stands only among items or fields", "For any value, write Wildcard.");
    }
  }

  private bindArray(written: Syntax[], at: Origin): NodeOf<"array"> {
    const items: Node[] = [];
    const gaps: number[] = [];
    for (const syntax of written) {
      if (syntax.kind !== "gap" || syntax.atLeastOne) items.push(this.bind({ source: at.source, syntax }));
      if (syntax.kind === "gap" && gaps.at(-1) !== items.length) gaps.push(items.length);
    }
    return { kind: "array", items, gaps, at };
  }
}
