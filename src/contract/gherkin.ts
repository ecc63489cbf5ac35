import type { ITestStepHookParameter } from "@cucumber/cucumber";
import type { Dialect } from "@cucumber/gherkin";

// Taken from Cucumber's own types, so that they follow whichever version the project has.
export type GherkinDocument = ITestStepHookParameter["gherkinDocument"];
export type Pickle = ITestStepHookParameter["pickle"];
export type PickleStep = ITestStepHookParameter["pickleStep"];
type FeatureChild = NonNullable<GherkinDocument["feature"]>["children"][number];
export type GherkinScenario = NonNullable<FeatureChild["scenario"]>;
export type GherkinStep = GherkinScenario["steps"][number];

/** The backgrounds and scenarios of a feature, those of its rules included. */
export function blocksOf(
  document: GherkinDocument,
): NonNullable<FeatureChild["scenario"] | FeatureChild["background"]>[] {
  const children =
    document.feature?.children.flatMap((child): readonly FeatureChild[] => child.rule?.children ?? [child]) ?? [];
  return children.flatMap((child) => child.scenario ?? child.background ?? []);
}

export function examplesIn(document: GherkinDocument): GherkinScenario["examples"] {
  return blocksOf(document).flatMap((block) => ("examples" in block ? block.examples : []));
}

export type Heading = Pick<GherkinScenario, "location" | "description"> & Partial<Pick<GherkinScenario, "tags">>;

export function headingsOf(document: GherkinDocument): Heading[] {
  const { feature } = document;
  const rules = feature?.children.flatMap(({ rule }) => rule ?? []) ?? [];
  return feature ? [feature, ...rules, ...blocksOf(document), ...examplesIn(document)] : [];
}

const stepsByDocument = new WeakMap<GherkinDocument, Map<string, GherkinStep>>();

/** The step as it stands in the file, with its lines. */
export function writtenStep(document: GherkinDocument, step: PickleStep): GherkinStep {
  let steps = stepsByDocument.get(document);
  if (!steps) {
    steps = new Map(blocksOf(document).flatMap((block) => block.steps.map((written) => [written.id, written])));
    stepsByDocument.set(document, steps);
  }
  return steps.get(step.astNodeIds[0] as string) as GherkinStep;
}

export function hasTag(pickle: Pickle, name: string): boolean {
  return pickle.tags.some((tag) => tag.name === name);
}

const placesByDocument = new WeakMap<GherkinDocument, Map<string, { scenario: GherkinScenario; line: number }>>();

export function placeOf(document: GherkinDocument, pickle: Pickle): { scenario: GherkinScenario; line: number } {
  let places = placesByDocument.get(document);
  if (!places) {
    const scenarios = blocksOf(document).filter((block) => "examples" in block);
    places = new Map(
      scenarios.flatMap((scenario) =>
        [scenario, ...scenario.examples.flatMap(({ tableBody }) => tableBody)].map(({ id, location }) => [
          id,
          { scenario, line: location.line },
        ]),
      ),
    );
    placesByDocument.set(document, places);
  }
  return places.get(pickle.astNodeIds.at(-1) as string) as { scenario: GherkinScenario; line: number };
}

export function dialectOf(language = "en"): Dialect {
  const { dialects } = require("@cucumber/gherkin") as typeof import("@cucumber/gherkin");
  return (dialects[language] ?? dialects.en) as Dialect;
}
