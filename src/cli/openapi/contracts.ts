import type { Contract } from "../../contract/contract";
import { parseErrorsOf } from "../check";
import { contractOfAttempt, Project, profileArguments } from "../project";

/** The project's contracts in the order of their files, whatever order Cucumber would run them in. */
export async function projectContracts(
  profile: Parameters<typeof profileArguments>[0],
  paths: string[],
): Promise<Contract[]> {
  const log = await (await Project.load(profileArguments(profile), paths)).dryRun({ order: "defined" });
  if (log.parseErrors.length > 0) throw new Error(parseErrorsOf(log).join("\n\n"));
  return log.attempts.map(contractOfAttempt);
}
