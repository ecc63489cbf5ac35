import { AfterAll } from "@cucumber/cucumber";
import { type IRunConfiguration, type ISupportCodeLibrary, loadSupport, runCucumber } from "@cucumber/cucumber/api";
import type { Contract } from "../../contract/contract";
import { lintText } from "../../contract/lint";
import type { Feature } from "../../project/feature";
import { type FeatureSelection, loadFeatures, patternFor, silentStreams, withoutLines } from "../../project/features";
import type { Project } from "../../project/project";
import { withSteps } from "../../steps/vocabulary";
import type { StepDefinition } from "../../support/lint";
import { ownStepDefinitions } from "../../support/lint";
import { supportProject } from "../../support/project";
import { RunLog } from "../report/run-log";
import { readConfiguration } from "./configuration";

/** The project in the working directory, with its Cucumber configuration. Every command starts from one. */
export class Workspace {
  private constructor(
    readonly project: Project,
    readonly configuration: IRunConfiguration,
    /** What the configuration itself selects, whatever paths the command was given. */
    readonly configuredSources: IRunConfiguration["sources"],
    private readonly support: ISupportCodeLibrary | undefined,
  ) {}

  /** `args` are those of `cucumber-js`. `paths` replace the configured ones, where Cucumber would add to them. */
  static async open(args: string[], paths: string[] = []): Promise<Workspace> {
    const absent = paths.find((path) => !/[*?{[]/.test(path) && !supportProject.files.exists(withoutLines(path)));
    if (absent) throw new Error(`There is no file or folder ${absent}`);
    const configuration = await readConfiguration(args);
    const configuredSources = { ...configuration.sources };
    if (paths.length > 0) configuration.sources.paths = paths.map((path) => patternFor(supportProject, path));
    const support = isCucumberRunning() ? undefined : await loadSupportCode(configuration);
    return new Workspace(withSteps(supportProject), configuration, configuredSources, support);
  }

  get lintContext(): { project: Project; ownSteps: StepDefinition[]; hasOurSteps: boolean } {
    return { project: this.project, ownSteps: ownStepDefinitions(), hasOurSteps: this.project === supportProject };
  }

  /** The features that the configuration selects. It throws if there are none. */
  async features(selection?: FeatureSelection, project = this.project): Promise<Feature[]> {
    const sources = { ...this.configuration.sources, ...selection };
    const features = await loadFeatures(project, sources);
    if (features.length === 0) throw this.noFeatures(sources.paths);
    return features;
  }

  /** The contracts of those features. It throws if a file cannot be read. */
  async contracts(selection?: FeatureSelection, project = this.project): Promise<Contract[]> {
    const features = await this.features(selection, project);
    const problems = features.flatMap(({ file, problems }) => problems.map((problem) => lintText(file, problem)));
    if (problems.length > 0) throw new Error(problems.join("\n\n"));
    return features.flatMap(({ contracts }) => contracts);
  }

  /** Runs without printing, publishing or writing the project's own reports. */
  async run(runtime: Partial<IRunConfiguration["runtime"]>, selection: FeatureSelection = {}): Promise<RunLog> {
    const { configuration, support = configuration.support } = this;
    const sources = { ...configuration.sources, ...selection };
    const log = new RunLog(this.project);
    await runCucumber(
      {
        ...configuration,
        support,
        sources,
        runtime: { ...configuration.runtime, ...runtime },
        formats: { ...configuration.formats, stdout: "summary", files: {}, publish: false },
      },
      // Cucumber 11 gives its workers no environment unless it is passed.
      { ...silentStreams(), env: process.env },
      (envelope) => log.add(envelope),
    );
    if (log.sources.size === 0) throw this.noFeatures(sources.paths);
    return log;
  }

  /** Matches steps to their definitions, and runs none. */
  dryRun(selection?: FeatureSelection): Promise<RunLog> {
    return this.run({ dryRun: true, parallel: 0 }, selection);
  }

  private noFeatures(paths: string[]): Error {
    return new Error(
      this.project.files.exists("features")
        ? `No feature files were found in ${paths.join(", ") || "features"}`
        : "No feature files were found. To set up a project: npx cucumber-contracts init",
    );
  }
}

async function loadSupportCode(configuration: IRunConfiguration): Promise<ISupportCodeLibrary> {
  const support = await loadSupport(configuration).catch((error: Error) => {
    throw new Error(`The support code could not be loaded.\n\n${error.stack ?? error}`);
  });
  supportProject.useWorldParameters(configuration.runtime.worldParameters);
  return support;
}

/**
 * True where a hook or a support file starts the mock. Loading the support code again would disturb that run.
 * Cucumber refuses a hook until it has begun to load support code.
 */
function isCucumberRunning(): boolean {
  try {
    AfterAll(() => {});
    return true;
  } catch {
    return false;
  }
}
