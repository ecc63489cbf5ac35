import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { RunLog } from "../../report/run-log";
import { PROPOSALS_PARAMETER, type Proposal } from "../../support/updating/proposals";
import { parseErrorsOf } from "../check";
import { FINDINGS, FINE } from "../command";
import { Project, withoutLines } from "../project";
import { decide, usageIn } from "./decide";
import { printOutcome } from "./print";
import { writeUpdate } from "./write";

const DRY_RUN = ["--dry-run", "-d"];
const EVERY_FEATURE = "features/**/*.{feature,feature.md}";

export async function update(args: string[]): Promise<number> {
  const isDryRun = args.some((word) => DRY_RUN.includes(word));
  const project = await Project.load(args.filter((word) => !DRY_RUN.includes(word)));
  // What is shared can be told only from all the features, and not from those that were picked.
  const paths = [EVERY_FEATURE, ...project.configuration.sources.paths.map(withoutLines)];
  const whole = await project.dryRun({ paths, names: [], tagExpression: "", shard: undefined });
  if (whole.parseErrors.length > 0) {
    console.log(`${parseErrorsOf(whole).join("\n")}\n\nNothing was updated, because a feature cannot be read.`);
    return FINDINGS;
  }
  const usage = usageIn(whole);
  const { log, proposals } = await collectProposals(project);
  if (log.attempts.length === 0) throw new Error("No scenario fits those arguments.");

  const { updates, left } = decide(proposals, log, usage);
  const applied = updates.filter((fileUpdate) => {
    const refusal = writeUpdate(fileUpdate, isDryRun);
    if (refusal) left.push({ place: fileUpdate.file, reason: refusal });
    return !refusal;
  });
  const hasFindings = printOutcome({ applied, left, log, isDryRun });
  return hasFindings || (isDryRun && applied.length > 0) ? FINDINGS : FINE;
}

async function collectProposals(project: Project): Promise<{ log: RunLog; proposals: Proposal[] }> {
  const folder = mkdtempSync(join(tmpdir(), "cucumber-contracts-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  process.on("SIGINT", () => process.exit(130));
  const worldParameters = { ...project.configuration.runtime.worldParameters, [PROPOSALS_PARAMETER]: folder };
  const log = await project.run({ worldParameters, dryRun: false, failFast: false, retry: 0, retryTagFilter: "" });
  const proposals = readdirSync(folder).flatMap((name): Proposal[] =>
    JSON.parse(readFileSync(join(folder, name), "utf8")),
  );
  const order = new Map(Array.from(log.pickles.keys(), (id, index) => [id, index]));
  return {
    log,
    proposals: proposals.sort((left, right) => (order.get(left.pickleId) ?? 0) - (order.get(right.pickleId) ?? 0)),
  };
}
