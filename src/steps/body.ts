import { Then } from "@cucumber/cucumber";
import {
  checkAbsence,
  checkEmpty,
  checkItemCount,
  checkSame,
  envelopeQuery,
  existingValue,
  matchBody,
  matchContract,
  matchFile,
} from "../support/checks/body";
import type { FeatureStep } from "../support/feature-step";
import { quotedList } from "../support/quoted";
import { check, OWN_DEADLINE } from "../support/step";
import type { Source } from "../template/source";

Then(
  "the response should match:",
  OWN_DEADLINE,
  check((scenario, block: FeatureStep) => matchContract(scenario, block.docString())),
);

Then("the response should match the file {string}", OWN_DEADLINE, check(matchFile));

Then(
  "the response should include:",
  OWN_DEADLINE,
  check((scenario, block: FeatureStep) => matchContract(scenario, block.docString(), { partial: true })),
);

Then(
  "the response should have the following {word}:",
  OWN_DEADLINE,
  check((scenario, name: Source, block: FeatureStep) =>
    matchContract(scenario, block.docString(), { at: envelopeQuery(name.text) }),
  ),
);

Then(
  "the response at {string} should match:",
  OWN_DEADLINE,
  check((scenario, at: Source, block: FeatureStep) => matchContract(scenario, block.docString(), { at })),
);

Then(
  "the response at {string} should include:",
  OWN_DEADLINE,
  check((scenario, at: Source, block: FeatureStep) =>
    matchContract(scenario, block.docString(), { at, partial: true }),
  ),
);

Then(
  "the response at {string} should be {}",
  OWN_DEADLINE,
  check((scenario, at: Source, template: Source) => matchBody(scenario, template, { at })),
);

Then("the response at {string} should exist", OWN_DEADLINE, check(existingValue));

Then("the response at {string} should not exist", OWN_DEADLINE, check(checkAbsence));

Then("the response at {string} should have {int} item(s)", OWN_DEADLINE, check(checkItemCount));

Then(
  "the response should be the same as {string}",
  OWN_DEADLINE,
  check((scenario, saved: Source) => checkSame(scenario, saved, [])),
);

Then(
  "the response should be the same as {string} ignoring {}",
  OWN_DEADLINE,
  check((scenario, saved: Source, paths: Source) => checkSame(scenario, saved, quotedList(paths))),
);

Then("the response should be empty", OWN_DEADLINE, check(checkEmpty));
