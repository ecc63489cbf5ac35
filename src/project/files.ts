import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { Source } from "../template/syntax/source";
import { decodeFile } from "../text/encoding";
import { StepError } from "../text/step-error";
import { didYouMean } from "../text/suggest";

export const isTemplateFile = (file: string): boolean => /\.json5?$/i.test(file);

export const isFeatureFile = (file: string): boolean => /\.feature(?:\.md)?$/.test(file);

export function isOutside(folder: string, path: string): boolean {
  const inside = relative(folder, path);
  return inside.split(sep)[0] === ".." || isAbsolute(inside);
}

/** A project's files. Paths are relative to `root`, and that is how messages show them. */
export class ProjectFiles {
  constructor(
    readonly root = ".",
    /** An editor's texts that are not saved yet, by absolute path. */
    private readonly unsaved: ReadonlyMap<string, string> = new Map(),
  ) {}

  absolute(path: string): string {
    return resolve(this.root, path);
  }

  relative(path: string): string {
    return relative(this.root, this.absolute(path));
  }

  exists(path: string): boolean {
    return this.unsaved.has(this.absolute(path)) || existsSync(this.absolute(path));
  }

  isFolder(path: string): boolean {
    return statSync(this.absolute(path), { throwIfNoEntry: false })?.isDirectory() ?? false;
  }

  bytes(file: string): Buffer {
    const text = this.unsaved.get(this.absolute(file));
    return text === undefined ? readFileSync(this.absolute(file)) : Buffer.from(text);
  }

  read(file: string): Source {
    return { text: decodeFile(this.bytes(file), file).replace(/\r(?!\n)/g, "\n"), file };
  }

  /** Everything in a folder, at any depth. A folder that does not exist is empty. */
  list(folder: string): string[] {
    const path = this.absolute(folder);
    const saved = existsSync(path) ? readdirSync(path, { recursive: true, encoding: "utf8" }) : [];
    const unsaved = [...this.unsaved.keys()].filter((file) => file.startsWith(path + sep));
    return [...new Set([...saved, ...unsaved].map((entry) => this.relative(resolve(path, entry))))];
  }

  /** The path of a file that the file `holder` names. It cannot lead out of the folder `allowed`. */
  locate(name: string, holder: string, allowed: string): string {
    const path = resolve(this.root, dirname(holder), name);
    const limit = this.absolute(allowed);
    const isSaved = existsSync(path);
    if (isSaved ? isOutside(realpathSync(limit), realpathSync(path)) : isOutside(limit, path)) {
      throw new StepError(`The file "${name}" is outside the folder that the filesRoot setting allows.`);
    }
    if (isSaved ? statSync(path).isFile() : this.unsaved.has(path)) return this.relative(path);
    const neighbours = existsSync(dirname(path)) && !isSaved ? readdirSync(dirname(path)) : [];
    const advice = didYouMean(basename(path), neighbours) ?? `Paths start from the folder of ${basename(holder)}.`;
    throw new StepError(`There is no file ${this.relative(path)}. ${advice}`);
  }
}
