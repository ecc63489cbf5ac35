import { asText } from "../../json/print";
import type { Json } from "../../json/value";
import { anything } from "../ops/build";
import { failAt, TemplateError } from "../syntax/error";
import { parseSyntax } from "../syntax/parser";
import type { Source } from "../syntax/source";
import { type InterpolationSyntax, MAX_TEMPLATE_DEPTH, type Syntax } from "../syntax/syntax";
import { fromValue } from "./data";
import { bindCall } from "./forms";
import type { Binder } from "./forms/call";
import { bindObject, type PendingSpreads, resolveSpreads } from "./forms/object";
import type { Library } from "./library";
import { type BoundShape, shareShapes } from "./shapes";
import { linkSaves, refuseEmptyCycles } from "./soundness";
import type { Node, NodeOf, Origin, ShapeBody } from "./tree";
import { lookUpIfKnown } from "./variables";

const MOST_MISTAKES = 100;

/**
 * Parses a template, looks up its names and checks that it makes sense. It throws the first mistake.
 * Do not change the tree: other templates share parts of it.
 */
export function bindTemplate(source: Source, library: Library): Node {
  const { root, mistakes } = bindWithMistakes(source, library);
  if (mistakes[0]) throw mistakes[0];
  return root;
}

/** The same, but it goes on after a mistake, and leaves that part unresolved. A syntax error hides the rest of its text. */
export function bindWithMistakes(source: Source, library: Library): { root: Node; mistakes: TemplateError[] } {
  const binder = new TemplateBinder(library);
  const root = binder.bindSource(source);
  const shapes = binder.bindShapes();
  const isSound = binder.attempt(() => {
    refuseEmptyCycles(shapes.map(({ body }) => body.node));
    resolveSpreads(binder.spreads);
    return true;
  });
  const cache = library.definitions?.shapeCache;
  if (isSound && cache) shareShapes(shapes, cache);
  // A Save may be missing only because it has a mistake of its own.
  const isComplete = library.variables !== undefined && !library.variables.isUnknown && binder.mistakes.size === 0;
  if (isSound && binder.saves) binder.attempt(() => linkSaves(root, isComplete));
  // Nothing may walk a tree in which a shape is defined by itself.
  return {
    root: isSound ? root : { kind: "unresolved", at: root.at },
    mistakes: [...binder.mistakes].slice(0, MOST_MISTAKES),
  };
}

class TemplateBinder implements Binder {
  readonly spreads: PendingSpreads = new Map();
  readonly openFiles = new Set<string | undefined>();
  readonly mistakes = new Set<TemplateError>();
  saves = false;
  private readonly shapes = new Map<string, BoundShape>();
  /** The shape that is being bound. Undefined for the template itself. */
  private current: BoundShape | undefined;
  private depth = 0;

  constructor(readonly library: Library) {}

  bindSource(source: Source): Node {
    const syntax = this.attempt(() => parseSyntax(source));
    if (syntax) return this.bind({ source, syntax });
    return { kind: "unresolved", at: { source, syntax: { kind: "call", name: "", start: 0, end: 0 } } };
  }

  bind(at: Origin): Node {
    this.depth++;
    try {
      if (this.depth > MAX_TEMPLATE_DEPTH + 1)
        failAt(at, `with its files, the template is nested past the limit of ${MAX_TEMPLATE_DEPTH} levels`);
      if (this.mistakes.size < MOST_MISTAKES) return this.bindForm(at);
      // A shape that is bound only in part must not be shared.
      this.markContextual();
    } catch (error) {
      this.report(error);
    } finally {
      this.depth--;
    }
    return { kind: "unresolved", at };
  }

  attempt<Result>(action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  markContextual(): void {
    if (this.current) this.current.isContextual = true;
  }

  /** The body stays empty until `bindShapes`, so a shape may refer to itself, and a long chain of them nests no deeper. */
  shapeBody(name: string, at: Origin): ShapeBody | undefined {
    const { definitions } = this.library;
    const cached = definitions?.shapeCache?.get(name);
    if (cached) {
      for (const mistake of cached.mistakes) this.report(mistake);
      return cached.body;
    }
    const source = this.shapes.has(name) ? undefined : definitions?.shape(name);
    if (source) {
      const body: ShapeBody = { node: { kind: "unresolved", at } };
      this.shapes.set(name, { name, source, body, mistakes: new Set(), isContextual: false, users: new Set() });
    }
    const shape = this.shapes.get(name);
    if (this.current) shape?.users.add(this.current);
    return shape?.body;
  }

  /** Binds each shape that was named, and those that it names in turn. */
  bindShapes(): BoundShape[] {
    for (const shape of this.shapes.values()) {
      this.current = shape;
      shape.body.node = this.bindSource(shape.source);
    }
    this.current = undefined;
    return [...this.shapes.values()];
  }

  private report(error: unknown): void {
    if (!(error instanceof TemplateError)) throw error;
    this.mistakes.add(error);
    this.current?.mistakes.add(error);
  }

  /** The value of each part, or undefined while variables are unresolved. */
  insertions({ parts }: InterpolationSyntax, source: Source): string[] | undefined {
    const { variables } = this.library;
    this.markContextual();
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
        this.markContextual();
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
