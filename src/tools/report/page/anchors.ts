import type { Book, BookFeature } from "../book";
import { endpointName } from "../causes";
import type { BookScenario, BookShape } from "../scenario";
import { type Verdict, worstOf } from "../verdict";

export interface BookEndpoint {
  id: string;
  endpoint: string;
  host: string | undefined;
  /** How it fared in each scenario that uses it. */
  uses: Map<BookScenario, Verdict>;
}

type Part = BookFeature | BookScenario | BookShape;

const FIXED = ["top", "summary", "causes", "changes", "contents", "promises", "endpoints", "shapes", "coverage"];

/** The page's link targets. They are made from names, so that a link outlives an edit of the file. */
export class Anchors {
  readonly endpoints = new Map<string, BookEndpoint>();
  private readonly ids = new Map<Part, string>();
  private readonly uses = new Map(FIXED.map((id) => [id, 1]));

  constructor({ features, hasSeveralHosts }: Book) {
    for (const feature of features) {
      this.ids.set(feature, this.claim(feature.name));
      for (const scenario of feature.scenarios) {
        this.ids.set(scenario, this.claim(`${feature.name} ${scenario.name}`));
        for (const shape of scenario.shapes)
          if (!this.ids.has(shape)) this.ids.set(shape, this.claim(`shape ${shape.name}`));
        for (const { verdict, ...address } of scenario.requests) {
          const name = endpointName(address, hasSeveralHosts);
          const entry = this.endpoints.get(name) ?? { ...address, id: this.claim(name), uses: new Map() };
          this.endpoints.set(name, entry);
          entry.uses.set(scenario, worstOf([verdict, entry.uses.get(scenario) ?? verdict]));
        }
      }
    }
  }

  of(part: Part): string {
    return this.ids.get(part) as string;
  }

  ofShape(name: string, among: BookShape[]): string | undefined {
    return this.ids.get(among.find((shape) => shape.name === name) as BookShape);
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
