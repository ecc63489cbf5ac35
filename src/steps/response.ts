import { Then } from "@cucumber/cucumber";
import { matchFullResponse } from "../support/checks/full-response";
import {
  checkNoHeader,
  exactText,
  failForAll,
  headerFailures,
  matchCookie,
  matchHeader,
  responseHeader,
} from "../support/checks/headers";
import { checkDuration, checkStatus } from "../support/checks/status";
import { checkContains, matchResponseText, matchResponseTextTemplate } from "../support/checks/text";
import type { FeatureStep } from "../support/feature-step";
import { check, OWN_DEADLINE } from "../support/step";
import type { Source } from "../template/source";

Then("the response status should be {}", OWN_DEADLINE, check(checkStatus));

Then("the response should arrive within {int} ms", OWN_DEADLINE, check(checkDuration));

Then(
  "the response header {string} should be {string}",
  OWN_DEADLINE,
  check((scenario, name: Source, value: Source) =>
    matchHeader(scenario, scenario.text(name), exactText(scenario, value)),
  ),
);

Then(
  "the response header {string} should match {}",
  OWN_DEADLINE,
  check((scenario, name: Source, template: Source) =>
    matchHeader(scenario, scenario.text(name), scenario.template(template)),
  ),
);

Then(
  "the response header {string} should exist",
  OWN_DEADLINE,
  check((scenario, name: Source) => responseHeader(scenario, scenario.text(name))),
);

Then(
  "the response header {string} should not exist",
  OWN_DEADLINE,
  check((scenario, name: Source) => checkNoHeader(scenario, scenario.text(name))),
);

Then(
  "the response headers should include:",
  OWN_DEADLINE,
  check((scenario, block: FeatureStep) => failForAll(scenario, headerFailures(scenario, block.pairs()))),
);

Then(
  "the response cookie {string} should be {}",
  OWN_DEADLINE,
  check((scenario, name: Source, template: Source) =>
    matchCookie(scenario, scenario.text(name), scenario.template(template)),
  ),
);

Then(
  "the response text should contain {string}",
  OWN_DEADLINE,
  check((scenario, text: Source) => checkContains(scenario, text, true)),
);

Then(
  "the response text should not contain {string}",
  OWN_DEADLINE,
  check((scenario, text: Source) => checkContains(scenario, text, false)),
);

Then("the response text should match {}", OWN_DEADLINE, check(matchResponseTextTemplate));

Then(
  "the response text should match:",
  OWN_DEADLINE,
  check((scenario, block: FeatureStep) => matchResponseText(scenario, block.docString())),
);

Then(
  "the full response should match:",
  OWN_DEADLINE,
  check((scenario, block: FeatureStep) => matchFullResponse(scenario, block.docString())),
);
