import { test } from "node:test";
import { expect } from "chai";
import { contractsIn } from "../../dist/contract/contract.js";
import { allSteps } from "../../dist/steps/vocabulary.js";
import { gherkin as g } from "../helpers/project.mjs";

const FEATURE = g`
  Feature: Notes
    Background:
      Given I use the bearer token "@{token}"

    @slow
    Scenario Outline: Read note <id>
      Given the query parameters are:
        | full | yes |
      When I GET "/notes/<id>"
      Then the response should match:
        """
        { id: <id> }
        """
      When I DELETE "/notes/<id>"
      And the janitor has been
      Then the response status should be 204
      And the response should match:

      Examples:
        | id |
        | 7  |
        | 8  |`;

const contracts = contractsIn("notes.feature", FEATURE, allSteps);

test("each row of an outline is a contract, with its background", () => {
  expect(contracts.map(({ name, line, tags }) => [name, line, tags])).to.eql([
    ["Read note 7", 21, ["@slow"]],
    ["Read note 8", 22, ["@slow"]],
  ]);
  expect(contracts[1].steps[0]).to.include({ file: "notes.feature", line: 3, column: 5 });
  expect(contracts[1].steps[3].action.template).to.include({ text: "{ id: 8 }", line: 12, indent: 6 });
});

test("a step of ours that cannot be read says why, and a project's own does not", () => {
  const { steps } = contracts[0];
  expect(steps.at(-1).mistake.message).to.include("needs a doc string");
  expect(steps.at(-3).mistake).to.equal(undefined);
});
