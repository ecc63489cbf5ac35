import { isFailedCheck } from "./failure";
import { hasTag } from "./gherkin";
import "./hooks";
import { present } from "./present";
import { type Scenario, scenarioOf } from "./scenario";

/** For steps that wait. They have a deadline of their own, so Cucumber's must not fire first. */
export const OWN_DEADLINE = { timeout: -1 };

type Body<Args extends unknown[]> = (scenario: Scenario, ...args: Args) => void | Promise<void>;
type StepFunction = (this: object, ...args: unknown[]) => unknown;

/**
 * Makes a step's function. `body` gets each text argument as a `Source` that knows its place in the
 * feature, each number as it is, and the `FeatureStep` itself in place of a doc string or table.
 */
export function step<Args extends unknown[]>(body: Body<Args>): StepFunction {
  return wrap(body, body.length - 1);
}

/** The same for a step that checks the latest response, and that polling repeats. */
export function check<Args extends unknown[]>(body: (scenario: Scenario, ...args: Args) => void): StepFunction {
  return wrap<Args>((scenario, ...args) => scenario.check(() => void body(scenario, ...args)), body.length - 1);
}

function wrap<Args extends unknown[]>(body: Body<Args>, arity: number): StepFunction {
  const run: StepFunction = function (...given) {
    const scenario = scenarioOf(this);
    const onError = (error: unknown): "skipped" => {
      if (!(isFailedCheck(error) && scenario.pickle && hasTag(scenario.pickle, "@xfail")))
        throw present(scenario, error);
      return "skipped";
    };
    try {
      const { step: current } = scenario;
      current.refuseMisreading();
      // Cucumber adds a callback after the arguments. If that fills the last place, the block is missing.
      if (given.length === arity) current.lacks("a doc string or a table");
      const block = current.pickleStep.argument ? arity - 1 : -1;
      const args = given
        .slice(0, arity)
        .map((arg, index) => (index === block ? current : typeof arg === "string" ? current.inline(arg) : arg));
      return (body(scenario, ...(args as Args)) as Promise<void> | undefined)?.catch(onError);
    } catch (error) {
      return onError(error);
    }
  };
  // Cucumber compares a function's length with the number of arguments in the step.
  return Object.defineProperty(run, "length", { value: arity });
}
