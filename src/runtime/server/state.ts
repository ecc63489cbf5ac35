import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
/** The folder in which the workers of a run and the supervisor share the state of one server. Making it is the lock. */
export class ServerFolder {
  constructor(readonly path: string) {}

  static of(command: string, root: string): ServerFolder {
    const digest = createHash("sha256").update(`${root}\0${command}`).digest("hex").slice(0, 16);
    return new ServerFolder(join(tmpdir(), `cucumber-contracts-server-${process.getuid?.() ?? ""}-${digest}`));
  }

  /** False if another worker or run has it. */
  claim(run: number): boolean {
    const own = mkdtempSync(`${this.path}-`);
    writeFileSync(join(own, "run"), String(run));
    try {
      renameSync(own, this.path);
      return true;
    } catch {
      rmSync(own, { recursive: true, force: true });
      return false;
    }
  }

  /** `run` and `supervisor` hold process ids. `ending` says how the command ended. */
  read(name: "run" | "supervisor" | "output" | "ending"): string | undefined {
    try {
      return readFileSync(join(this.path, name), "utf8");
    } catch {
      return undefined;
    }
  }

  write(name: Parameters<ServerFolder["read"]>[0], text: string): void {
    try {
      writeFileSync(join(this.path, `${name}.new`), text);
      renameSync(join(this.path, `${name}.new`), join(this.path, name));
    } catch {
      // The folder is gone, and so nobody waits for this.
    }
  }

  remove(): void {
    rmSync(this.path, { recursive: true, force: true });
  }
}

export function isRunning(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch {
    return false;
  }
}
