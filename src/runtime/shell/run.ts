import { spawn } from "node:child_process";
import { durationText } from "../../project/settings/deadline";
import { StepError } from "../../text/step-error";
import type { CommandLine } from "./command-line";

export interface Finished {
  /** The exit code, or the name of the signal that ended the command. */
  exit: number | string;
  stdout: Buffer;
  stderr: Buffer;
}

export interface RunOptions {
  title: string;
  cwd: string;
  timeout: number;
  maxBytes: number;
}

const ENDINGS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Ctrl-C does not reach a process group of its own. Gives the function that stops listening. */
function endWithProcess(kill: () => void): () => void {
  const release = (): void => {
    process.off("exit", kill);
    for (const signal of ENDINGS) process.off(signal, onSignal);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    kill();
    release();
    // Listening has kept the signal from ending this process.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.on("exit", kill);
  for (const signal of ENDINGS) process.prependListener(signal, onSignal);
  return release;
}

export function runCommand(
  { script, environment }: CommandLine,
  { title, cwd, timeout, maxBytes }: RunOptions,
): Promise<Finished> {
  return new Promise((resolve, reject) => {
    // Its own process group, so that all that it starts can be ended with it.
    const child = spawn("sh", ["-c", script], {
      cwd,
      env: { ...process.env, ...environment },
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const kill = (): void => {
      try {
        if (child.pid) process.kill(-child.pid, "SIGKILL");
      } catch {
        child.kill("SIGKILL");
      }
    };
    const release = endWithProcess(kill);
    const abort = (cause: string): void => {
      clearTimeout(timer);
      reject(new StepError(`${title} ${cause}`));
      child.stdout.destroy();
      child.stderr.destroy();
      kill();
      release();
    };
    const timer = setTimeout(
      () => abort(`did not finish within ${durationText(timeout)}. The timeout setting allows longer.`),
      timeout,
    );
    let size = 0;
    const [stdout, stderr] = [child.stdout, child.stderr].map((stream) => {
      const chunks: Buffer[] = [];
      stream.on("data", (chunk: Buffer) => {
        size += chunk.length;
        if (size > maxBytes) abort(`printed more than ${maxBytes} bytes. The maxBodyBytes setting allows more.`);
        else chunks.push(chunk);
      });
      return chunks;
    });
    child.on("error", (error) => abort(`could not be started (${error.message}).`));
    child.on("close", (code, signal) => {
      clearTimeout(timer);
      release();
      resolve({
        exit: code ?? String(signal),
        stdout: Buffer.concat(stdout ?? []),
        stderr: Buffer.concat(stderr ?? []),
      });
    });
  });
}
