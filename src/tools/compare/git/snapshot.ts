import { cpSync, existsSync, mkdirSync, readdirSync, realpathSync, statSync, symlinkSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { isFeatureFile, isOutside } from "../../../project/files";
import { temporaryFolder } from "../../../project/write";
import { groupBy } from "../../../text/group-by";
import { Git } from "./git";
/** BASE as files. None of them is ever run. */
export interface Snapshot {
  /** What stands for the working directory. */
  root: string;
  isFolder?: boolean;
  /** Makes sure that a file is there. At first only those are, which a template or code could be in. */
  checkOut(path: string): void;
  /** Folders whose files git does not hold. */
  submodules: string[];
}

interface TreeEntry {
  mode: string;
  id: string;
  path: string;
}

const READABLE = /\.(?:feature(?:\.md)?|json5?|ya?ml|csv|[cm]?[jt]sx?)$/i;
const [LINK, SUBMODULE] = ["120000", "160000"];
/** These keep git from running a hook, and from writing into the repository. */
const SETTINGS = [
  "core.hooksPath=/dev/null",
  "core.fsmonitor=false",
  "core.splitIndex=false",
  "core.sparseCheckout=false",
];

/** `needed` are the paths that the project reads. A revision outranks a folder of the same name. */
export function snapshotOf(base: string, needed: string[]): Snapshot {
  const git = new Git();
  // In two steps, since a suffix would become part of a name such as ":/Fix".
  const named = (name: string): string | undefined =>
    git.answer("rev-parse", "--verify", "--quiet", "--end-of-options", name);
  const object = named(base);
  const commit = object && named(`${object}^{commit}`);
  if (commit) return checkOut(git, commit, needed);
  if (statSync(base, { throwIfNoEntry: false })?.isDirectory())
    return { root: realpathSync(base), isFolder: true, submodules: [], checkOut() {} };
  const isShallow = git.answer("rev-parse", "--is-shallow-repository");
  if (isShallow === undefined) throw new Error(`There is no folder ${base}, and git finds no repository here.`);
  const advice = isShallow === "true" ? " This clone is shallow: fetch that revision first." : "";
  throw new Error(`${base} is neither a git revision nor a folder.${advice}`);
}

/** Git writes the files, with its filters and line ends, through an index of our own. The user's is left alone. */
function checkOut(git: Git, commit: string, needed: string[]): Snapshot {
  const repository = resolve(git.answer("rev-parse", "--show-cdup") ?? "");
  const all = git
    .run(["ls-tree", "-r", "-z", "--full-tree", commit])
    .split("\0")
    .flatMap((line): TreeEntry | [] => {
      const [, mode = "", id, path = ""] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(line) ?? [];
      return id && !/(?:^|\/)(?:node_modules|\.\.)(?:\/|$)/.test(path) ? { mode, id, path } : [];
    });
  const prefix = prefixThen(git.answer("rev-parse", "--show-prefix") ?? "", all, repository);
  const own = all.filter(({ path }) => path.startsWith(prefix));
  const reachesOut = own.some(({ mode }) => mode === LINK) || needed.some((path) => isOutside(".", path));
  const entries = reachesOut ? all : own;

  const folder = temporaryFolder();
  const [top, index] = [join(folder, "files"), join(folder, "index")];
  const run = (args: string[], input?: string): string =>
    git.run([...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], { input, cwd: repository, index });
  const write = (wanted: TreeEntry[]): unknown =>
    run(
      ["checkout-index", "-z", "--stdin", "--force", `--prefix=${top}/`],
      wanted.map(({ path }) => `${path}\0`).join(""),
    );
  const root = resolve(top, prefix);
  const files = entries.filter(({ mode }) => mode !== LINK && mode !== SUBMODULE);
  mkdirSync(root, { recursive: true });
  run(["read-tree", commit]);
  write(files.filter(({ path }) => READABLE.test(path)));
  for (const { mode, id, path } of entries)
    if (mode === LINK) link(join(top, path), run(["cat-file", "blob", id]), top);
  return {
    root,
    checkOut: (file) => existsSync(file) || write(files.filter(({ path }) => join(top, path) === file)),
    submodules: entries.filter(({ mode }) => mode === SUBMODULE).map(({ path }) => relative(root, join(top, path))),
  };
}

/** The project's folder in BASE. If it had no features there, it is the folder that has lost the most files of the same names. */
function prefixThen(prefix: string, entries: TreeEntry[], repository: string): string {
  if (entries.some(({ path }) => path.startsWith(prefix) && isFeatureFile(path))) return prefix;
  const lost = entries
    .map(({ path }) => path)
    .filter((path) => READABLE.test(path) && !existsSync(join(repository, path)));
  const names = new Set(filesIn(".").map((file) => file.replaceAll(sep, "/")));
  const folders = lost.flatMap((path) =>
    [0, ...Array.from(path.matchAll(/\//g), ({ index }) => index + 1)].flatMap((end) =>
      names.has(path.slice(end)) ? path.slice(0, end) : [],
    ),
  );
  const candidates = [...groupBy(folders, (folder) => folder)].filter(([folder]) =>
    lost.some((path) => path.startsWith(folder) && isFeatureFile(path)),
  );
  return candidates.sort(([, left], [, right]) => right.length - left.length)[0]?.[0] ?? prefix;
}

/** A link that leads out of the snapshot is left out. Windows lets few users make links, so it may get a copy. */
function link(path: string, target: string, top: string): void {
  const destination = resolve(dirname(path), target);
  if (isOutside(top, destination)) return;
  mkdirSync(dirname(path), { recursive: true });
  try {
    symlinkSync(target, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EPERM") throw error;
    if (existsSync(destination) && isOutside(destination, path)) cpSync(destination, path, { recursive: true });
  }
}

/** The files of a folder that a template or code could be in, by their paths from it. */
export function filesIn(root: string, folder = ""): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name === "node_modules" || entry.name.startsWith(".")) return [];
    return entry.isDirectory() ? filesIn(root, path) : entry.isFile() && READABLE.test(path) ? path : [];
  });
}
