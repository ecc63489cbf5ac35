import { spawn } from "node:child_process";
import { once } from "node:events";
import { Socket } from "node:net";
import type { Writable } from "node:stream";
import { MISUSE } from "./command";

const MARK = "CUCUMBER_CONTRACTS_OUTPUT";
const DESCRIPTOR = 3;

/**
 * For output that a program reads. Support code may print, so the command runs again in a child process. What that child
 * prints goes to the error output, and only what `work` writes to `output` reaches the standard output.
 */
export async function withOwnOutput(work: (output: Writable) => Promise<number>): Promise<number> {
  if (process.env[MARK] === undefined) return runInChild();
  delete process.env[MARK];
  const output = new Socket({ fd: DESCRIPTOR, readable: false });
  const code = await work(output);
  await new Promise((flushed) => output.write("", flushed));
  return code;
}

async function runInChild(): Promise<number> {
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    env: { ...process.env, [MARK]: "1" },
    stdio: ["inherit", process.stderr.fd, process.stderr.fd, "pipe"],
  });
  child.stdio[DESCRIPTOR]?.on("data", (chunk) => process.stdout.write(chunk));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [code] = await once(child, "close");
  return code ?? MISUSE;
}
