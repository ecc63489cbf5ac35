import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { Socket } from "node:net";
import { constants as system, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Writable } from "node:stream";
import { getSystemErrorMap } from "node:util";
import { indent, messageOf, reveal } from "../text/words";

export interface FileToWrite {
  path: string;
  content: string | Buffer;
  /** The write fails if the file exists. */
  isNew?: boolean;
}

/** What a write has done so far, and how to take each part back. */
type UndoLog = { path: string; undo(): void }[];

/**
 * Writes all of the files or none. Every content goes to a temporary file first, so a full disk is met before any file
 * is replaced. A replaced file keeps its mode, and a link to it is followed.
 */
export function writeFiles(files: readonly FileToWrite[]): void {
  exitOnSignals();
  const log: UndoLog = [];
  const attempt = <Result>(path: string, work: () => Result): Result => {
    try {
      return work();
    } catch (error) {
      throw new Error(`${writeFailure(path, error)} ${rollBack(log)}`);
    }
  };
  const staged = files.map((file) => ({ path: file.path, commit: attempt(file.path, () => stage(file, log)) }));
  for (const { path, commit } of staged) attempt(path, commit);
}

/** Prepares one file. Gives the function that puts it in place. */
function stage({ path, content, isNew }: FileToWrite, log: UndoLog): () => void {
  const old = isNew ? undefined : statSync(path, { throwIfNoEntry: false });
  // A device or a pipe, such as /dev/stdout, must not be replaced.
  if (old && !old.isFile() && !old.isDirectory()) return () => writeFileSync(path, content);
  const target = old ? realpathSync(path) : resolve(path);
  if (old) accessSync(target, constants.W_OK);
  const before = old && readFileSync(target);
  makeFolder(dirname(target), log);
  const temporary = join(dirname(target), `.${randomUUID()}.tmp`);
  log.push({ path: temporary, undo: () => rmSync(temporary, { force: true }) });
  writeVerified(temporary, Buffer.from(content), old);
  const restore = (bytes: Buffer): void => {
    writeVerified(temporary, bytes, old);
    renameSync(temporary, target);
  };
  return () => {
    if (!before) {
      // A rename would replace a file that has appeared since. This fails instead.
      if (isNew) writeFileSync(target, "", { flag: "wx" });
      log.push({ path, undo: () => rmSync(target, { force: true }) });
    }
    renameSync(temporary, target);
    if (before) log.push({ path, undo: () => restore(before) });
  };
}

function writeVerified(file: string, bytes: Buffer, replaced: Stats | undefined): void {
  writeFileSync(file, bytes, { flag: "wx", flush: replaced !== undefined, mode: replaced?.mode });
  if (!readFileSync(file).equals(bytes)) throw new Error("what was read back differs");
  if (replaced) chmodSync(file, replaced.mode);
  if (replaced && process.getuid?.() === 0) chownSync(file, replaced.uid, replaced.gid);
}

function makeFolder(folder: string, log: UndoLog): void {
  if (existsSync(folder)) return;
  if (dirname(folder) !== folder) makeFolder(dirname(folder), log);
  mkdirSync(folder);
  log.push({ path: folder, undo: () => rmdirSync(folder) });
}

/** Gives a sentence that says what state the files are in now. */
function rollBack(log: UndoLog): string {
  const stuck = log.toReversed().flatMap(({ path, undo }) => {
    try {
      undo();
      return [];
    } catch {
      return existsSync(path) ? reveal(path) : [];
    }
  });
  if (stuck.length === 0) return "No file was changed.";
  return `These could not be put back as they were:\n\n${indent(stuck.join("\n"))}`;
}

/** Node's own message would name the temporary file, which means nothing to the user. */
export function writeFailure(what: string, error: unknown): string {
  const [code, description] = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0) ?? [];
  return `${reveal(what)} could not be written: ${code ? `${description} (${code})` : messageOf(error)}.`;
}

/** Makes a folder that only this user can read. It is removed when the process ends, also by a signal. */
export function temporaryFolder(): string {
  exitOnSignals();
  try {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), "cucumber-contracts-")));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
    return folder;
  } catch (error) {
    throw new Error(writeFailure(`A temporary folder in ${tmpdir()}`, error));
  }
}

/**
 * By default these signals end the process at once. With a listener they wait until synchronous code has finished, and
 * the `exit` listeners run. Only commands write through this file, so a user's own run keeps its signals.
 */
function exitOnSignals(): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const)
    if (!process.listeners(signal).includes(exitForSignal)) process.on(signal, exitForSignal);
}

function exitForSignal(signal: NodeJS.Signals): void {
  process.exit(128 + system.signals[signal]);
}

/**
 * `console.log` ignores a failed write. Gives a function that waits for all output, and then gives the failure, if there
 * was one. A reader that has closed its pipe, as `head` does, is no failure.
 */
export function watchStandardOutput(): () => Promise<string | undefined> {
  const stdout: Writable = process.stdout;
  let failure: NodeJS.ErrnoException | undefined;
  stdout.on("error", (error) => {
    failure ??= error;
  });
  // Node's stream for a file drops the rest of a chunk that only partly fits on the disk, and reports nothing.
  // A terminal or a pipe is a Socket. (After an fstat of a pipe, Node 20 stops following links in `require`.)
  if (!(stdout instanceof Socket)) {
    stdout._write = (chunk: Buffer, _encoding, done) => {
      try {
        writeFileSync(process.stdout.fd, chunk);
      } catch (error) {
        failure ??= error as Error;
      }
      done();
    };
  }
  return async () => {
    await new Promise((flushed) => stdout.write("", () => setImmediate(flushed)));
    return failure && failure.code !== "EPIPE" ? writeFailure("The standard output", failure) : undefined;
  };
}

/** True if both name one file that exists, by whatever path or link. */
export function isSameFile(left: string, right: string): boolean {
  const [one, other] = [left, right].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}
