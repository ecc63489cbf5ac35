import type { Book, BookFeature } from "../book";
import { endpointName } from "../causes";
import type { BookEndpoint } from "../reference/endpoints";
import type { BookScenario, BookShape } from "../scenario";
import type { Html } from "./html";
import { html } from "./html";

type Part = BookFeature | BookScenario | BookShape | BookEndpoint;

const FIXED = ["top", "summary", "causes", "changes", "contents", "promises", "endpoints", "shapes", "coverage"];

/** The page's link targets. They are made from names, so that a link outlives an edit of the file. */
export class Anchors {
  private readonly ids = new Map<Part, string>();
  /** The ids that earlier books gave a part. */
  private readonly aliases = new Map<Part, string[]>();
  private readonly definitions = new Map<string, string>();
  private readonly shapesByName = new WeakMap<BookShape[], Map<string, BookShape>>();
  private readonly uses = new Map(FIXED.map((id) => [id, 1]));

  private readonly shapes: BookShape[];

  constructor({ features, endpoints, shapes, hasSeveralHosts }: Book) {
    this.shapes = shapes;
    for (const feature of features) {
      this.ids.set(feature, this.claim(feature.name));
      for (const scenario of feature.scenarios) {
        const byName = this.claim(`${feature.name} ${scenario.name}`);
        this.ids.set(scenario, scenario.rowKey ? this.claim(`${feature.name} ${scenario.rowKey}`) : byName);
        if (scenario.rowKey) this.aliases.set(scenario, [byName]);
        if (scenario.defines && !this.definitions.has(scenario.defines))
          this.definitions.set(scenario.defines, this.of(scenario));
        for (const shape of scenario.shapes)
          if (!this.ids.has(shape)) this.ids.set(shape, this.claim(`shape ${shape.name}`));
      }
    }
    const claimEndpoint = (endpoint: string, host?: string): string =>
      this.claim(endpointName({ endpoint, host }, hasSeveralHosts));
    for (const entry of endpoints) this.ids.set(entry, claimEndpoint(entry.endpoint, entry.host));
    for (const entry of endpoints)
      this.aliases.set(
        entry,
        Array.from(entry.aliases, (name) => claimEndpoint(name, entry.host)),
      );
  }

  of(part: Part): string {
    return this.ids.get(part) as string;
  }

  aliasesOf(part: Part): Html[] {
    return (this.aliases.get(part) ?? []).map((id) => html`<span id="${id}"></span>`);
  }

  /** Undefined if the defined scenario is not in this book. */
  ofDefinition(name: string): string | undefined {
    return this.definitions.get(name);
  }

  ofShape(name: string, among: BookShape[]): string | undefined {
    const byName = this.shapesByName.get(among) ?? new Map(among.toReversed().map((shape) => [shape.name, shape]));
    this.shapesByName.set(among, byName);
    return (
      this.ids.get(byName.get(name) as BookShape) ??
      (among === this.shapes ? undefined : this.ofShape(name, this.shapes))
    );
  }

  private claim(name: string): string {
    const slug =
      name
        .toLowerCase()
        .match(/[\p{L}\p{N}]+/gu)
        ?.join("-") ?? "part";
    const use = (this.uses.get(slug) ?? 0) + 1;
    this.uses.set(slug, use);
    // No slug has an underscore, so this cannot be another name's.
    return use === 1 ? slug : `${slug}_${use}`;
  }
}
