import { existsSync, readFileSync } from "node:fs";
import { type FileToWrite, writeFiles } from "../../project/write";
import { applyEdits } from "../../template/edit/edit";
import { decodeFile, encode, encodingOf, encodingOfMark } from "../../text/encoding";
import { messageOf } from "../../text/words";
import type { FileUpdate } from "./decide";

interface Written {
  applied: FileUpdate[];
  /** The files that somebody changed while the scenarios ran. */
  skipped: { place: string; reason: string }[];
}

/** Writes every file that is still as the run read it. If one write fails, it throws, and no file is changed. */
export function writeUpdates(updates: FileUpdate[], isDryRun: boolean): Written {
  const skipped: Written["skipped"] = [];
  const ready = new Map<FileUpdate, FileToWrite>();
  for (const update of updates) {
    try {
      if ([...ready.keys()].some(({ file }) => file === update.file))
        throw new Error("it has more changes. Run update again");
      ready.set(update, fileAfter(update));
    } catch (error) {
      skipped.push({ place: update.file, reason: messageOf(error) });
    }
  }
  // A feature must not name a new shape that was skipped.
  if (updates.some((update) => update.before === undefined && !ready.has(update))) return { applied: [], skipped };
  if (!isDryRun) writeFiles([...ready.values()]);
  return { applied: [...ready.keys()], skipped };
}

/** The new content, in the file's own encoding. */
function fileAfter({ file, before, edits }: FileUpdate): FileToWrite {
  if (before === undefined) {
    if (existsSync(file)) throw new Error("it is there already. Run update again");
    return { path: file, content: applyEdits("", edits), isNew: true };
  }
  const bytes = readFileSync(file);
  // Cucumber keeps a feature's byte-order mark in its text, and we drop a template file's.
  const [mark, text] = [encodingOfMark(bytes) ? "\ufeff" : "", decodeFile(bytes, file)];
  const keptMark = before.startsWith("\ufeff") ? mark : "";
  const asRead = (current: string): string => current.replace(/\r(?!\n)/g, "\n");
  if (asRead(keptMark + text) !== asRead(before)) throw new Error("it changed during the run. Run update again");
  const after = (keptMark ? "" : mark) + applyEdits(keptMark + text, edits);
  return { path: file, content: encode(after, encodingOf(bytes)) };
}
