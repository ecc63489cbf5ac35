import { writeSync } from "node:fs";

const reasons = new Set<string>();
let isFailing = false;

/** For a reason that has been told in another way. */
export function omitAtExit(message: string): void {
  reasons.delete(message);
}

/** Fails the run for what no scenario can report. Cucumber sets the exit code last, so this waits for the exit. */
export function failProcess(...messages: string[]): void {
  for (const message of messages) reasons.add(message);
  if (isFailing) return;
  isFailing = true;
  process.on("exit", (code) => {
    for (const reason of reasons) writeSync(process.stderr.fd, `\n${reason}\n`);
    process.exitCode = code || 1;
  });
}
