import { join, sep } from "node:path";
import type { Plan } from "../../plan/plan";
import { planOf } from "../../plan/planner";
import { mayDefine } from "../../project/definitions/scenarios";
import type { Feature } from "../../project/feature";
import { readFeature } from "../../project/feature";
import { findFeatureFiles } from "../../project/features";
import { isFeatureFile, isOutside, isTemplateFile, ProjectFiles } from "../../project/files";
import { Project } from "../../project/project";
import { allSteps } from "../../steps/vocabulary";
import { getOrAdd } from "../../text/group-by";
import { once } from "../../text/once";
import { messageOf } from "../../text/words";
import type { LintContext } from "../check/feature-lint";
import { Workspace } from "../workspace/workspace";

/** A project as an editor has it: the files on disk, with the texts that are not saved yet in their place. */
export class EditorProject {
  private readonly unsaved = new Map<string, string>();
  private readonly features = new Map<string, { feature: Feature; plans: () => Plan[] }>();
  private current: Project | undefined;

  /** `failure` says why the support code could not be loaded. The features are then read with our steps alone. */
  private constructor(
    private readonly loaded: LintContext,
    private readonly sources: { paths: string[]; defaultDialect: string },
    readonly failure?: string,
  ) {}

  /** For the working directory. `args` are those of `cucumber-js`. */
  static async open(args: string[]): Promise<EditorProject> {
    try {
      const { lintContext, configuration } = await Workspace.open(args);
      return new EditorProject(lintContext, configuration.sources);
    } catch (error) {
      const context = { project: new Project({ code: { vocabulary: allSteps } }), ownSteps: [], hasOurSteps: true };
      return new EditorProject(context, { paths: [], defaultDialect: "en" }, messageOf(error));
    }
  }

  get project(): Project {
    this.current ??= this.loaded.project.with({ files: new ProjectFiles(process.cwd(), this.unsaved) });
    return this.current;
  }

  get context(): LintContext {
    return { ...this.loaded, project: this.project };
  }

  get language(): string {
    return this.sources.defaultDialect;
  }

  /** Undefined goes back to the file on disk. True if the change can affect other files. */
  setText(file: string, text: string | undefined): boolean {
    const { files } = this.project;
    const before = files.exists(file) ? this.textOf(file) : "";
    if (text === undefined) this.unsaved.delete(files.absolute(file));
    else this.unsaved.set(files.absolute(file), text);
    this.features.delete(file);
    // The text on disk, which a closed file goes back to, may have definitions too.
    const mayHaveDefinitions = text === undefined || mayDefine(before) || mayDefine(text);
    const isShared = before !== text && (!isFeatureFile(file) || mayHaveDefinitions);
    if (isShared) this.forget();
    return isShared;
  }

  /** Reads every file anew at its next use. */
  forget(): void {
    this.current = undefined;
    this.features.clear();
  }

  textOf(file: string): string {
    return this.project.files.bytes(file).toString();
  }

  featureOf(file: string): { feature: Feature; plans: () => Plan[] } {
    return getOrAdd(this.features, file, () => {
      const feature = readFeature(this.project, file, this.language);
      return { feature, plans: once(() => feature.contracts.map((contract) => planOf(contract, this.project))) };
    });
  }

  /** A `.json` or `.json5` file is a shape if it is in the project's folder of shapes, or in one beside a feature. */
  isShape(file: string): boolean {
    const { files, definitions } = this.project;
    return (
      isTemplateFile(file) &&
      (!isOutside(files.absolute(definitions.shapesFolder), files.absolute(file)) || file.split(sep).includes("shapes"))
    );
  }

  /** A feature that sees the same shapes as this file does. */
  featureForShapes(file: string): string {
    const folders = file.split(sep);
    return isFeatureFile(file)
      ? file
      : join(...folders.slice(0, Math.max(0, folders.lastIndexOf("shapes"))), "any.feature");
  }

  allFiles(): string[] {
    const { project } = this;
    const open = Array.from(this.unsaved.keys(), (file) => project.files.relative(file)).filter(isFeatureFile);
    const defining = [...project.definedScenarios.steps, ...[...project.definedScenarios.sessions.values()].flat()].map(
      ({ file }) => file,
    );
    const features = [...new Set([...findFeatureFiles(project, this.sources.paths), ...open, ...defining])];
    return [...features, ...project.definitions.shapePathsFor(features)];
  }
}
