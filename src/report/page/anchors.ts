import type { ShapeRecord } from "../../record/format";
import type { Book, BookFeature } from "../book";
import type { BookScenario } from "../scenario";

export interface BookShape extends ShapeRecord {
  id: string;
  /** The scenario whose shapes this one's links mean. */
  scenario: BookScenario;
}

/** The page's link targets. They are made from names, so that a link outlives an edit of the file. */
export class Anchors {
  /** Each shape once. Scenarios may define different shapes under one name. */
  readonly shapes = new Map<string, BookShape>();
  readonly endpoints = new Map<string, { id: string; scenarios: BookScenario[] }>();
  private readonly ids = new Map<BookFeature | BookScenario, string>();
  private readonly shapeIds = new Map<ShapeRecord, string>();
  private readonly uses = new Map(
    ["top", "summary", "contents", "promises", "endpoints", "shapes"].map((id) => [id, 1]),
  );

  constructor({ features }: Book) {
    for (const feature of features) {
      this.ids.set(feature, this.claim(feature.name));
      for (const scenario of feature.scenarios) {
        this.ids.set(scenario, this.claim(`${feature.name} ${scenario.name}`));
        for (const shape of scenario.shapes) this.addShape(shape, scenario);
        for (const endpoint of new Set(scenario.steps.flatMap((step) => step.endpoint ?? []))) {
          const entry = this.endpoints.get(endpoint) ?? { id: this.claim(endpoint), scenarios: [] };
          this.endpoints.set(endpoint, entry);
          entry.scenarios.push(scenario);
        }
      }
    }
  }

  of(part: BookFeature | BookScenario): string {
    return this.ids.get(part) as string;
  }

  ofShape(name: string, scenario: BookScenario): string | undefined {
    return this.shapeIds.get(scenario.shapes.find((shape) => shape.name === name) as ShapeRecord);
  }

  private addShape(shape: ShapeRecord, scenario: BookScenario): void {
    const meaning = JSON.stringify(shape, (key, value) => (key === "value" ? undefined : value));
    const known = this.shapes.get(meaning);
    const id = known?.id ?? this.claim(`shape ${shape.name}`);
    if (!known?.rows.some((row) => row.value !== undefined)) this.shapes.set(meaning, { ...shape, id, scenario });
    this.shapeIds.set(shape, id);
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
