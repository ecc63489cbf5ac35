import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const folders = [];
process.on("exit", () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** The machine's own proxy and API address must not reach the tests. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(?:(?:https?|no)_proxy|CONTRACTS_.*|NODE_TEST_CONTEXT)$/i.test(name),
  ),
);

/** A folder outside the checkout, removed when the process ends. */
export class Folder {
  constructor(files = {}) {
    this.root = realpathSync(mkdtempSync(join(tmpdir(), "contracts-")));
    folders.push(this.root);
    this.write(files);
  }

  path(name) {
    return join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name, encoding = "utf8") {
    return readFileSync(this.path(name), encoding);
  }

  /** The promise also carries the process, as `child`. */
  run(command, args, { env, timeout = 120_000 } = {}) {
    const { promise, resolve } = withResolvers();
    const options = { cwd: this.root, env: { ...ENVIRONMENT, FORCE_COLOR: "0", ...env }, timeout, maxBuffer: 2 ** 28 };
    const child = execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr, output: stdout + stderr }),
    );
    return Object.assign(promise, { child });
  }
}

export function withResolvers() {
  let resolve;
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

export const SUPPORT = `
import "cucumber-contracts/steps";
import { configure, contract, defineFactory, defineFixture, defineOutputFilter, defineSession, defineShape,
  defineWildcard, lazyApp, use } from "cucumber-contracts/support";
import { After, Before, Given, Then, When } from "@cucumber/cucumber";
`;

export const FORMATTER = "./node_modules/cucumber-contracts/dist/report/formatter.js";
export const SUMMARY = "./node_modules/cucumber-contracts/dist/report/summary/formatter.js";

/** A user's project in which this checkout stands in for the installed package. */
export class Project extends Folder {
  constructor(files = {}) {
    super(files);
    mkdirSync(this.path("node_modules"), { recursive: true });
    symlinkSync(ROOT, this.path("node_modules/cucumber-contracts"));
    symlinkSync(join(ROOT, "node_modules/@cucumber"), this.path("node_modules/@cucumber"));
  }

  cucumber(args = [], options = {}) {
    return this.run(process.execPath, [join(ROOT, "node_modules/.bin/cucumber-js"), ...args], options);
  }

  command(args, options = {}) {
    return this.run(process.execPath, [join(ROOT, "dist/cli/main.js"), ...args], options);
  }
}

/** Removes the margin that a template literal has in a test. */
export function dedent(text) {
  const body = text.replace(/^\n/, "").trimEnd();
  const margin = Math.min(...(body.match(/^ *(?=\S)/gm) ?? [""]).map((spaces) => spaces.length));
  return body.replace(new RegExp(`^ {${margin}}`, "gm"), "");
}

/** Writes \${name} as @{name}, which a template literal leaves alone, and keeps backslashes. */
export function gherkin(strings, ...values) {
  return dedent(String.raw(strings, ...values)).replaceAll("@{", () => "${");
}
