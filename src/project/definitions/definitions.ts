import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, extname, join, relative } from "node:path";
import { bindTemplate } from "../../template/bind/binder";
import type { Definitions } from "../../template/bind/library";
import type { CustomWildcard } from "../../template/bind/tree";
import { nameProblem } from "../../template/bind/type-names";
import type { Source } from "../../template/syntax/source";
import { StepError } from "../../text/step-error";
import { locateFile, readSource } from "../settings/files";
import type { WildcardDefinition } from "../settings/plugin";
import { perSettings, settings } from "../settings/settings";
import { plugins } from "./plugins";
import { Registry } from "./registry";

const shapes = new Registry<Source>("shape", "defineShape");
const wildcards = new Registry<CustomWildcard>("wildcard", "defineWildcard");

/** Names a template, for `Wildcard(Name)` and `...Name`. */
export function defineShape(name: string, template: string): void {
  if (typeof template !== "string") throw new StepError(`defineShape: give the template of "${name}" as a string.`);
  shapes.define(name, checkedShape(name, { text: template }));
}

/** Adds `Wildcard(Name)` for a check that templates cannot express. */
export function defineWildcard(name: string, definition: WildcardDefinition): void {
  wildcards.define(name, toWildcard(name, definition));
}

function checkName(name: string): void {
  const fault = nameProblem(name);
  if (fault) throw new StepError(`${fault}.`);
}

function checkedShape(name: string, written: Source): Source {
  checkName(name);
  const source = { ...written, shape: name };
  bindTemplate(source, {});
  return source;
}

function toWildcard(name: string, definition: WildcardDefinition): CustomWildcard {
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

const pluginWildcards = perSettings(() => {
  const all = new Registry<CustomWildcard>("wildcard", "plugins");
  for (const [name, definition] of plugins().flatMap((plugin) => Object.entries(plugin.wildcards ?? {}))) {
    all.define(name, toWildcard(name, definition));
  }
  return all;
});

type ShapeFiles = Map<string, { file: string; source?: Source }>;

const shapesFolder = (): string => settings().shapes ?? join("features", "shapes");

export const shapeFiles = perSettings(({ shapes: configured }) => {
  if (configured !== undefined && !existsSync(configured))
    throw new StepError(`The shapes setting names ${configured}, which does not exist.`);
  return shapeFilesIn(shapesFolder());
});

const filesByFeatureFolder = perSettings(() => new Map<string, ShapeFiles>());

/** Those of a folder `shapes` beside a feature, unless that is the folder of the whole project. */
export function shapeFilesBeside(feature: string): ShapeFiles {
  const [known, home] = [filesByFeatureFolder(), feature && dirname(feature)];
  if (!known.has(home)) {
    const folder = join(home, "shapes");
    known.set(home, home && relative(shapesFolder(), folder) ? shapeFilesIn(folder) : new Map());
  }
  return known.get(home) as ShapeFiles;
}

function shapeFilesIn(folder: string): ShapeFiles {
  const files: ShapeFiles = new Map();
  for (const entry of existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : []) {
    if (!/\.json5?$/.test(entry) || basename(entry).startsWith(".")) continue;
    const [name, file] = [basename(entry, extname(entry)), relative(".", join(folder, entry))];
    const fault = files.has(name) ? `the shape "${name}" is also in ${files.get(name)?.file}` : nameProblem(name);
    if (fault) throw new StepError(`${file}: ${fault}.`);
    files.set(name, { file });
  }
  return files;
}

/** The shapes, wildcards and files that one scenario can use. */
export class ScenarioDefinitions implements Definitions {
  private readonly own = new Map<string, Source>();

  constructor(private readonly featureFile: () => string) {}

  /** For this scenario, it hides any other shape of that name. */
  addShape(name: string, source: Source): void {
    this.own.set(name, checkedShape(name, source));
  }

  shape(name: string): Source | undefined {
    const [defined, inFile] = [shapes.find(name), this.beside.get(name) ?? shapeFiles().get(name)];
    if (defined && inFile)
      throw new StepError(`The shape "${name}" is both in ${inFile.file} and in defineShape. Keep one.`);
    if (inFile) inFile.source ??= { ...readSource(inFile.file), shape: name };
    return this.own.get(name) ?? defined ?? inFile?.source;
  }

  wildcard(name: string): CustomWildcard | undefined {
    return wildcards.find(name) ?? pluginWildcards().find(name);
  }

  names(): string[] {
    return [
      ...this.own.keys(),
      ...shapes.names(),
      ...this.beside.keys(),
      ...shapeFiles().keys(),
      ...wildcards.names(),
      ...pluginWildcards().names(),
    ];
  }

  file(name: string, from: Source): Source {
    if (!/\.(?:json5?|ya?ml)$/i.test(name)) throw new StepError(`"${name}" is not a .json, .json5 or .yaml file`);
    return readSource(locateFile(name, from.file ?? this.featureFile()));
  }

  private get beside(): ShapeFiles {
    return shapeFilesBeside(this.featureFile());
  }
}
