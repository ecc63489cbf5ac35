import { defineParameterType, Given } from "@cucumber/cucumber";
import type { Vocabulary } from "../contract/vocabulary";
import { actionOf, type ParameterType, type Wording } from "../contract/vocabulary";
import { loading } from "../support/project";
import { runStep } from "../support/run-step";
import "../support/hooks";
import { supportProject } from "../support/project";
import { scenarioOf } from "../support/state";

const { vocabulary } = supportProject.code;

export function register(wordings: Wording[], types: ParameterType[] = []): void {
  vocabulary.wordings.push(...wordings);
  for (const type of types.filter((each) => !vocabulary.parameterTypes.includes(each))) {
    vocabulary.parameterTypes.push(type);
    defineParameterType({ ...type, useForSnippets: false, transformer: (text) => text });
  }
  giveToCucumber(wordings);
}

/** Adds the steps of the defined scenarios, now and whenever `configure` names another folder of them. */
export function registerDefinitions(wordingsFor: Vocabulary["wordingsFor"]): void {
  vocabulary.wordingsFor = wordingsFor;
  supportProject.invalidate();
  loading.addDefinitions = () =>
    giveToCucumber(supportProject.vocabulary.wordings.filter(({ expression }) => !loading.expressions.has(expression)));
  loading.addDefinitions();
}

/** Steps that wait have a deadline of their own, so Cucumber's is off. */
function giveToCucumber(wordings: Wording[]): void {
  for (const wording of wordings) {
    loading.expressions.add(wording.expression);
    const inLine = wording.expression.replace(/\\./g, "").split("{").length - 1;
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
