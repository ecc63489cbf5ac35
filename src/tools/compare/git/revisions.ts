import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { ScenarioDefinitions, shapeFiles, shapeFilesBeside } from "../../../project/definitions/definitions";
import { isTemplateFile, locateFile, readSource } from "../../../project/settings/files";
import { settings } from "../../../project/settings/global";
import type { Source } from "../../../template/syntax/source";
import type { Revision } from "../contracts/exchange";
import { OldCode } from "./old-code";
import { filesIn, isOutside, type Snapshot } from "./snapshot";

type Surroundings = Omit<Revision, "contracts" | "isChosen">;

const digest = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("hex");

export function once<Result>(compute: (key: string) => Result): (key: string) => Result {
  const known = new Map<string, Result>();
  return (key) => (known.has(key) ? known : known.set(key, compute(key))).get(key) as Result;
}

/** The shapes, wildcards and files of the working tree. */
export function presentSurroundings(): Surroundings {
  const all = new ScenarioDefinitions(() => "");
  return {
    definitions: {
      shape: (name) => all.shape(name),
      wildcard: (name) => all.wildcard(name),
      names: () => all.names(),
      file: (name, from) => all.file(name, from),
    },
    shapeBeside: (feature, name) =>
      shapeFilesBeside(feature).has(name) ? new ScenarioDefinitions(() => feature).shape(name) : undefined,
    envelope: settings().envelope,
    digestOf: ({ text, file = "" }) => digest(readFileSync(locateFile(text, file))),
    doubtOf: () => undefined,
  };
}

/** Those of BASE. Where only its code could tell, the working tree's stand in, with a doubt if they may differ. */
export function oldSurroundings({ root, bytesOf }: Snapshot, present: Surroundings): Surroundings {
  const code = new OldCode(root);
  const files = shapeFilesIn(root);
  const read = once((file): Source => ({ ...readSource(join(root, file)), file }));
  const locate = (name: string, from: Source): string => {
    const path = resolve(root, dirname(from.file ?? ""), name);
    const allowed = resolve(root, relative(".", settings().filesRoot));
    if (!isOutside(allowed, existsSync(path) ? realpathSync(path) : path)) return relative(root, path);
    throw new Error(`The file "${name}" is outside the folder that the filesRoot setting allows.`);
  };
  const written = once((name): Source | undefined => {
    const file = files.get(name);
    return file ? { ...read(file), shape: name } : code.shape(name);
  });
  const inFolder = once((folder) => byName(existsSync(join(root, folder)) ? filesIn(root, folder) : []));
  const inCode = (name: string): Source | undefined =>
    shapeFiles().has(name) ? undefined : present.definitions.shape(name);
  const isSure = (name: string): boolean => {
    if (name === "envelope") return code.hasEnvelope(present.envelope);
    if (written(name)) return true;
    if (inCode(name)) return code.areUnchanged();
    const wildcard = present.definitions.wildcard(name);
    return Boolean(
      wildcard && ((wildcard.pattern && code.hasPattern(name, wildcard.pattern)) || code.keepsDefinitionOf(name)),
    );
  };
  const shape = (name: string): Source | undefined => written(name) ?? present.definitions.shape(name);
  return {
    definitions: {
      shape,
      wildcard: (name) => (shape(name) ? undefined : (present.definitions.wildcard(name) ?? { test: () => false })),
      names: () => files.keys(),
      file(name, from) {
        const file = locate(name, from);
        if (existsSync(join(root, file))) return read(file);
        throw new Error(`There is no file ${file}`);
      },
    },
    shapeBeside(feature, name) {
      const file = inFolder(join(dirname(feature), "shapes")).get(name);
      return file ? { ...read(file), shape: name } : undefined;
    },
    envelope: present.envelope,
    digestOf(source) {
      const file = join(root, locate(source.text, source));
      return digest(bytesOf?.(file) ?? readFileSync(file));
    },
    doubtOf: once((name) =>
      isSure(name) ? undefined : `${name} comes from support code that has changed, and the old code is not run`,
    ),
  };
}

/** If the folder of shapes has moved since, any folder of that name will do. */
function shapeFilesIn(root: string): Map<string, string> {
  const folder = relative(".", settings().shapes ?? join("features", "shapes"));
  const files = existsSync(join(root, folder))
    ? filesIn(root, folder)
    : filesIn(root).filter((file) => file.split(/[\\/]/).includes("shapes"));
  return byName(files);
}

function byName(files: string[]): Map<string, string> {
  return new Map(files.filter(isTemplateFile).map((file) => [basename(file, extname(file)), file]));
}
