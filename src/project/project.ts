import type { Vocabulary } from "../contract/vocabulary";
import { normalizeBaseUrl } from "../http/url";
import { getOrAdd } from "../text/group-by";
import { StepError } from "../text/step-error";
import { didYouMean } from "../text/suggest";
import { ContentHandlers } from "./definitions/content-handlers";
import { loadPlugins } from "./definitions/plugins";
import { DefinedScenarios } from "./definitions/scenarios";
import type { Session } from "./definitions/session";
import { emptySupportCode, type SupportCode } from "./definitions/support-code";
import { ProjectDefinitions, ScenarioDefinitions } from "./definitions/templates";
import { ProjectFiles } from "./files";
import type { Plugin } from "./settings/plugin";
import { validate } from "./settings/rules";
import type { OpenApiSettings } from "./settings/settings";
import { overlay, type ResolvedSettings, resolveSettings, type Settings } from "./settings/settings";

export interface ProjectOptions {
  /** The working directory by default. */
  files?: ProjectFiles;
  /** What is left out is empty. */
  code?: Partial<SupportCode>;
  settings?: Settings;
}

/** A user's settings, support code and files. A run and every tool are given one. */
export class Project {
  readonly files: ProjectFiles;
  readonly code: SupportCode;
  private configured: Settings;
  private worldParameters: unknown;
  private resolved: ResolvedSettings | undefined;
  private readonly scenariosByFolders = new Map<string, DefinedScenarios>();
  private readonly cache = new Map<unknown, unknown>();

  constructor({ files = new ProjectFiles(), code, settings = {} }: ProjectOptions = {}) {
    this.files = files;
    this.code = { ...emptySupportCode(), ...code };
    this.configured = overlay({}, validate(settings, "configure"));
  }

  /** Another project that is like this one but for `changes`, and that reads all its files anew. */
  with({ files = this.files, code, settings = {} }: ProjectOptions = {}): Project {
    const copy = new Project({
      files,
      code: { ...this.code, ...code },
      settings: overlay(this.configured, settings),
    });
    copy.worldParameters = this.worldParameters;
    return copy;
  }

  configure(settings: Settings): void {
    this.configured = overlay(this.configured, validate(settings, "configure"));
    this.invalidate();
  }

  useWorldParameters(parameters: { contracts?: unknown } | undefined): void {
    this.worldParameters = parameters?.contracts;
    this.invalidate();
  }

  get settings(): ResolvedSettings {
    this.resolved ??= resolveSettings(this.configured, this.worldParameters);
    return this.resolved;
  }

  /** The result of `compute`, kept until the settings change. The function is the key, so it must not be made anew. */
  cached<Result>(compute: (project: Project) => Result): Result {
    if (!this.cache.has(compute)) this.cache.set(compute, compute(this));
    return this.cache.get(compute) as Result;
  }

  /** The steps that support code has loaded, and those of the defined scenarios. */
  get vocabulary(): Vocabulary {
    return this.cached(vocabularyOf);
  }

  /** Cucumber learns their steps while it loads support code, so only `configure` can name their folder. */
  get definedScenarios(): DefinedScenarios {
    const { definitions } = this.configured;
    if (definitions !== undefined && !this.files.isFolder(definitions))
      throw new StepError(`The definitions setting names ${definitions}, which is not a folder.`);
    const folders = ["features", ...(definitions === undefined ? [] : [definitions])];
    return getOrAdd(this.scenariosByFolders, folders.join("\0"), () => new DefinedScenarios(this.files, folders));
  }

  /** The `baseUrl` setting, without a final slash. */
  get baseUrl(): string | undefined {
    return this.cached(baseUrlOf);
  }

  /** The `openapi` setting in its long form. */
  get openapi(): OpenApiSettings | undefined {
    const { openapi } = this.settings;
    return typeof openapi === "string" ? { file: openapi } : openapi;
  }

  get plugins(): Plugin[] {
    return this.cached(pluginsOf);
  }

  get contentHandlers(): ContentHandlers {
    return this.cached(contentHandlersOf);
  }

  get definitions(): ProjectDefinitions {
    return this.cached(definitionsOf);
  }

  /** It throws if there is none, with advice that knows the tagged scenarios too. */
  sessionInCode(name: string): Session {
    const tagged = this.code.sessions.find(name) ? undefined : didYouMean(name, this.definedScenarios.sessions.keys());
    if (tagged) throw new StepError(`There is no session "${name}". ${tagged}`);
    return this.code.sessions.get(name, `Tag a scenario that signs in with @session:${name}, or use defineSession.`);
  }

  /** The shapes, wildcards and files for one scenario of a feature. */
  definitionsFor(featureFile: string): ScenarioDefinitions {
    return new ScenarioDefinitions(this, () => featureFile);
  }

  /** The path of a file that the file `holder` names. It cannot lead out of `filesRoot`. */
  locateFile(name: string, holder: string): string {
    return this.files.locate(name, holder, this.settings.filesRoot);
  }

  /** Forgets all that was worked out from the settings, the environment and the loaded steps. */
  invalidate(): void {
    this.resolved = undefined;
    this.cache.clear();
  }
}

function baseUrlOf({ settings: { baseUrl, socketPath, app } }: Project): string | undefined {
  if (baseUrl) return normalizeBaseUrl(baseUrl);
  return socketPath && !app ? "http://localhost" : undefined;
}

const vocabularyOf = ({ code, definedScenarios }: Project): Vocabulary =>
  code.vocabulary.withDefinitions(definedScenarios.steps);
const pluginsOf = ({ settings, files }: Project): Plugin[] => loadPlugins(settings, files);
const definitionsOf = (project: Project): ProjectDefinitions => new ProjectDefinitions(project);
const contentHandlersOf = ({ plugins, settings }: Project): ContentHandlers =>
  new ContentHandlers(plugins, settings.maxDepth);
