import type { ActionOf } from "../../contract/action";
import type { Json } from "../../json/value";
import type { DefinitionCall } from "../../project/calls";
import { callsOf, refuseOwnStep, sessionCallOf, soleVariableIn } from "../../project/calls";
import { lookUp } from "../../template/bind/variables";
import type { Source } from "../../template/syntax/source";
import { StepError } from "../../text/step-error";
import { count, indent, messageOf } from "../../text/words";
import { fail, isFailedCheck } from "../exchanges/failure";
import type { Identity } from "../identity";
import type { Scope } from "../values/scope";
import { addToCallChain, callChainText } from "./call-chain";
import { startFixtures } from "./fixtures";
import type { Scenario } from "./scenario";
import { mayWriteExisting, WRITES_EXISTING } from "./writes";

/** Thrown by a defined step that must not run, to skip its caller. */
export class SkipScenario extends Error {}

const MOST_ROWS_SHOWN = 20;

/** Runs a defined step: once, or for each row of a file. */
export async function runCalls(caller: Scenario, action: ActionOf<"call">): Promise<void> {
  const calls = callsOf(action, caller.runtime.project, caller.callers, (source) => caller.scope.text(source));
  const failed: { row: string; error: unknown }[] = [];
  for (const call of calls) {
    try {
      caller.http.takeLatest((await runCall(caller, call, true)).http);
    } catch (error) {
      if (call.row === undefined || error instanceof SkipScenario) throw error;
      failed.push({ row: call.row, error });
    }
  }
  if (failed.length === 0) return;
  const shown = failed
    .slice(0, MOST_ROWS_SHOWN)
    .map(({ row, error }) => `${row}\n${indent(messageOf(error) + callChainText(error))}`);
  const others = failed.slice(MOST_ROWS_SHOWN).map(({ row }) => row);
  const heading = `${failed.length} of ${count(calls.length, "row")} failed.`;
  const message = [heading, ...shown, ...(others.length > 0 ? [`These failed too: ${others.join(", ")}`] : [])].join(
    "\n\n",
  );
  throw failed.every(({ error }) => isFailedCheck(error)) ? fail(message) : new StepError(message);
}

/** Signs in by the scenario that is tagged as this session. Undefined if there is none. */
export function signInByScenario(caller: Scenario, name: string): Promise<Identity> | undefined {
  const call = sessionCallOf(name, caller.runtime.project, caller.callers);
  return call && runCall(caller, call, false).then(({ http }) => http.identitySince(caller.http));
}

/** Runs all the steps of a contract that has no Cucumber around it. */
export async function runSteps(scenario: Scenario): Promise<void> {
  const { steps, log } = scenario;
  for (const [index, step] of steps.entries()) {
    scenario.beginStep(index, step);
    if (scenario.callers.length > 0) refuseOwnStep(step);
    await scenario.run(scenario, step.action);
  }
  scenario.beginStep(log.senderStep, steps[log.senderStep] ?? scenario.running);
  scenario.refuseLooseEnds();
}

async function runCall(caller: Scenario, call: DefinitionCall, keepsIdentity: boolean): Promise<Scenario> {
  const [contract, { variables }] = [call.contract(), caller.scope];
  const values = call.bindings.map(([name, given]): [string, Json] => [
    name,
    "value" in given ? given.value : argumentOf(given.text, caller.scope),
  ]);
  const callee = caller.nested({ contract, definition: call.definition, keepsIdentity });
  for (const [name, value] of values) variables.set(name, value);
  try {
    if (contract.tags.includes(WRITES_EXISTING) && !(await mayWriteExisting(callee.http))) throw new SkipScenario();
    if ((await startFixtures(callee.setUps, contract.tags)) === "skipped") throw new SkipScenario();
    await runSteps(callee);
    return callee;
  } catch (error) {
    const step = contract.steps[callee.http.hasRefused ? callee.log.senderStep : callee.log.step];
    if (step) addToCallChain(error, step);
    throw error;
  } finally {
    callee.masks();
    if (callee.scope.variables.unique) caller.state.uniques.push(callee.scope.variables.unique);
    for (const [name] of values) variables.delete(name);
  }
}

function argumentOf(text: Source, scope: Scope): Json {
  const variable = soleVariableIn(text);
  return variable ? lookUp(variable, text, scope.variables) : scope.text(text);
}
