import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { Source } from "../../template/syntax/source";
import { decodeFile } from "../../text/encoding";
import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";
import { settings } from "./settings";

/** The path, from the working directory, of a file that `holder` names. It cannot lead out of `filesRoot`. */
export function locateFile(name: string, holder: string, filesRoot = settings().filesRoot): string {
  const path = resolve(dirname(holder), name);
  const root = resolve(filesRoot);
  const exists = existsSync(path);
  const inside = exists ? relative(realpathSync(root), realpathSync(path)) : relative(root, path);
  if (inside === ".." || inside.startsWith(`..${sep}`) || isAbsolute(inside)) {
    throw new StepError(`The file "${name}" is outside the folder that the filesRoot setting allows.`);
  }
  if (exists && statSync(path).isFile()) return relative(".", path);
  const neighbours = existsSync(dirname(path)) && !exists ? readdirSync(dirname(path)) : [];
  const advice = didYouMean(basename(path), neighbours) ?? `Paths start from the folder of ${basename(holder)}.`;
  throw new StepError(`There is no file ${relative(".", path)}. ${advice}`);
}

export const isTemplateFile = (file: string): boolean => /\.json5?$/i.test(file);

export function readSource(file: string): Source {
  return { text: decodeFile(readFileSync(file), file).replace(/\r(?!\n)/g, "\n"), file };
}
