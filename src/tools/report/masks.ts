import { type Contract, contractOf } from "../../contract/contract";
import { settings } from "../../project/settings/global";
import { Secrets } from "../../secrets/secrets";
import { learnWrittenSecrets } from "../../secrets/written-secrets";
import { vocabulary } from "../../steps/vocabulary";
import type { Attempt } from "./run-log";

/** What can be known to be secret without running anything. */
export function writtenSecretsOf({ steps }: Contract): Secrets {
  const secrets = new Secrets(["password", ...settings().redact]);
  learnWrittenSecrets(steps, secrets);
  return secrets;
}

/** For what no record has masked. The attach setting, or a cut-off file, can leave a scenario without one. */
export function masksOf({ document, pickle }: Attempt): Secrets {
  return writtenSecretsOf(contractOf(document, pickle, vocabulary()));
}
