import { loadConfiguration } from "@cucumber/cucumber/api";
import { lintText } from "../contract/lint/problem";
import { withoutLines } from "../project/features";
import type { RunLog } from "../tools/report/run-log";
import { decide, usageIn } from "../tools/update/decide";
import { growShapes, withUpdates } from "../tools/update/grow-shapes";
import { printOutcome } from "../tools/update/print";
import { propose, redactionPolicyFor } from "../tools/update/propose";
import { sample } from "../tools/update/sampling";
import { proposeShapes } from "../tools/update/shapes";
import { writeUpdates } from "../tools/update/write";
import { Workspace } from "../tools/workspace/workspace";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";

const MAX_SAMPLES = 100;
const EVERY_FEATURE = "features/**/*.{feature,feature.md}";

const HELP = {
  summary: "Runs the features, fills empty templates with the responses, and rewrites failing ones to match.",
  operands: "[CUCUMBER'S ARGUMENTS…]",
  options: {
    samples: {
      type: "string",
      value: "N",
      default: "1",
      help: "Runs the scenarios N times, and puts a wildcard where the values differ",
    },
    loosen: {
      type: "boolean",
      default: false,
      help: "Lets a changed value match both the old and the new one. It changes no type or field",
    },
    shapes: {
      type: "boolean",
      default: false,
      help: "Moves repeated objects to the shapes folder, and uses the shapes that fit",
    },
  },
  forwarded: {
    "dry-run": { type: "boolean", short: "d", help: "Sends the requests and prints the changes, but writes nothing" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, cucumberArgs) => {
  const flags = { ...values, samples: Number(values.samples) };
  if (!Number.isInteger(flags.samples) || flags.samples < 1 || flags.samples > MAX_SAMPLES)
    throw new Error(`--samples needs a whole number from 1 to ${MAX_SAMPLES}, as in: --samples 3`);
  const workspace = await Workspace.open(cucumberArgs);
  const { project, configuration } = workspace;
  const { sources, runtime } = configuration;
  // What is shared can be told only from all the features, and not from those that were picked.
  const paths = [EVERY_FEATURE, ...sources.paths.map(withoutLines)];
  const features = await workspace.features({ paths, names: [], tagExpression: "", shard: undefined });
  const problems = features.flatMap(({ file, problems }) => problems.map((problem) => lintText(file, problem)));
  if (problems.length > 0) {
    console.log(`${problems.join("\n")}\n\nNothing was updated, because a feature cannot be read.`);
    return FINDINGS;
  }

  // Cucumber adds the paths that are named to the configured ones.
  const named = (await loadConfiguration({ file: false, provided: cucumberArgs })).runConfiguration.sources.paths;
  if (named.length > 0) sources.paths = named;
  const usage = usageIn(features, project);
  const { logs, observations, stale } = await sample(workspace, flags.samples);
  const [log] = logs as [RunLog];
  const grown = flags.shapes ? growShapes(observations, usage, project) : [];
  const proposals = propose(observations, flags, withUpdates(project, grown));
  const shapes = flags.shapes
    ? proposeShapes(proposals, log, usage, redactionPolicyFor(observations), withUpdates(project, grown))
    : [];
  const { updates, left } = decide(proposals, log, usage);
  left.push(...stale);
  const isDryRun = runtime.dryRun;
  const { applied, skipped } = writeUpdates([...grown, ...shapes, ...updates], isDryRun);
  left.push(...skipped);
  const suggestsSamples = flags.samples === 1;
  const hasFindings = printOutcome({ applied, left, logs, suggestsSamples, isDryRun });
  return hasFindings || (isDryRun && applied.length > 0) ? FINDINGS : FINE;
});
