import { Given, Then } from "@cucumber/cucumber";
import { cellValue } from "../support/cells";
import { existingValue } from "../support/checks/body";
import { headerAsValue } from "../support/checks/headers";
import type { FeatureStep } from "../support/feature-step";
import { check, OWN_DEADLINE, step } from "../support/step";
import type { Source } from "../template/source";

Given(
  "the variable {string} is {}",
  step((scenario, name: Source, value: Source) => {
    scenario.variables.set(scenario.text(name), scenario.value(value, "a variable"));
  }),
);

Given(
  "the variables are:",
  step((scenario, block: FeatureStep) => {
    for (const [name, cell] of block.pairs()) scenario.variables.set(scenario.text(name), cellValue(scenario, cell));
  }),
);

Given(
  "the secret {string} is {string}",
  step((scenario, name: Source, value: Source) =>
    scenario.variables.setSecret(scenario.text(name), scenario.text(value)),
  ),
);

Given(
  "the shape {string} is:",
  step((scenario, name: Source, block: FeatureStep) =>
    scenario.definitions.addShape(scenario.text(name), block.docString()),
  ),
);

Then(
  "I save {string} as {string}",
  OWN_DEADLINE,
  check((scenario, path: Source, name: Source) => {
    scenario.variables.set(scenario.text(name), existingValue(scenario, path), scenario.conversation.response());
  }),
);

Then(
  "I save {string} as the secret {string}",
  OWN_DEADLINE,
  check((scenario, path: Source, name: Source) => {
    scenario.variables.setSecret(scenario.text(name), existingValue(scenario, path), scenario.conversation.response());
  }),
);

Then(
  "I save the response header {string} as {string}",
  OWN_DEADLINE,
  check((scenario, header: Source, name: Source) => {
    scenario.variables.set(
      scenario.text(name),
      headerAsValue(scenario, scenario.text(header)),
      scenario.conversation.response(),
    );
  }),
);

Then(
  "I save the response as {string}",
  OWN_DEADLINE,
  check((scenario, name: Source) =>
    scenario.variables.saveResponse(scenario.text(name), scenario.conversation.response()),
  ),
);
