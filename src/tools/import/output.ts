import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { isAbsolute, join, normalize, parse } from "node:path";
import { writeFiles } from "../../project/write";
import { printFeature } from "../../steps/print/feature";
import { indent, reveal } from "../../text/words";
import type { Imported } from "./importer";

type Files = Imported["files"];

const LONGEST_NAME = 60;
const MOST_LISTED = 10;

export function featureFiles(features: Imported["features"]): Files {
  const taken = new Set<string>();
  return features.map((feature) => {
    const words = (feature.fileName ?? feature.name).toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["api"];
    // Windows keeps a few names for devices.
    const stem = [...words.join("-")]
      .slice(0, LONGEST_NAME)
      .join("")
      .replace(/^(?:con|prn|aux|nul|com\d|lpt\d)$/, "$&-api");
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}-${number}`;
    taken.add(name);
    return { path: `${name}.feature`, content: printFeature(feature) };
  });
}

/** Writes all of the files or none, and never in the place of another. */
export function writeNew(folder: string, wanted: Files): void {
  const stray = wanted.find(({ path }) => isAbsolute(path) || normalize(path).split(/[\\/]/).includes(".."));
  if (stray) throw new Error(`Nothing was written, since ${reveal(stray.path)} would be outside ${folder}.`);
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new Error(`Nothing was written, since ${folder} is a file. --out names a folder.`);
  // Two imports may need the same shape or upload.
  const files = wanted.filter(({ path, content }) => path.endsWith(".feature") || !holds(join(folder, path), content));
  const obstacles = inTheWay(folder, files);
  if (obstacles.length > 0) {
    const more = obstacles.length > MOST_LISTED ? [`… and ${obstacles.length - MOST_LISTED} more`] : [];
    const list = indent([...obstacles.slice(0, MOST_LISTED), ...more].join("\n"));
    throw new Error(
      `Nothing was written, since these exist already:\n\n${list}\n\nMove them away, or choose another --out.`,
    );
  }
  writeFiles(files.map(({ path, content }) => ({ path: join(folder, path), content, isNew: true })));
}

function holds(file: string, content: string | Buffer): boolean {
  return !!lstatSync(file, { throwIfNoEntry: false })?.isFile() && readFileSync(file).equals(Buffer.from(content));
}

export const isShape = ({ path }: Files[number]): boolean => path.startsWith("shapes/");

/** A shape's name must be free in all of its folder, whatever the subfolder or the extension. */
function inTheWay(folder: string, files: Files): string[] {
  const shapes = join(folder, "shapes");
  const names = new Set(files.filter(isShape).map(({ path }) => parse(path).name));
  const namesakes = (existsSync(shapes) ? readdirSync(shapes, { recursive: true, encoding: "utf8" }) : [])
    .filter((entry) => /\.json5?$/.test(entry) && names.has(parse(entry).name))
    .map((entry) => join(shapes, entry));
  const same = files.map(({ path }) => join(folder, path)).filter((file) => lstatSync(file, { throwIfNoEntry: false }));
  return [...new Set([...same, ...namesakes])];
}
