import { defineParameterType, Given } from "@cucumber/cucumber";
import { actionOf, type ParameterType, type Wording } from "../contract/vocabulary";
import { runStep } from "../runtime/scenario/carry-out";
import "../support/hooks";
import { supportProject } from "../support/project";
import { scenarioOf } from "../support/state";

/** Gives wordings to Cucumber. Those that wait have a deadline of their own, so Cucumber's is off. */
export function register(wordings: Wording[], types: ParameterType[] = []): void {
  supportProject.vocabulary.wordings.push(...wordings);
  supportProject.vocabulary.parameterTypes.push(...types);
  for (const type of types) defineParameterType({ ...type, useForSnippets: false, transformer: (text) => text });
  for (const wording of wordings) {
    const inLine = wording.expression.split("{").length - 1;
    const length = inLine + Number(wording.expression.endsWith(":"));
    function run(this: object, ...given: unknown[]): unknown {
      return runStep(scenarioOf(this), (step) => {
        // Cucumber adds a callback after the arguments. If that fills the last place, the block is missing.
        if (given.length === length) step.lacks("a doc string or a table");
        return actionOf(wording, step, given.slice(0, inLine));
      });
    }
    // Cucumber compares a function's length with the number of arguments in the step.
    Given(wording.expression, { timeout: -1 }, Object.defineProperty(run, "length", { value: length }));
  }
}
