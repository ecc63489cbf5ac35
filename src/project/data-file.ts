import { dirname, isAbsolute, relative } from "node:path";
import { readData } from "../openapi/reading/data";
import type { Part } from "../openapi/reading/part";
import type { Project } from "./project";

/** A JSON or YAML file that the user names. What it refers to must be in the project, or else in its own folder. */
export function readDataFile(
  { files, settings }: Project,
  file: string,
  dialects?: Parameters<typeof readData>[2],
): Part {
  if (!files.exists(file) || files.isFolder(file)) throw new Error(`There is no file ${file}`);
  const inside = relative(files.absolute(settings.filesRoot), files.absolute(file));
  const isOutside = /^\.\.[\\/]/.test(inside) || isAbsolute(inside);
  const allowed = isOutside ? dirname(file) : settings.filesRoot;
  const source = files.read(isOutside ? file : files.relative(file));
  return readData(source, (name, holder) => files.read(files.locate(name, holder, allowed)), dialects);
}
