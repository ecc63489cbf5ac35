// TEMPORARY: for callers that do not yet use Workspace.
import { contractOf } from "../contract/contract";
import { vocabulary } from "../steps/vocabulary";
import type { Attempt } from "../tools/report/run-log";
import { Workspace } from "../tools/workspace/workspace";

export { withoutLines } from "../project/features";
export { profileArguments } from "../tools/workspace/configuration";
export type Project = Workspace;
export const Project = { load: Workspace.open };
export const configurationFor = async (args: string[], paths: string[]) =>
  (await Workspace.open(args, paths)).configuration;
export const contractOfAttempt = ({ document, pickle }: Attempt) => contractOf(document, pickle, vocabulary());
