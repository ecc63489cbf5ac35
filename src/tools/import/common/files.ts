import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { JsonError } from "../../../json/error";
import { DEFAULT_MAX_DEPTH, readJson } from "../../../json/parse";
import type { Json } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";
import type { Imported } from "../importer";
import { untranslatable } from "./pending";

export interface InputFile {
  path: string;
  bytes: Buffer;
  /** Undefined unless it is strict JSON. */
  value: Json | undefined;
}

export function jsonIn(text: string): Json | undefined {
  try {
    return readJson(text, DEFAULT_MAX_DEPTH);
  } catch (error) {
    if (error instanceof JsonError) return undefined;
    throw error;
  }
}

/** A file that an input names. It cannot lead out of that input's folder. */
export function readDataFile(holder: DataNode, name: string): InputFile {
  const folder = realpathSync(dirname(holder.file.name));
  const written = resolve(folder, name);
  if (!existsSync(written) || !statSync(written).isFile()) untranslatable(`there is no file ${name}`);
  const path = realpathSync(written);
  if (!path.startsWith(join(folder, sep))) untranslatable(`${name} is outside the folder of this file`);
  const bytes = readFileSync(path);
  return { path, bytes, value: jsonIn(bytes.toString()) };
}

/** The files that are copied to the features' folder. */
export class CopiedFiles {
  private readonly copies = new Map<string, Imported["files"][number]>();

  get all(): Imported["files"] {
    return [...this.copies.values()];
  }

  /** Its path from the features. Cucumber would run a script or a feature there, and a step reads JSON as a template. */
  copy({ path, bytes, value }: InputFile): string {
    const known = this.copies.get(path);
    if (known) return known.path;
    const isData = /\.json$/i.test(path) && value !== undefined && !bytes.includes("${");
    const isRead = /\.(?:json5?|[cm]?[jt]s|feature|feature\.md)$/i.test(path);
    const name = basename(path).replace(/[^\p{L}\p{N}._-]/gu, "-") + (isRead && !isData ? ".txt" : "");
    let copy = `files/${name}`;
    for (let number = 2; this.all.some((other) => other.path.toLowerCase() === copy.toLowerCase()); number++)
      copy = `files/${number}-${name}`;
    this.copies.set(path, { path: copy, content: bytes });
    return copy;
  }
}
