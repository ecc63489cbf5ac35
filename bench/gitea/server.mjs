// A throwaway Gitea on loopback. It needs `gitea` and `git` on the PATH.
import { execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { userInfo } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Folder } from "../../test/helpers/project.mjs";

/** Makes its database, with one admin, and gives the environment that it runs in. */
export function prepareGitea(port) {
  const folder = new Folder();
  const sections = {
    "": { RUN_USER: userInfo().username, I_AM_BEING_UNSAFE_RUNNING_AS_ROOT: true, WORK_PATH: folder.root },
    server: { HTTP_ADDR: "127.0.0.1", HTTP_PORT: port, DOMAIN: "127.0.0.1", OFFLINE_MODE: true, DISABLE_SSH: true },
    database: { DB_TYPE: "sqlite3", PATH: folder.path("data.db"), SQLITE_JOURNAL_MODE: "WAL", SQLITE_TIMEOUT: 20_000 },
    security: { INSTALL_LOCK: true, PASSWORD_HASH_ALGO: "pbkdf2_v1" },
    // With these, it calls no other host.
    repository: { DISABLE_MIGRATIONS: true },
    mirror: { ENABLED: false },
    "cron.update_checker": { ENABLED: false },
    webhook: { ALLOWED_HOST_LIST: "loopback" },
    log: { LEVEL: "Warn" },
  };
  const lines = Object.entries(sections).flatMap(([name, values]) => [
    name && `[${name}]`,
    ...Object.entries(values).map((pair) => pair.join(" = ")),
  ]);
  folder.write({ "app.ini": lines.join("\n") });
  const env = {
    HOME: folder.root,
    GITEA_WORK_DIR: folder.root,
    GITEA_PORT: port,
    GITEA_USER: "boss",
    GITEA_PASSWORD: randomUUID(),
  };
  const gitea = (...args) =>
    execFileSync("gitea", ["--config", folder.path("app.ini"), ...args], {
      env: { ...process.env, ...env },
      stdio: "pipe",
    });
  gitea("migrate");
  const admin = ["--username", env.GITEA_USER, "--password", env.GITEA_PASSWORD, "--email", "boss@example.com"];
  gitea("admin", "user", "create", "--admin", "--must-change-password=false", ...admin);
  return env;
}

/** Runs `work` while the server is up, and gives it a function that calls the API as the admin. */
export async function withGitea(env, work) {
  const options = { env: { ...process.env, ...env }, stdio: "ignore" };
  const server = spawn("gitea", ["--config", `${env.GITEA_WORK_DIR}/app.ini`, "web"], options);
  const headers = {
    authorization: `Basic ${btoa(`${env.GITEA_USER}:${env.GITEA_PASSWORD}`)}`,
    "content-type": "application/json",
  };
  const ask = async (path, body) => {
    const url = new URL(path, `http://127.0.0.1:${env.GITEA_PORT}/api/v1/`);
    return (await fetch(url, { headers, ...(body && { method: "POST", body: JSON.stringify(body) }) })).json();
  };
  try {
    while (!(await ask("version").catch(() => false))) {
      if (server.exitCode !== null) throw new Error("Gitea did not start");
      await sleep(200);
    }
    return await work(ask);
  } finally {
    if (server.kill()) await once(server, "exit");
  }
}
