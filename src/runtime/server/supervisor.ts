import { spawn, spawnSync } from "node:child_process";
import { isRunning, ServerFolder } from "./state";

// A process of its own. It starts the API, and ends it with all its children once the run has ended, however that ended.

const KEPT_CHARACTERS = 4000;
const GRACE_MILLISECONDS = 3000;

const [path = "", command = ""] = process.argv.slice(2);
const folder = new ServerFolder(path);
const run = Number(folder.read("run"));
const isWindows = process.platform === "win32";
const server = spawn(command, { shell: true, detached: !isWindows, stdio: ["ignore", "pipe", "pipe"] });
const closed = new Promise((resolve) => server.on("close", resolve).on("error", resolve));
let output = "";
let saved = "";

function saveOutput(): void {
  if (saved !== output) folder.write("output", output);
  saved = output;
}

function signal(name: NodeJS.Signals): void {
  if (server.pid === undefined) return;
  try {
    if (isWindows) spawnSync("taskkill", ["/pid", String(server.pid), "/T", "/F"]);
    else process.kill(-server.pid, name);
  } catch {
    // All of them have ended.
  }
}

async function stop(): Promise<void> {
  clearInterval(watching);
  signal("SIGTERM");
  await Promise.race([closed, new Promise((resolve) => setTimeout(resolve, GRACE_MILLISECONDS))]);
  signal("SIGKILL");
  folder.remove();
  process.exit();
}

for (const stream of [server.stdout, server.stderr])
  stream.setEncoding("utf8").on("data", (text) => {
    output = (output + text).slice(-KEPT_CHARACTERS);
  });
server.on("error", (error) => folder.write("ending", `could not be started (${error.message})`));
server.on("exit", (code, name) =>
  // Its last output may still be on its way.
  setTimeout(() => {
    saveOutput();
    folder.write("ending", code === null ? `was ended by ${name}` : `exited with ${code}`);
  }, 100),
);
const watching = setInterval(() => (isRunning(run) ? saveOutput() : stop()), 100);
process.on("SIGTERM", stop);
folder.write("supervisor", String(process.pid));
