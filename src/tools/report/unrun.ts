import { planOf } from "../../plan/planner";
import { endpointOf } from "../../plan/route";
import type { StepLogEntry } from "../../runtime/exchanges/step-log";
import { recordScenario } from "../../runtime/scenario/record";
import { count } from "../../text/words";
import { lintSteps } from "../check/step-lint";
import type { Book } from "./book";
import { compileBook } from "./book";
import { writtenSecretsOf } from "./masks";
import type { RunLog } from "./run-log";

/** The book of features that have not been run. `log` is that of a dry run. */
export function bookOfFeatures(log: RunLog, title: string | undefined): Book {
  const { project } = log;
  const [mistakes, recordedShapes] = [new Set<string>(), new WeakSet<object>()];
  for (const attempt of log.attempts) {
    const { contract } = attempt;
    const plan = planOf(contract, project);
    for (const { span } of lintSteps(plan, project)) mistakes.add(`${span.file}:${span.start.line}`);
    const entries = new Map<number, StepLogEntry>();
    for (const { step, route, otherHost } of plan.exchanges) {
      const index = plan.steps.indexOf(step);
      if (route && index >= 0) entries.set(index, { sent: { endpoint: endpointOf(route), origin: otherHost } });
    }
    const definitions = plan.steps[0]?.resolver.definitions ?? project.definitionsFor(contract.file);
    const record = recordScenario({
      project,
      ...contract,
      definitions,
      secrets: writtenSecretsOf(contract, project),
      entries,
      recordedShapes,
    });
    attempt.attached = { body: JSON.stringify(record) };
  }
  const book = compileBook([log], { title, isRun: false });
  if (mistakes.size > 0)
    book.doubts.push(
      `${count(mistakes.size, "step")} could not be read. For the reasons: npx cucumber-contracts check`,
    );
  return book;
}
