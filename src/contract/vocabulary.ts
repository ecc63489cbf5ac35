import type { CucumberExpression } from "@cucumber/cucumber-expressions";
import type { Source } from "../template/syntax/source";
import type { Action } from "./action";
import type { FeatureStep } from "./feature-step";
import { refuseMistypedRequest } from "./lint/request";

export interface Wording {
  /** A Cucumber expression. It ends in a colon if it takes a doc string or a table. */
  expression: string;
  /** It is given each text argument as a `Source`, each number as it is, and last the step itself. */
  meaning(...args: (Source | number | FeatureStep)[]): Action;
}

export interface ParameterType {
  name: string;
  regexp: RegExp;
}

/** `values` are the arguments that the wording found in the step's line. */
export function actionOf({ meaning }: Wording, step: FeatureStep, values: unknown[]): Action {
  const action = meaning(
    ...values.map((value) => (typeof value === "string" ? step.inline(value) : Number(value))),
    step,
  );
  step.refuseMisreading(action);
  if (action.kind === "send") refuseMistypedRequest(action);
  step.keepCellsInStrings(action);
  return action;
}

/** Finds the wording of a step that is not being run. */
export class Vocabulary {
  private compiled: CucumberExpression[] = [];

  constructor(
    readonly wordings: Wording[] = [],
    readonly parameterTypes: ParameterType[] = [],
  ) {}

  find(text: string): { wording: Wording; values: unknown[] } | undefined {
    if (this.compiled.length < this.wordings.length) this.compile();
    for (const [index, expression] of this.compiled.entries()) {
      const values = expression.regexp.test(text) && expression.match(text)?.map((found) => found.getValue(null));
      if (values) return { wording: this.wordings[index] as Wording, values };
    }
    return undefined;
  }

  private compile(): void {
    const library = require("@cucumber/cucumber-expressions") as typeof import("@cucumber/cucumber-expressions");
    const types = new library.ParameterTypeRegistry();
    for (const { name, regexp } of this.parameterTypes)
      types.defineParameterType(new library.ParameterType(name, regexp, null));
    this.compiled = this.wordings.map(({ expression }) => new library.CucumberExpression(expression, types));
  }
}

/** The steps that the project's support code has loaded. */
export const loadedVocabulary = new Vocabulary();
