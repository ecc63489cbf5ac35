import { basename, dirname, extname, join } from "node:path";
import { bindTemplate } from "../../template/bind/binder";
import type { Definitions } from "../../template/bind/library";
import type { ShapeCache } from "../../template/bind/shapes";
import type { CustomWildcard } from "../../template/bind/tree";
import { nameProblem } from "../../template/bind/type-names";
import type { Source } from "../../template/syntax/source";
import { getOrAdd } from "../../text/group-by";
import { StepError } from "../../text/step-error";
import { isTemplateFile, type ProjectFiles } from "../files";
import type { Plugin, WildcardDefinition } from "../settings/plugin";
import type { ResolvedSettings } from "../settings/settings";
import { Registry } from "./registry";
import type { SupportCode } from "./support-code";

function checkName(name: string): void {
  const fault = nameProblem(name);
  if (fault) throw new StepError(`${fault}.`);
}

export function checkedShape(name: string, written: Source): Source {
  checkName(name);
  const source = { ...written, shape: name };
  bindTemplate(source, {});
  return source;
}

export function toWildcard(name: string, definition: WildcardDefinition): CustomWildcard {
  checkName(name);
  const { test, description, example } =
    definition instanceof RegExp || typeof definition === "function" ? { test: definition } : definition;
  if (test instanceof RegExp)
    return {
      test: (value) => typeof value === "string" && value.search(test) >= 0,
      description,
      example,
      pattern: test,
    };
  if (typeof test === "function") return { test, description, example };
  throw new StepError(`The wildcard "${name}" needs a pattern or a function.`);
}

/** By the name of the shape. A file is read at its first use. */
type ShapeFiles = Map<string, { file: string; source?: Source }>;

interface DefinitionSources {
  settings: ResolvedSettings;
  files: ProjectFiles;
  code: SupportCode;
  plugins: Plugin[];
}

/** The shapes, wildcards and files that all the features of a project share. */
export class ProjectDefinitions {
  readonly shapesFolder: string;
  private readonly filesByFolder = new Map<string, ShapeFiles>();
  private readonly filesByFeature = new Map<string, ShapeFiles>();
  private readonly shapeCaches = new Map<string, ShapeCache>();
  private readonly pluginWildcards = new Registry<CustomWildcard>("wildcard", "plugins");

  constructor(private readonly project: DefinitionSources) {
    this.shapesFolder = project.files.relative(project.settings.shapes ?? join("features", "shapes"));
    for (const [name, definition] of project.plugins.flatMap((plugin) => Object.entries(plugin.wildcards ?? {})))
      this.pluginWildcards.define(name, toWildcard(name, definition));
  }

  /** Those in the project's folder of shapes. */
  shapeFiles(): ShapeFiles {
    const { settings, files } = this.project;
    if (!this.filesByFolder.has(this.shapesFolder) && settings.shapes !== undefined && !files.exists(settings.shapes))
      throw new StepError(`The shapes setting names ${settings.shapes}, which does not exist.`);
    return this.shapeFilesIn(this.shapesFolder);
  }

  /** The paths of the shape files that any of these features can use. */
  shapePathsFor(features: string[]): string[] {
    const folders = new Set([this.shapeFiles(), ...features.map((feature) => this.shapeFilesBeside(feature))]);
    return [...folders].flatMap((folder) => Array.from(folder.values(), ({ file }) => file));
  }

  /** Those in a folder `shapes` beside a feature, unless that is the project's folder of shapes. */
  shapeFilesBeside(feature: string): ShapeFiles {
    if (!this.filesByFeature.has(feature)) {
      const folder = this.project.files.relative(join(dirname(feature), "shapes"));
      this.filesByFeature.set(feature, feature && folder !== this.shapesFolder ? this.shapeFilesIn(folder) : new Map());
    }
    return this.filesByFeature.get(feature) as ShapeFiles;
  }

  shape(name: string, feature: string): Source | undefined {
    const inCode = this.project.code.shapes.find(name);
    const inFile = this.shapeFilesBeside(feature).get(name) ?? this.shapeFiles().get(name);
    if (!inFile) return inCode;
    if (inCode) throw new StepError(`The shape "${name}" is both in ${inFile.file} and in defineShape. Keep one.`);
    inFile.source ??= { ...this.project.files.read(inFile.file), shape: name };
    return inFile.source;
  }

  /** Features share one, unless they have shapes beside them. A definition that code adds later starts a new one. */
  shapeCacheFor(feature: string): ShapeCache {
    const { shapes, wildcards } = this.project.code;
    const key = `${shapes.size + wildcards.size} ${this.shapeFilesBeside(feature).size > 0 ? dirname(feature) : ""}`;
    return getOrAdd(this.shapeCaches, key, (): ShapeCache => new Map());
  }

  wildcard(name: string): CustomWildcard | undefined {
    return this.project.code.wildcards.find(name) ?? this.pluginWildcards.find(name);
  }

  names(feature: string): string[] {
    const { shapes, wildcards } = this.project.code;
    return [
      ...shapes.names(),
      ...this.shapeFilesBeside(feature).keys(),
      ...this.shapeFiles().keys(),
      ...wildcards.names(),
      ...this.pluginWildcards.names(),
    ];
  }

  file(name: string, holder: string): Source {
    const { files, settings } = this.project;
    if (!/\.(?:json5?|ya?ml)$/i.test(name)) throw new StepError(`"${name}" is not a .json, .json5 or .yaml file`);
    return files.read(files.locate(name, holder, settings.filesRoot));
  }

  private shapeFilesIn(folder: string): ShapeFiles {
    const known = this.filesByFolder.get(folder);
    if (known) return known;
    const found: ShapeFiles = new Map();
    for (const file of this.project.files.list(folder)) {
      if (!isTemplateFile(file) || basename(file).startsWith(".")) continue;
      const name = basename(file, extname(file));
      const fault = found.has(name) ? `the shape "${name}" is also in ${found.get(name)?.file}` : nameProblem(name);
      if (fault) throw new StepError(`${file}: ${fault}.`);
      found.set(name, { file });
    }
    this.filesByFolder.set(folder, found);
    return found;
  }
}

/** The project's definitions as one scenario sees them, with the shapes that its steps define. */
export class ScenarioDefinitions implements Definitions {
  private readonly own = new Map<string, Source>();
  private ownCache: ShapeCache | undefined;

  /** `project.definitions` is read at each use, since a step may change the settings. */
  constructor(
    private readonly project: { definitions: ProjectDefinitions },
    private readonly featureFile: () => string,
  ) {}

  /** For this scenario, it hides any other shape of that name. */
  addShape(name: string, source: Source): void {
    this.own.set(name, checkedShape(name, source));
    this.ownCache = new Map();
  }

  get shapeCache(): ShapeCache | undefined {
    return this.ownCache ?? this.project.definitions.shapeCacheFor(this.featureFile());
  }

  shape(name: string): Source | undefined {
    const shared = this.project.definitions.shape(name, this.featureFile());
    return this.own.get(name) ?? shared;
  }

  wildcard(name: string): CustomWildcard | undefined {
    return this.project.definitions.wildcard(name);
  }

  names(): string[] {
    return [...this.own.keys(), ...this.project.definitions.names(this.featureFile())];
  }

  file(name: string, from: Source): Source {
    return this.project.definitions.file(name, from.file ?? this.featureFile());
  }
}
