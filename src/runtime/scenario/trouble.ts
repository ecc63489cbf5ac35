import type { ITestCaseHookParameter } from "@cucumber/cucumber";
import { recordDifferences } from "../../attachment/differences";
import type { Trouble } from "../../attachment/format";
import { parseSegments } from "../../json/path";
import type { Scenario } from "./scenario";

/** `result` is a pass where the scenario fails only as it ends. */
export function troubleOf(scenario: Scenario, result: ITestCaseHookParameter["result"]): Trouble {
  const { journal, conversation } = scenario;
  const secrets = scenario.masks();
  const [message, trace] = [secrets.text(result?.exception?.message ?? ""), result?.message ?? ""];
  const entries = [...journal.entries.values()];
  const title = secrets.text(entries.findLast(({ sent }) => sent)?.sent?.title ?? "");
  const refused = conversation.latest?.statusCheck === "failed" ? conversation.latest : undefined;
  const appError = conversation.latest?.appError;
  const isAboutRequest = title !== "" && (message ? message.includes(title) : refused !== undefined);
  const trouble: Trouble = {
    trace: secrets.text(trace) === trace ? undefined : secrets.text(trace),
    request: isAboutRequest ? title : undefined,
    status: isAboutRequest ? refused?.response.status : undefined,
    thrown: appError && secrets.text(appError.message),
  };

  let rest = message;
  // The journal also has those of a poll's earlier tries, and those that a project's step has caught.
  for (const [shown, mismatch] of journal.mismatches) {
    const start = rest.indexOf(`\n\n${shown}`);
    if (start < 0) continue;
    const check = entries.findLast(({ check }) => check?.outcome.findings[0]?.difference === mismatch.differences[0]);
    const within = parseSegments(mismatch.name.slice(1));
    const found = recordDifferences({ ...mismatch, within, findings: check?.check?.outcome.findings }, secrets);
    trouble.differences = [...(trouble.differences ?? []), ...found.records];
    // The paragraph before the differences only introduces them.
    const before = rest.slice(0, start).split("\n\n").slice(0, -1);
    rest = [...before, found.rest, rest.slice(start + shown.length + 4)].filter(Boolean).join("\n\n");
    trouble.rest = rest || undefined;
  }
  return trouble;
}
