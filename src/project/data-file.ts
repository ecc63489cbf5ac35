import { dirname } from "node:path";
import { readData } from "../openapi/reading/data";
import type { DataNode } from "../openapi/reading/data-node";
import { isOutside } from "./files";
import type { Project } from "./project";

/** A JSON or YAML file that the user names. What it refers to must be in the project, or else in its own folder. */
export function readDataFile(
  { files, settings }: Project,
  file: string,
  dialects?: Parameters<typeof readData>[2],
): DataNode {
  if (!files.exists(file) || files.isFolder(file)) throw new Error(`There is no file ${file}`);
  const isForeign = isOutside(files.absolute(settings.filesRoot), files.absolute(file));
  const allowed = isForeign ? dirname(file) : settings.filesRoot;
  const source = files.read(isForeign ? file : files.relative(file));
  return readData(source, (name, holder) => files.read(files.locate(name, holder, allowed)), dialects);
}
