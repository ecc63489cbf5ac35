import type { Vocabulary } from "../contract/vocabulary";
import { normalizeBaseUrl } from "../http/url";
import { ContentHandlers } from "./definitions/content-handlers";
import { loadPlugins } from "./definitions/plugins";
import { emptySupportCode, type SupportCode } from "./definitions/support-code";
import { ProjectDefinitions, ScenarioDefinitions } from "./definitions/templates";
import { ProjectFiles } from "./files";
import type { Plugin } from "./settings/plugin";
import { validate } from "./settings/rules";
import { overlay, type ResolvedSettings, resolveSettings, type Settings } from "./settings/settings";
import type { OpenApiSettings } from "./settings/settings.js";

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

  get vocabulary(): Vocabulary {
    return this.code.vocabulary;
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

  /** The shapes, wildcards and files for one scenario of a feature. */
  definitionsFor(featureFile: string): ScenarioDefinitions {
    return new ScenarioDefinitions(this, () => featureFile);
  }

  /** The path of a file that the file `holder` names. It cannot lead out of `filesRoot`. */
  locateFile(name: string, holder: string): string {
    return this.files.locate(name, holder, this.settings.filesRoot);
  }

  private invalidate(): void {
    this.resolved = undefined;
    this.cache.clear();
  }
}

function baseUrlOf({ settings: { baseUrl, socketPath, app } }: Project): string | undefined {
  if (baseUrl) return normalizeBaseUrl(baseUrl);
  return socketPath && !app ? "http://localhost" : undefined;
}

const pluginsOf = ({ settings, files }: Project): Plugin[] => loadPlugins(settings, files.root);
const definitionsOf = (project: Project): ProjectDefinitions => new ProjectDefinitions(project);
const contentHandlersOf = ({ plugins, settings }: Project): ContentHandlers =>
  new ContentHandlers(plugins, settings.maxDepth);
