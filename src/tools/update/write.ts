import { accessSync, constants, existsSync, readFileSync } from "node:fs";
import { writeWhole } from "../../project/write";
import { applyEdits } from "../../template/edit/edit";
import { decodeFile, encode, encodingOf, encodingOfMark } from "../../text/encoding";
import { messageOf } from "../../text/words";
import type { FileUpdate } from "./decide";

/** Writes in the file's own encoding. Gives the reason if it leaves the file alone. */
export function writeUpdate({ file, before, edits }: FileUpdate, isDryRun: boolean): string | undefined {
  try {
    if (before === undefined) {
      if (existsSync(file)) return "it is there already. Run update again";
      if (!isDryRun) writeWhole(file, applyEdits("", edits));
      return undefined;
    }
    const bytes = readFileSync(file);
    // Cucumber keeps a feature's byte-order mark in its text, and we drop a template file's.
    const [mark, text] = [encodingOfMark(bytes) ? "\ufeff" : "", decodeFile(bytes, file)];
    const keptMark = before.startsWith("\ufeff") ? mark : "";
    const asRead = (current: string): string => current.replace(/\r(?!\n)/g, "\n");
    if (asRead(keptMark + text) !== asRead(before)) return "it changed during the run. Run update again";
    accessSync(file, constants.W_OK);
    const after = (keptMark ? "" : mark) + applyEdits(keptMark + text, edits);
    if (!isDryRun) writeWhole(file, encode(after, encodingOf(bytes)));
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
