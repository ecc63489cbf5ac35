import { spawn } from "node:child_process";
import { StepError } from "../../text/step-error";
import { durationText } from "../settings/deadline";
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
    const abort = (cause: string): void => {
      clearTimeout(timer);
      reject(new StepError(`${title} ${cause}`));
      child.stdout.destroy();
      child.stderr.destroy();
      try {
        if (child.pid) process.kill(-child.pid, "SIGKILL");
      } catch {
        child.kill("SIGKILL");
      }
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
      resolve({
        exit: code ?? String(signal),
        stdout: Buffer.concat(stdout ?? []),
        stderr: Buffer.concat(stderr ?? []),
      });
    });
  });
}
