import { statSync } from "node:fs";
import { dirname, isAbsolute, relative } from "node:path";
import { readData, type YamlDialect } from "../../openapi/reading/data";
import type { Part } from "../../openapi/reading/part";
import { locateFile, readSource } from "./files";
import { settings } from "./settings";

/** A JSON or YAML file that the user names. What it refers to must be in the project, or else in its own folder. */
export function readInput(file: string, dialects?: YamlDialect[]): Part {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new Error(`There is no file ${file}`);
  const inside = relative(settings().filesRoot, file);
  const root = /^\.\.[\\/]/.test(inside) || isAbsolute(inside) ? dirname(file) : undefined;
  const source = readSource(root ? file : relative(".", file));
  return readData(source, (name, holder) => readSource(locateFile(name, holder, root)), dialects);
}
