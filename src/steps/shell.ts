import { Given, Then, When } from "@cucumber/cucumber";
import type { FeatureStep } from "../support/feature-step";
import { shellOf } from "../support/shell/shell";
import { OWN_DEADLINE, step } from "../support/step";
import type { Source } from "../template/source";

Given(
  "the output is filtered by {word}",
  step((scenario, name: Source) => shellOf(scenario).addFilter(name.text)),
);

When(
  "I run {string}",
  OWN_DEADLINE,
  step((scenario, command: Source) => shellOf(scenario).run(command)),
);

When(
  "I run {string} in {string}",
  OWN_DEADLINE,
  step((scenario, command: Source, folder: Source) => shellOf(scenario).run(command, folder)),
);

Then(
  "the exit code should be {int}",
  step((scenario, code: number) => shellOf(scenario).checkExit(code)),
);

Then(
  "the output should match:",
  step((scenario, block: FeatureStep) => shellOf(scenario).matchText("stdout", block.docString())),
);

Then(
  "the error output should match:",
  step((scenario, block: FeatureStep) => shellOf(scenario).matchText("stderr", block.docString())),
);

Then(
  "the JSON output should match:",
  step((scenario, block: FeatureStep) => shellOf(scenario).matchJson(block.docString())),
);
