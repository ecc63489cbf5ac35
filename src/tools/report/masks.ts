import type { Contract } from "../../contract/contract";
import type { Project } from "../../project/project";
import { Secrets } from "../../secrets/secrets";
import { learnWrittenSecrets } from "../../secrets/written-secrets";
import type { Attempt } from "./run-log";

/** What can be known to be secret without running anything. */
export function writtenSecretsOf({ steps }: Contract, { settings }: Project): Secrets {
  const secrets = new Secrets(["password", ...settings.redact]);
  learnWrittenSecrets(steps, secrets);
  return secrets;
}

/** For what no record has masked. The attach setting, or a cut-off file, can leave a scenario without one. */
export function masksOf({ contract, project }: Attempt): Secrets {
  return writtenSecretsOf(contract, project);
}
