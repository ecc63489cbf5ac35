import { randomUUID } from "node:crypto";
import {
  chmodSync,
  chownSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { messageOf } from "../text/words";

/** Replaces a file only with a copy that was read back whole. It keeps the file's mode, and follows a link. */
export function writeWhole(file: string, content: string | Buffer): void {
  const old = statSync(file, { throwIfNoEntry: false });
  // Such as /dev/stdout, which must not be replaced.
  if (old && !old.isFile()) {
    writeFileSync(file, content);
    return;
  }
  const target = old ? realpathSync(file) : file;
  const [copy, bytes] = [`${target}.${randomUUID().slice(0, 8)}.tmp`, Buffer.from(content)];
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(copy, bytes, { flag: "wx", flush: true, mode: old?.mode });
    if (!readFileSync(copy).equals(bytes)) throw new Error("what was read back differs");
    if (old) chmodSync(copy, old.mode);
    if (old && process.getuid?.() === 0) chownSync(copy, old.uid, old.gid);
    renameSync(copy, target);
  } catch (error) {
    rmSync(copy, { force: true });
    throw new Error(`${file} could not be written, and is as it was (${messageOf(error)})`);
  }
}

/** True if both name one file that exists, by whatever path or link. */
export function isSameFile(left: string, right: string): boolean {
  const [one, other] = [left, right].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return one !== undefined && one.ino === other?.ino && one.dev === other.dev;
}
