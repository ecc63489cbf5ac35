import { existsSync, statSync } from "node:fs";
import {
  type IRunConfiguration,
  type ISupportCodeLibrary,
  loadConfiguration,
  loadSupport,
  runCucumber,
} from "@cucumber/cucumber/api";
import type { Contract } from "../contract/contract";
import { contractOf } from "../contract/contract";
import { useWorldParameters } from "../project/settings/settings";
import { vocabulary } from "../steps/vocabulary";
import type { Attempt } from "../tools/report/run-log";
import { RunLog } from "../tools/report/run-log";
import { MISUSE } from "./command";
import { configurationOptions, silence } from "./configuration";

/** A user's Cucumber configuration and support code, loaded once and run through Cucumber's API. */
export class Project {
  private constructor(
    readonly configuration: IRunConfiguration,
    private readonly support: ISupportCodeLibrary,
  ) {}

  /** `args` are those of `cucumber-js`. `paths` replace the configured ones, where Cucumber would add to them. */
  static async load(args: string[], paths: string[] = []): Promise<Project> {
    const configuration = await configurationFor(args, paths);
    const support = await loadSupport(configuration).catch((error: Error) => {
      throw new Error(`The support code could not be loaded.\n\n${error.stack ?? error}`);
    });
    useWorldParameters(configuration.runtime.worldParameters);
    return new Project(configuration, support);
  }

  /** Runs without printing, publishing or writing the project's own reports. */
  async run(
    runtime: Partial<IRunConfiguration["runtime"]>,
    sources: Partial<IRunConfiguration["sources"]> = {},
  ): Promise<RunLog> {
    const { configuration, support } = this;
    const log = new RunLog();
    await runCucumber(
      {
        ...configuration,
        support,
        sources: { ...configuration.sources, ...sources },
        runtime: { ...configuration.runtime, ...runtime },
        formats: { ...configuration.formats, stdout: "summary", files: {}, publish: false },
      },
      silence(),
      (envelope) => log.add(envelope),
    );
    if (log.sources.size === 0)
      throw new Error(
        existsSync("features")
          ? `No feature files were found in ${(sources.paths ?? configuration.sources.paths).join(", ") || "features"}`
          : "No feature files were found. To set up a project: npx cucumber-contracts init",
      );
    return log;
  }

  /** Matches steps to their definitions, and runs none. */
  dryRun(sources?: Partial<IRunConfiguration["sources"]>): Promise<RunLog> {
    return this.run({ dryRun: true, parallel: 0 }, sources);
  }
}

export async function configurationFor(args: string[], paths: string[]): Promise<IRunConfiguration> {
  const absent = paths.find((path) => !/[*?{[]/.test(path) && !existsSync(withoutLines(path)));
  if (absent) throw new Error(`There is no file or folder ${absent}`);
  const configuration = await configurationFrom(args);
  if (paths.length > 0) configuration.sources.paths = paths.map(withMarkdown);
  return configuration;
}

export function contractOfAttempt({ document, pickle }: Attempt): Contract {
  return contractOf(document, pickle, vocabulary());
}

/** Given a folder, Cucumber would pass over the features in it that are written in Markdown. */
function withMarkdown(path: string): string {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? `${path.replace(/[\\/]+$/, "")}/**/*.{feature,feature.md}` : path;
}

export function withoutLines(path: string): string {
  return path.replace(/(?::\d+)+$/, "");
}

async function configurationFrom(args: string[]): Promise<IRunConfiguration> {
  const options = configurationOptions(args);
  // Cucumber's parser ends the process by itself on an unknown option, with the code that means findings here.
  const blameArguments = (): void => {
    process.exitCode = MISUSE;
  };
  process.on("exit", blameArguments);
  try {
    return (await loadConfiguration(options)).runConfiguration;
  } finally {
    process.off("exit", blameArguments);
  }
}

export const PROFILE_OPTIONS = {
  profile: { type: "string", short: "p", multiple: true },
  config: { type: "string", short: "c" },
} as const;

export function profileArguments({ profile = [], config }: { profile?: string[]; config?: string }): string[] {
  return [...profile.flatMap((name) => ["--profile", name]), ...(config ? ["--config", config] : [])];
}
