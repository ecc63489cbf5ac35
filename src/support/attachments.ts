import type { ITestCaseHookParameter, IWorld } from "@cucumber/cucumber";
import { RECORD_MEDIA_TYPE } from "../attachment/format";
import { requestText, responseText } from "../attachment/wire";
import { hasTag } from "../contract/gherkin";
import { recordExchange } from "../runtime/exchanges/record";
import { failureDetailsOf } from "../runtime/scenario/failure-details";
import { recordScenario } from "../runtime/scenario/record";
import type { Scenario } from "../runtime/scenario/scenario";
import { reveal } from "../text/words";

/** A user's own World may lack `attach`, and then nothing can be attached. */
export function attachRecord(
  world: Partial<IWorld>,
  scenario: Scenario,
  { pickle, result }: ITestCaseHookParameter,
  endErrors: unknown[],
): void {
  const failed = endErrors.length > 0 || result?.status === "FAILED";
  const { waivers } = scenario.state;
  if (hasTag(pickle, "@verbose")) {
    for (const exchange of scenario.log.exchanges) {
      const record = recordExchange(exchange, scenario.masks());
      const text = reveal(`${requestText(record)}\n\n${responseText(record)}`.replaceAll("\r\n", "\n"));
      // Cucumber's usual formats print attachments only for failures, and this must show either way.
      process.stderr.write(`\n${text}\n\n`);
      world.log?.(text);
    }
  }
  const { attach } = scenario.scope.project.settings;
  if (attach !== "always" && !failed && waivers.length === 0) return;
  const trouble = failed ? failureDetailsOf(scenario, result, endErrors[0]) : undefined;
  // A project's own error reaches the formatters unmasked, so its masked copy is attached whatever the setting.
  if (attach === "never" && trouble?.trace === undefined && waivers.length === 0) return;
  const record = recordScenario({
    project: scenario.scope.project,
    name: pickle.name,
    steps: scenario.steps,
    definitions: scenario.scope.definitions,
    secrets: scenario.masks(),
    entries: attach === "never" ? new Map() : scenario.log.entries,
    api: scenario.http.knownApiUrl,
    defaultApi: scenario.runtime.apiUrl,
    failure: result?.exception?.message,
    trouble,
    // A failed attempt may be retried, and its record is then dropped.
    recordedShapes: failed ? undefined : scenario.runtime.recordedShapes,
    waivers,
  });
  if (record.steps.length === 0 && !record.name && !record.waived && !failed) return;
  // As bytes, because Cucumber 13 prints a text attachment in full under each failure.
  world.attach?.(Buffer.from(JSON.stringify(record)), RECORD_MEDIA_TYPE);
}
