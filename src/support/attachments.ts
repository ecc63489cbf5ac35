import type { ITestCaseHookParameter, IWorld } from "@cucumber/cucumber";
import { RECORD_MEDIA_TYPE } from "../record/format";
import { requestText, responseText } from "../record/wire";
import { reveal } from "../text/words";
import { recordExchange } from "./exchange-record";
import { hasTag } from "./gherkin";
import type { Scenario } from "./scenario";
import { recordScenario } from "./scenario-record";
import { settings } from "./settings";
import { areRecordsUnread } from "./unread-records";

/** A user's own World may lack `attach`, and then nothing can be attached. */
export function attachRecord(
  world: Partial<IWorld>,
  scenario: Scenario,
  { pickle, gherkinDocument: document, result }: ITestCaseHookParameter,
  failed: boolean,
): void {
  if (hasTag(pickle, "@verbose")) {
    for (const exchange of scenario.journal.exchanges) {
      const record = recordExchange(exchange, scenario.masks());
      const text = reveal(`${requestText(record)}\n\n${responseText(record)}`.replaceAll("\r\n", "\n"));
      // Cucumber's usual formats print attachments only for failures, and this must show either way.
      process.stderr.write(`\n${text}\n\n`);
      world.log?.(text);
    }
  }
  const { attach } = settings();
  if (attach === "never") return;
  if (!failed && (attach === "failures" || areRecordsUnread(pickle.uri))) return;
  const record = recordScenario({
    pickle,
    document,
    definitions: scenario.definitions,
    secrets: scenario.masks(),
    entries: scenario.journal.entries,
    api: scenario.conversation.knownApiUrl,
    failure: result?.exception?.message,
  });
  if (record.steps.length === 0 && !record.name && !record.failure) return;
  // As bytes, because Cucumber 13 prints a text attachment in full under each failure.
  world.attach?.(Buffer.from(JSON.stringify(record)), RECORD_MEDIA_TYPE);
}
