import type { FSWatcher } from "node:fs";
import { readdirSync, watch } from "node:fs";
import { basename, join } from "node:path";
import type { ProjectFiles } from "./files";

const WATCHED = /\.(?:feature(?:\.md)?|json5?|ya?ml|csv|tsv|[cm]?[jt]s)$/i;
export const isSupportCode = (file: string): boolean => /\.[cm]?[jt]s$/i.test(file);
const IGNORED_FOLDER = /^(?:node_modules|\..+)$/;
/** An editor saves a file in several steps. */
const QUIET_MILLISECONDS = 100;

/** Calls `onChange` when a feature, a shape, a data file or support code has changed. Gives the function that stops watching. */
export function watchProject(files: ProjectFiles, onChange: (changed: string[]) => void): () => void {
  const watchers = new Map<string, FSWatcher>();
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  const note = (path: string): void => {
    changed.add(path);
    clearTimeout(timer);
    timer = setTimeout(() => {
      const paths = [...changed];
      changed.clear();
      onChange(paths);
    }, QUIET_MILLISECONDS);
  };
  // Each folder is watched by itself. Node's own recursive watch would go through node_modules too.
  const add = (folder: string): void => {
    try {
      watchers.get(folder)?.close();
      const watcher = watch(files.absolute(folder), (event, name) => {
        const path = join(folder, name ?? "");
        if (WATCHED.test(path)) note(path);
        else if (
          event === "rename" &&
          !IGNORED_FOLDER.test(basename(path)) &&
          (files.isFolder(path) || watchers.has(path))
        ) {
          add(path);
          note(path);
        }
      });
      watchers.set(
        folder,
        watcher.on("error", () => {}),
      );
      for (const entry of readdirSync(files.absolute(folder), { withFileTypes: true }))
        if (entry.isDirectory() && !IGNORED_FOLDER.test(entry.name)) add(join(folder, entry.name));
    } catch {
      // The folder is gone, or cannot be read.
    }
  };
  add(".");
  return () => {
    clearTimeout(timer);
    for (const watcher of watchers.values()) watcher.close();
  };
}
