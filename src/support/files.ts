import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, relative, resolve, sep } from "node:path";
import type { Source } from "../template/source";
import { decodeStrictly, encodingOfMark, type UnicodeEncoding } from "../text/encoding";
import { StepError } from "../text/step-error";
import { didYouMean } from "../text/suggest";
import { settings } from "./settings";

/** The path, from the working directory, of a file that `holder` names. It cannot lead out of `filesRoot`. */
export function locateFile(name: string, holder: string): string {
  const path = resolve(dirname(holder), name);
  const root = resolve(settings().filesRoot);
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

export function encodingOf(bytes: Buffer): UnicodeEncoding {
  // Without a mark, UTF-16 shows in the zero half of its first character.
  return encodingOfMark(bytes) ?? (bytes[0] === 0 ? "utf-16be" : bytes[1] === 0 ? "utf-16le" : "utf-8");
}

/** Refuses to guess at a legacy code page. */
export function decodeFile(bytes: Buffer, file: string): string {
  const text = decodeStrictly(bytes, encodingOf(bytes));
  if (text !== undefined && !text.includes("\0")) return text;
  throw notUtf8(file, bytes.toString().split("\ufffd")[0]?.split("\n").length ?? 1);
}

export function notUtf8(file: string, line: number): StepError {
  return new StepError(
    `${file}:${line} has text that cannot be trusted, probably an accent. The file must be saved as UTF-8.`,
  );
}

export function readSource(file: string): Source {
  return { text: decodeFile(readFileSync(file), file).replace(/\r(?!\n)/g, "\n"), file };
}
