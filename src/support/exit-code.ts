import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const reasons = new Set<string>();
let isFailing = false;

/** A worker thread has no exit code of its own that Cucumber would see, so it must throw. */
export function failIfInThread(): void {
  if (isMainThread || reasons.size === 0) return;
  const message = [...reasons].join("\n\n");
  reasons.clear();
  throw Object.assign(new Error(message), { stack: message });
}

/** For a reason that has been reported in another way. */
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
