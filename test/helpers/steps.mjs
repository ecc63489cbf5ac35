import { Project } from "./project.mjs";
import { envelopesIn } from "./suite.mjs";

/** The wordings of the steps that the package defines, and the steps of `features` that each of them matches. */
export async function matchSteps(features) {
  const project = new Project({
    "features/none.feature": "Feature: None",
    ...features,
    "features/support.mjs": `import "cucumber-contracts/steps";\nimport "cucumber-contracts/steps/shell";`,
  });
  await project.cucumber(["--dry-run", "--format", "message:steps.ndjson"]);
  const envelopes = envelopesIn(project.read("steps.ndjson"));
  const all = (type) => envelopes.flatMap((envelope) => envelope[type] ?? []);
  const wordings = new Map(all("stepDefinition").map(({ id, pattern }) => [id, pattern.source]));
  const texts = new Map(all("pickle").flatMap(({ steps }) => steps.map(({ id, text }) => [id, text])));
  const matches = all("testCase")
    .flatMap(({ testSteps }) => testSteps.filter((step) => step.pickleStepId))
    .map((step) => ({
      text: texts.get(step.pickleStepId),
      wordings: step.stepDefinitionIds.map((id) => wordings.get(id)),
    }));
  return { wordings: [...wordings.values()], matches };
}

export function featureOf(texts) {
  return {
    "features/listed.feature": `Feature: Listed\nScenario: All\n${texts.map((text) => `* ${text}`).join("\n")}`,
  };
}
