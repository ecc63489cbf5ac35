import type { FeatureDraft } from "../../../contract/draft";
import type { DataNode } from "../../../openapi/reading/data-node";
import type { Description, Operation } from "../../../openapi/reading/description";
import { isDescription, readDescription, refuseUnknownTags } from "../../../openapi/reading/description";
import { TemplateWriter } from "../../../openapi/templates/writer";
import { StepError } from "../../../text/step-error";
import { count, series } from "../../../text/words";
import type { Imported, Importer, ImportOptions } from "../importer";
import type { ImportContext } from "./context";
import { Credentials } from "./credentials";
import type { SignedScenario } from "./features";
import { definitionsOf, featuresOf, otherHostOf, setUpFeature } from "./features";
import { WRITES, WRITES_EXISTING_TAG } from "./scenarios";
import { ThingNames } from "./things/names";
import { NeedsFinder } from "./things/needs";
import { Producers } from "./things/producers";
import { RequestValues } from "./values";

export const openapi: Importer = { name: "an OpenAPI description", recognises: isDescription, translate };

function translate(inputs: DataNode[], options: ImportOptions): Imported {
  const { open, nullable, tags = [], methods } = options;
  const writer = new TemplateWriter(open, nullable);
  const reportUntranslated = writer.reportUntranslated.bind(writer);
  const values = new RequestValues(reportUntranslated);
  const shared = {
    writer,
    values,
    credentials: new Credentials(reportUntranslated),
    names: new ThingNames(options, values),
    files: new Map<string, string>(),
  };
  const descriptions = inputs.map(readDescription);
  const operations = descriptions.flatMap((each) => [...each.operations, ...each.webhooks]);
  refuseUnknownTags(tags, { ...(descriptions[0] as Description), operations });
  const isChosen = (operation: Operation): boolean =>
    (tags.length === 0 || operation.tags.some((tag) => tags.includes(tag))) &&
    (methods?.includes(operation.method) ?? true);
  if (operations.length > 0 && !operations.some(isChosen))
    throw new StepError("No operation has the chosen tags and methods.");
  // The named schemas have the first choice of names.
  if (operations.every(isChosen))
    for (const [, schema] of descriptions.flatMap(({ schemas }) => schemas)) writer.shapeOf(schema);

  const [features, definitions]: [FeatureDraft[], SignedScenario[]] = [[], []];
  for (const description of descriptions) {
    const own = description.operations.filter((operation) => !otherHostOf(operation, description));
    const producers = new Producers(own, methods?.includes("POST") ?? true);
    const finder = new NeedsFinder(
      producers,
      (group, parameter) => shared.names.givenFor(group, parameter) !== undefined,
    );
    const context: ImportContext = { ...shared, finder };
    features.push(...featuresOf(description, isChosen, context, options));
    definitions.push(...definitionsOf(own, context));
  }
  shared.names.refuseUnusedParameters();
  const setUp = setUpFeature(definitions, shared.names);
  for (const [name, text] of writer.shapeTexts()) shared.files.set(`shapes/${name}.json5`, text);

  const unsaid = [...writer.untranslated].sort(
    ([left], [right]) => left.file.name.localeCompare(right.file.name) || left.position.line - right.position.line,
  );
  return {
    features: [...features, ...setUp],
    files: Array.from(shared.files, ([path, content]) => ({ path, content })),
    untranslated: unsaid.map(([{ location: place }, what]) => ({ place, what })),
    notes: notesAbout(features, shared.names),
    address: descriptions.flatMap(({ servers }) => servers).find(Boolean),
    environment: shared.credentials.names,
  };
}

function notesAbout(features: FeatureDraft[], { guessed, valuesStep }: ThingNames): string[] {
  const scenarios = features.flatMap((feature) => feature.scenarios);
  const tagged = (tag: string): number => scenarios.filter(({ tags }) => tags?.includes(tag)).length;
  const about = (tag: string, rest: string): string[] =>
    tagged(tag) > 0 ? [`${count(tagged(tag), "scenario is", "scenarios are")} tagged @${tag}${rest}`] : [];
  const variables = series(guessed, "and");
  return [
    ...about(WRITES, '. To run only the reads: npx cucumber-js --tags "not @writes"'),
    ...about(
      WRITES_EXISTING_TAG,
      ", for changing or deleting data that was there before. A run skips those, unless you set writeExisting: true",
    ),
    ...about("skip", ". The scenario gives the reason."),
    ...(guessed.length > 0
      ? [`No operation makes a value for ${variables}. Give yours in the scenario "${valuesStep}", or with --param`]
      : []),
  ];
}
