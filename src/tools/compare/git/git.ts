import { execFileSync } from "node:child_process";
/** Runs git in the working directory. */
export class Git {
  private readonly env: NodeJS.ProcessEnv = process.env;

  /** A hook's GIT_DIR makes git take the working directory for the top of the repository, so git first looks for itself. */
  constructor() {
    const { GIT_DIR, GIT_INDEX_FILE: _, ...own } = process.env;
    if (GIT_DIR === undefined || own.GIT_WORK_TREE !== undefined) return;
    this.env = own;
    if (this.answer("rev-parse", "--git-dir") === undefined) this.env = process.env;
  }

  run(args: string[], { input, cwd, index }: { input?: string; cwd?: string; index?: string } = {}): string {
    const env = { ...this.env, ...(index && { GIT_INDEX_FILE: index }) };
    return execFileSync("git", args, { input, cwd, env, maxBuffer: 2 ** 29, stdio: "pipe", encoding: "utf8" });
  }

  /** The one line that git prints, or undefined if it fails. */
  answer(...args: string[]): string | undefined {
    try {
      return this.run(args).replace(/\n$/, "");
    } catch {
      return undefined;
    }
  }
}
