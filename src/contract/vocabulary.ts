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
  const request = action.kind === "cleanUp" ? action.request : action;
  if (request.kind === "send") refuseMistypedRequest(request);
  step.keepCellsInStrings(action);
  return action;
}

const MOST_REMEMBERED = 2000;

/** What the wordings of a defined step are made from. `parameters` are the `"<…>"` in its name. */
export interface StepName {
  name: string;
  parameters: string[];
  isOutline: boolean;
}

/** Finds the wording of a step that is not being run. */
export class Vocabulary {
  /** Left out where the steps for defined scenarios are not loaded. */
  wordingsFor?: (definition: StepName) => Wording[];
  private compiled: CucumberExpression[] = [];
  /** Most texts recur, and Cucumber's expressions are slow to give their arguments. */
  private readonly found = new Map<string, Match>();

  constructor(
    readonly wordings: Wording[] = [],
    readonly parameterTypes: ParameterType[] = [],
    private readonly parent?: Vocabulary,
  ) {}

  /** With the parent's. */
  get all(): Wording[] {
    return [...(this.parent?.all ?? []), ...this.wordings];
  }

  /** This vocabulary, with the steps of defined scenarios. Two definitions of one name give one wording. */
  withDefinitions(definitions: StepName[]): Vocabulary {
    const wordings = definitions.flatMap((definition) => this.wordingsFor?.(definition) ?? []);
    return new Vocabulary([...new Map(wordings.map((each) => [each.expression, each])).values()], [], this);
  }

  find(text: string): Match | undefined {
    const match = this.found.get(text) ?? this.matches(text).next().value;
    if (this.found.size >= MOST_REMEMBERED) this.found.clear();
    if (match) this.found.set(text, match);
    return match;
  }

  *matches(text: string): Generator<Match, undefined> {
    if (this.parent) yield* this.parent.matches(text);
    if (this.compiled.length < this.wordings.length) this.compile();
    for (const [index, expression] of this.compiled.entries()) {
      const values = expression.regexp.test(text) && expression.match(text)?.map((found) => found.getValue(null));
      if (values) yield { wording: this.wordings[index] as Wording, values };
    }
  }

  private compile(): void {
    const library = require("@cucumber/cucumber-expressions") as typeof import("@cucumber/cucumber-expressions");
    const types = new library.ParameterTypeRegistry();
    for (const { name, regexp } of this.parameterTypes)
      types.defineParameterType(new library.ParameterType(name, regexp, null));
    this.compiled = this.wordings.map(({ expression }) => new library.CucumberExpression(expression, types));
  }
}

interface Match {
  wording: Wording;
  values: unknown[];
}
