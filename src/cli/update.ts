import { loadConfiguration } from "@cucumber/cucumber/api";
import type { RunLog } from "../tools/report/run-log";
import { readFlags } from "../tools/update/arguments";
import { decide, type FileUpdate, usageIn } from "../tools/update/decide";
import { printOutcome } from "../tools/update/print";
import { discretionFor, propose } from "../tools/update/propose";
import { sample } from "../tools/update/sampling";
import { proposeShapes } from "../tools/update/shapes";
import { writeUpdate } from "../tools/update/write";
import { parseErrorsOf } from "./check";
import { FINDINGS, FINE } from "./command";
import { Project, withoutLines } from "./project";

const EVERY_FEATURE = "features/**/*.{feature,feature.md}";

export async function update(args: string[]): Promise<number> {
  const flags = readFlags(args);
  const project = await Project.load(flags.rest);
  const { sources, runtime } = project.configuration;
  // What is shared can be told only from all the features, and not from those that were picked.
  const paths = [EVERY_FEATURE, ...sources.paths.map(withoutLines)];
  const whole = await project.dryRun({ paths, names: [], tagExpression: "", shard: undefined });
  if (whole.parseErrors.length > 0) {
    console.log(`${parseErrorsOf(whole).join("\n")}\n\nNothing was updated, because a feature cannot be read.`);
    return FINDINGS;
  }
  // Cucumber adds the paths that are named to the configured ones.
  const named = (await loadConfiguration({ file: false, provided: flags.rest })).runConfiguration.sources.paths;
  if (named.length > 0) sources.paths = named;

  const usage = usageIn(whole);
  const { logs, sightings } = await sample(project, flags.samples);
  const [log] = logs as [RunLog];
  const proposals = propose(sightings, flags);
  const shapes = flags.shapes ? proposeShapes(proposals, log, usage, discretionFor(sightings)) : [];
  const { updates, left } = decide(proposals, log, usage);

  const isDryRun = runtime.dryRun;
  const write = (fileUpdate: FileUpdate): boolean => {
    const refusal = writeUpdate(fileUpdate, isDryRun);
    if (refusal) left.push({ place: fileUpdate.file, reason: refusal });
    return !refusal;
  };
  const created = shapes.filter(write);
  // No feature may name a shape that is not there.
  const applied = created.length < shapes.length ? created : [...created, ...updates.filter(write)];
  const suggestsSamples = flags.samples === 1;
  const hasFindings = printOutcome({ applied, left, logs, suggestsSamples, isDryRun });
  return hasFindings || (isDryRun && applied.length > 0) ? FINDINGS : FINE;
}
