import type { ITestStepHookParameter } from "@cucumber/cucumber";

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
