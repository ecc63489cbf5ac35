import type { JsonObject } from "../../../json/value";
import type { Node, NodeOf } from "../../../template/bind/tree";
import { Scanner } from "../../../template/syntax/scanner";
import { type SchemaContext, schemaOf } from "./json-schema";
import type { Secrecy } from "./reader";

/** The shapes that the exported templates use, each once. */
export class Components {
  private readonly shapes = new Map<string, { name: string; body: Node; partial: boolean }>();
  private readonly taken = new Set<string>();

  constructor(private readonly secrecy: Secrecy) {}

  schemaOf(node: Node, partial = false): JsonObject {
    const context: SchemaContext = {
      partial,
      refer: (shape) => ({ $ref: `#/components/schemas/${this.nameOf(shape, partial)}` }),
      comment: (text) => this.secrecy.text(text),
    };
    const comment = node.at.syntax.start > 0 && leadingComment(node);
    return { ...schemaOf(node, context), ...(comment && { description: context.comment(comment) }) };
  }

  schemas(): JsonObject {
    const entries = Array.from(
      this.shapes.values(),
      ({ name, body, partial }) => [name, this.schemaOf(body, partial)] as const,
    );
    return Object.fromEntries(entries.sort(([left], [right]) => (left < right ? -1 : 1)));
  }

  /** Two scenarios may each define a shape of one name, and under `should include` a shape is another, open one. */
  private nameOf({ name, body: { node } }: NodeOf<"shape">, partial: boolean): string {
    const { text, file, line } = node.at.source;
    // Two files of one text may name different shapes of their own folders.
    const key = [name, partial, text, line === undefined && file].join();
    const known = this.shapes.get(key);
    if (known) return known.name;
    const stem = name.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W/g, "_") + (partial ? "Open" : "");
    let free = stem;
    for (let number = 2; this.taken.has(free); number++) free = stem + number;
    this.taken.add(free);
    this.shapes.set(key, { name: free, body: node, partial });
    return free;
  }
}

function leadingComment({ at: { source } }: Node): string {
  return new Scanner(source)
    .skipBlank()
    .map(({ text }) => text)
    .join(" ");
}
