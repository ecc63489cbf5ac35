import { spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { stripVTControlCharacters } from "node:util";
import { isMainThread } from "node:worker_threads";
import type { Project } from "../../project/project";
import { durationText } from "../../project/settings/deadline";
import { Secrets } from "../../secrets/secrets";
import { StepError } from "../../text/step-error";
import { indent, reveal } from "../../text/words";
import { RequestError } from "../exchanges/perform";
import type { Runtime } from "../runtime";
import { Scenario } from "../scenario/scenario";
import { isRunning, ServerFolder } from "./state";

const DEFAULT_TIMEOUT = 60_000;
const POLL_MILLISECONDS = 100;
const LONGEST_STOP = 5000;
const SHOWN_LINES = 20;

/** Cucumber's workers are children of the run's process, or from version 13 its threads. */
const isChildWorker = isMainThread && process.env.CUCUMBER_WORKER_ID !== undefined && process.send !== undefined;
const RUN = isChildWorker ? process.ppid : process.pid;

function folderOf({ settings, files }: Project): ServerFolder {
  return ServerFolder.of(settings.server?.command ?? "", files.absolute("."));
}

/** Waits until the API of the `server` setting answers. The first worker that finds nothing listening starts it. */
export async function startServer(runtime: Runtime): Promise<void> {
  const { project } = runtime;
  const { command = "", ready = "/", timeout = DEFAULT_TIMEOUT } = project.settings.server ?? {};
  if (project.baseUrl === undefined)
    throw new StepError("The server setting needs baseUrl, to know where the API will answer.");
  const address = /^https?:/i.test(ready) ? ready : `${project.baseUrl.replace(/\/$/, "")}/${ready.replace(/^\//, "")}`;
  const [folder, deadline] = [folderOf(project), performance.now() + timeout];
  const failure = (problem: string): StepError => {
    const secrets = new Secrets(project.settings.redact);
    for (const [name, value] of Object.entries(process.env)) secrets.learnEnvironment(name, value);
    const lines = stripVTControlCharacters(folder.read("output") ?? "")
      .trimEnd()
      .split("\n")
      .slice(-SHOWN_LINES)
      .join("\n");
    const output = lines ? `Its last output:\n\n${indent(reveal(lines))}` : "It printed nothing.";
    return new StepError(secrets.rawText(`The server \`${command}\` ${problem}. ${output}`));
  };

  let last = "nothing answered";
  for (; performance.now() < deadline; await sleep(POLL_MILLISECONDS)) {
    const owner = folder.read("run");
    // The server of a run that has ended may still answer, but is about to stop.
    if (owner !== undefined && !isRunning(Number(owner))) {
      if (!isRunning(Number(folder.read("supervisor")))) folder.remove();
      continue;
    }
    const answer = await statusAt(runtime, ready, deadline);
    // Our mock answers 501 to a path that no contract has.
    if (typeof answer === "number" && (answer < 500 || answer === 501)) return;
    const ending = folder.read("ending");
    if (ending !== undefined) throw failure(`${ending} before ${ready} answered`);
    if (answer === "unreachable" && folder.claim(RUN)) supervise(folder, project);
    last = typeof answer === "number" ? `it answered ${answer}` : last;
  }
  throw failure(`was not ready at ${address} within ${durationText(timeout)}: ${last}`);
}

async function statusAt(runtime: Runtime, url: string, deadline: number): Promise<number | RequestError["code"]> {
  const { http } = new Scenario(runtime);
  try {
    const request = http.prepare({ method: "GET", url }, http.next);
    return (await http.perform(request, Math.max(POLL_MILLISECONDS, deadline - performance.now()))).response.status;
  } catch (error) {
    if (error instanceof RequestError) return error.code;
    throw error;
  }
}

function supervise(folder: ServerFolder, project: Project): void {
  const args = [require.resolve("./supervisor"), folder.path, project.settings.server?.command ?? ""];
  spawn(process.execPath, args, {
    cwd: project.files.absolute("."),
    detached: true,
    stdio: "ignore",
    windowsHide: true,
  }).unref();
  stopServerAtExit(project);
}

const stopping = new WeakSet<Project>();

/** The supervisor would notice the end by itself. This makes the run wait for it, so that the port is free afterwards. */
export function stopServerAtExit(project: Project): void {
  if (isChildWorker || !isMainThread || stopping.has(project)) return;
  stopping.add(project);
  process.on("exit", () => {
    let folder: ServerFolder;
    try {
      folder = folderOf(project);
    } catch {
      // The settings have a mistake, so nothing was started.
      return;
    }
    const supervisor = Number(folder.read("supervisor"));
    // On Windows a signal would end the supervisor before it has ended the server.
    if (Number(folder.read("run")) !== RUN || !isRunning(supervisor) || process.platform === "win32") return;
    process.kill(supervisor, "SIGTERM");
    const deadline = performance.now() + LONGEST_STOP;
    while (folder.read("run") !== undefined && performance.now() < deadline)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  });
}
