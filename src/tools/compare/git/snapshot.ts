import { execFileSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** BASE as files. None of them is ever run. */
export interface Snapshot {
  /** What stands for the working directory. */
  root: string;
  isFolder?: boolean;
  /** For a file that was not written, since no template or code could be in it. */
  bytesOf?(file: string): Buffer | undefined;
  /** Folders whose files git does not hold. */
  submodules: string[];
  remove(): void;
}

const READABLE = /\.(?:feature(?:\.md)?|json5?|ya?ml|[cm]?[jt]sx?)$/i;
const [LINK, SUBMODULE] = ["120000", "160000"];

function git(args: string[], input?: string): Buffer {
  return execFileSync("git", args, { input, maxBuffer: 2 ** 31, stdio: "pipe" });
}

function gitIfAble(...args: string[]): Buffer | undefined {
  try {
    return git(args);
  } catch {
    return undefined;
  }
}

export function isOutside(folder: string, path: string): boolean {
  const inside = relative(folder, path);
  return inside.split(sep)[0] === ".." || isAbsolute(inside);
}

/** `needed` are the paths that the project reads. A revision outranks a folder of the same name. */
export function snapshotOf(base: string, needed: string[]): Snapshot {
  // In two steps, since a suffix would become part of a name such as ":/Fix".
  const named = (name: string): string | undefined =>
    gitIfAble("rev-parse", "--verify", "--quiet", "--end-of-options", name)?.toString().trim();
  const object = named(base);
  const commit = object && named(`${object}^{commit}`);
  if (commit) return checkOut(commit, needed);
  if (statSync(base, { throwIfNoEntry: false })?.isDirectory())
    return { root: realpathSync(base), isFolder: true, submodules: [], remove() {} };
  const isShallow = gitIfAble("rev-parse", "--is-shallow-repository")?.toString().trim();
  if (isShallow === undefined) throw new Error(`There is no folder ${base}, and git finds no repository here.`);
  const advice = isShallow === "true" ? " This clone is shallow: fetch that revision first." : "";
  throw new Error(`${base} is neither a git revision nor a folder.${advice}`);
}

/** It reads git's objects, so no hook or filter runs, and the index and working tree are left alone. */
function checkOut(commit: string, needed: string[]): Snapshot {
  const prefix = git(["rev-parse", "--show-prefix"]).toString().replace(/\n$/, "");
  const all = git(["ls-tree", "-r", "-z", "--full-tree", commit])
    .toString()
    .split("\0")
    .flatMap((line) => {
      const [, mode, id, path = ""] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line) ?? [];
      return id && !/(?:^|\/)(?:node_modules|\.\.)(?:\/|$)/.test(path) ? { mode, id, path } : [];
    });
  const own = all.filter(({ path }) => path.startsWith(prefix));
  const reachesOut = own.some(({ mode }) => mode === LINK) || needed.some((path) => isOutside(".", path));
  const entries = reachesOut ? all : own;
  const files = entries.filter(({ mode, path }) => mode !== LINK && mode !== SUBMODULE && READABLE.test(path));
  const wanted = [...files, ...entries.filter(({ mode }) => mode === LINK)];
  const contents = git(["cat-file", "--batch"], wanted.map(({ id }) => `${id}\n`).join(""));

  const top = realpathSync(mkdtempSync(join(tmpdir(), "contracts-base-")));
  const remove = (): void => rmSync(top, { recursive: true, force: true });
  const root = resolve(top, prefix);
  process.once("exit", remove);
  for (const folder of [root, ...wanted.map(({ path }) => dirname(join(top, path)))])
    mkdirSync(folder, { recursive: true });
  let at = 0;
  for (const { mode, path } of wanted) {
    const start = contents.indexOf("\n", at) + 1;
    const size = Number(contents.toString("latin1", at, start).split(" ")[2]);
    if (Number.isNaN(size)) throw new Error(`git does not have the contents of ${path} in that revision.`);
    const [file, bytes] = [join(top, path), contents.subarray(start, start + size)];
    if (mode !== LINK) writeFileSync(file, bytes);
    else if (!isOutside(top, resolve(dirname(file), bytes.toString()))) symlinkSync(bytes.toString(), file);
    at = start + size + 1;
  }
  return {
    root,
    bytesOf: (file) => gitIfAble("cat-file", "blob", `${commit}:${relative(top, file).replaceAll(sep, "/")}`),
    submodules: entries.filter(({ mode }) => mode === SUBMODULE).map(({ path }) => relative(root, join(top, path))),
    remove,
  };
}

/** The files of a folder that a template or code could be in, by their paths from it. */
export function filesIn(root: string, folder = ""): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name === "node_modules" || entry.name.startsWith(".")) return [];
    return entry.isDirectory() ? filesIn(root, path) : entry.isFile() && READABLE.test(path) ? path : [];
  });
}
