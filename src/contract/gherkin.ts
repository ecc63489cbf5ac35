import type { ITestStepHookParameter } from "@cucumber/cucumber";
import type { Dialect } from "@cucumber/gherkin";

// Taken from Cucumber's own types, so that they follow whichever version the project has.
export type GherkinDocument = ITestStepHookParameter["gherkinDocument"];
export type Pickle = ITestStepHookParameter["pickle"];
export type PickleStep = ITestStepHookParameter["pickleStep"];
type FeatureChild = NonNullable<GherkinDocument["feature"]>["children"][number];
export type GherkinScenario = NonNullable<FeatureChild["scenario"]>;
export type GherkinStep = GherkinScenario["steps"][number];

type Block = NonNullable<FeatureChild["scenario"] | FeatureChild["background"]>;
type Place = { scenario: GherkinScenario; line: number };

interface Index {
  blocks: Block[];
  /** These two are by id. */
  steps: Map<string, GherkinStep>;
  places: Map<string, Place>;
}

const indexes = new WeakMap<GherkinDocument, Index>();

function indexOf(document: GherkinDocument): Index {
  const known = indexes.get(document);
  if (known) return known;
  const index: Index = { blocks: [], steps: new Map(), places: new Map() };
  const add = ({ rule, background, scenario }: FeatureChild): void => {
    rule?.children.forEach(add);
    const block = scenario ?? background;
    if (block) index.blocks.push(block);
    for (const step of block?.steps ?? []) index.steps.set(step.id, step);
    if (!scenario) return;
    index.places.set(scenario.id, { scenario, line: scenario.location.line });
    for (const { tableBody } of scenario.examples)
      for (const { id, location } of tableBody) index.places.set(id, { scenario, line: location.line });
  };
  document.feature?.children.forEach(add);
  indexes.set(document, index);
  return index;
}

/** The backgrounds and scenarios of a feature, those of its rules included. */
export function blocksOf(document: GherkinDocument): readonly Block[] {
  return indexOf(document).blocks;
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

/** The step as it stands in the file, with its lines. */
export function writtenStep(document: GherkinDocument, step: PickleStep): GherkinStep {
  return indexOf(document).steps.get(step.astNodeIds[0] as string) as GherkinStep;
}

export function hasTag(pickle: Pickle, name: string): boolean {
  return pickle.tags.some((tag) => tag.name === name);
}

export function placeOf(document: GherkinDocument, pickle: Pickle): Place {
  return indexOf(document).places.get(pickle.astNodeIds.at(-1) as string) as Place;
}

export function dialectOf(language = "en"): Dialect {
  const { dialects } = require("@cucumber/gherkin") as typeof import("@cucumber/gherkin");
  return (dialects[language] ?? dialects.en) as Dialect;
}

/** The language whose keyword for a feature the text has. For where Cucumber's configuration is not known. */
export function likelyLanguageOf(text: string): string {
  const { dialects } = require("@cucumber/gherkin") as typeof import("@cucumber/gherkin");
  const headings = new Set(Array.from(text.matchAll(/^[\s#]*([^:\n@|"]+):/gm), ([, keyword]) => keyword));
  const score = (language: string): number => {
    const { feature, scenario, scenarioOutline } = dialectOf(language);
    return [feature, [...scenario, ...scenarioOutline]].filter((words) => words.some((word) => headings.has(word)))
      .length;
  };
  return ["en", ...Object.keys(dialects)].reduce((best, language) => (score(language) > score(best) ? language : best));
}

/** The document with only this scenario, run with these values for its first row of Examples. */
export function withOneRow(
  document: GherkinDocument,
  scenario: GherkinScenario,
  values: ReadonlyMap<string, string>,
): { document: GherkinDocument; pickle: Pickle } {
  const examples = scenario.examples
    .filter(({ tableBody }) => tableBody.length > 0)
    .slice(0, 1)
    .map((table) => {
      const valueAt = (index: number): string | undefined => values.get(table.tableHeader?.cells[index]?.value ?? "");
      const tableBody = table.tableBody.slice(0, 1).map((row) => ({
        ...row,
        cells: row.cells.map((cell, index) => ({ ...cell, value: valueAt(index) ?? cell.value })),
      }));
      return { ...table, tableBody };
    });
  const only = (children: readonly FeatureChild[]): FeatureChild[] =>
    children.flatMap((child) => {
      if (child.rule) return { rule: { ...child.rule, children: only(child.rule.children) } };
      return child.scenario === scenario ? { scenario: { ...scenario, examples } } : child.scenario ? [] : child;
    });
  const copy = {
    ...document,
    feature: document.feature && { ...document.feature, children: only(document.feature.children) },
  };
  const { compile } = require("@cucumber/gherkin") as typeof import("@cucumber/gherkin");
  return { document: copy, pickle: compile(copy, copy.uri ?? "", () => "")[0] as Pickle };
}

/** It throws Gherkin's error for a text that cannot be parsed. */
export function parseGherkin(
  file: string,
  text: string,
  language: string,
): { document: GherkinDocument; pickles: Pickle[] } {
  const gherkin = require("@cucumber/gherkin") as typeof import("@cucumber/gherkin");
  let count = 0;
  const newId = (): string => String(count++);
  const Matcher = file.endsWith(".md") ? gherkin.GherkinInMarkdownTokenMatcher : gherkin.GherkinClassicTokenMatcher;
  const document = {
    ...new gherkin.Parser(new gherkin.AstBuilder(newId), new Matcher(language)).parse(text),
    uri: file,
  };
  return { document, pickles: [...gherkin.compile(document, file, newId)] };
}
