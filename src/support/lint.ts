import { existsSync, readFileSync } from "node:fs";
import { supportCodeLibraryBuilder } from "@cucumber/cucumber";
import type { GherkinDocument, Pickle } from "../contract/gherkin";
import { slipsIn } from "../contract/lint/index";
import type { Slip } from "../contract/lint/slip";
import { slipText } from "../contract/lint/slip";

let definitions: { matchesStepName(text: string): boolean }[] | undefined;

/** Whether the project has a step, ours or its own. Cucumber is asked only once some prose looks like a step. */
export function isDefinedStep(text: string): boolean {
  try {
    definitions ??= supportCodeLibraryBuilder.finalize().stepDefinitions;
  } catch {
    // Cucumber is not running, as when a message file is read.
    return false;
  }
  return definitions.some((definition) => definition.matchesStepName(text));
}

const slipsByFile = new Map<string, Slip[]>();

/** The first slip in a feature that spoils this scenario. */
export function slipOf({
  gherkinDocument: document,
  pickle,
}: {
  gherkinDocument: GherkinDocument;
  pickle: Pickle;
}): string | undefined {
  const { uri, astNodeIds } = pickle;
  const slips =
    slipsByFile.get(uri) ?? slipsIn(document, existsSync(uri) ? readFileSync(uri, "utf8") : "", isDefinedStep);
  slipsByFile.set(uri, slips);
  const slip = slips.find(({ spoils }) => spoils === "all" || spoils === astNodeIds[0]);
  return slip && slipText(uri, slip);
}
