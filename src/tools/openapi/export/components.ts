import type { JsonObject } from "../../../json/value";
import type { Secrets } from "../../../secrets/secrets";
import type { Node, NodeOf, ShapeBody } from "../../../template/bind/tree";
import { Scanner } from "../../../template/syntax/scanner";
import { getOrAdd } from "../../../text/group-by";
import { freeName } from "../../../text/names";
import type { SchemaContext } from "./json-schema";
import { schemaOf } from "./json-schema";

/** The shapes that the exported templates use, each once. */
export class Components {
  private readonly shapes = new Map<string, { name: string; body: ShapeBody }>();
  private readonly taken = new Set<string>();
  private readonly context: SchemaContext;

  constructor(secrets: Pick<Secrets, "text">) {
    this.context = {
      depth: 0,
      refer: (shape) => ({ $ref: `#/components/schemas/${this.nameOf(shape)}` }),
      comment: (text) => secrets.text(text),
    };
  }

  schemaOf(node: Node): JsonObject {
    const comment = node.at.syntax.start > 0 && leadingComment(node);
    return { ...schemaOf(node, this.context), ...(comment && { description: this.context.comment(comment) }) };
  }

  schemas(): JsonObject {
    const entries = Array.from(this.shapes.values(), ({ name, body }) => [name, this.schemaOf(body.node)] as const);
    return Object.fromEntries(entries.sort(([left], [right]) => (left < right ? -1 : 1)));
  }

  /** Two scenarios may each define a shape of one name, and under `should include` a shape is another, open one. */
  private nameOf({ name, body }: NodeOf<"shape">): string {
    const { text, file, line } = body.node.at.source;
    // Two files of one text may name different shapes of their own folders.
    const key = [name, body.isOpened, text, line === undefined && file].join();
    return getOrAdd(this.shapes, key, () => {
      const stem = name.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\W/g, "_") + (body.isOpened ? "Open" : "");
      const free = freeName(stem, (candidate) => this.taken.has(candidate));
      this.taken.add(free);
      return { name: free, body };
    }).name;
  }
}

function leadingComment({ at: { source } }: Node): string {
  return new Scanner(source)
    .skipBlank()
    .map(({ text }) => text)
    .join(" ");
}
