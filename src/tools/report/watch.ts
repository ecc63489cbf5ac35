import { statSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { noticePage } from "./page/notice";

const watched = new Set<string>();
let isWatching = true;

/**
 * Gives back the path of a book, for Cucumber's configuration. If Cucumber then fails before it loads a formatter, as it
 * does for a mistake in support code, a page that says so replaces the last run's book.
 */
export function fresh(file: string): string {
  if (watched.size === 0) process.on("exit", replaceBooks);
  watched.add(resolve(file));
  return file;
}

function replaceBooks(exitCode: number): void {
  if (exitCode === 0 || !isWatching) return;
  const page = noticePage("The latest run could not start, so no promise was checked.");
  for (const file of watched) if (statSync(file, { throwIfNoEntry: false })?.isFile()) writeFileSync(file, page);
}

/** For when a run has started, or the configuration is read for something other than a run. */
export function leaveBooksAlone(): void {
  isWatching = false;
}
