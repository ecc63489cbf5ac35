// What every command costs on the import of one description.
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { startEditor } from "../test/helpers/editor.mjs";
import { FORMATTER, Project, SUMMARY } from "../test/helpers/project.mjs";

import { takeUsage } from "./measure.mjs";

const probe = fileURLToPath(new URL("workload/peak-memory.cjs", import.meta.url));

/**
 * By command, the CPU seconds and the peak megabytes. `change` alters one shape, for `compare`.
 * `feature` is the file that the language server opens. A command that runs out of `heap` megabytes has no figures.
 */
export async function costsOf(description, { change, feature, heap = 400, only = process.env.ONLY?.split(",") }) {
  const project = new Project({
    "api.json": description,
    "features/steps.cjs": 'require("cucumber-contracts/steps");',
  });
  const env = { NODE_OPTIONS: `--max-old-space-size=${heap} --require "${probe}"`, BEARER_TOKEN: "a-token" };
  const options = { env, timeout: 900_000 };
  const costs = {};
  const note = (name, { code, output }) => {
    assert(code !== 2, output.slice(-2000));
    const isSound = code === 0 || code === 1;
    const usage = takeUsage(project);
    costs[name] = isSound ? usage : {};
  };
  const wanted = (name) => only?.includes(name) ?? true;
  const measure = async (name, ...args) => wanted(name) && note(name, await project.command([name, ...args], options));

  note("import", await project.command(["import", "api.json"], options));
  await measure("check");
  await measure("format", "--check");
  await measure("report", "features");
  await measure("export");
  await measure("coverage", "api.json");

  const withMock = async (use) => {
    const running = project.command(["mock", "--port", "0"], options);
    let output = "";
    const started = new Promise((resolve) =>
      running.child.stdout.on("data", (chunk) => {
        output = output.slice(-200) + chunk;
        const url = /The mock is at (\S+)/.exec(output)?.[1];
        if (url) resolve(url);
      }),
    );
    const url = await Promise.race([started, running]);
    if (typeof url === "string") await use(url);
    running.child.kill("SIGINT");
    return running;
  };
  if (wanted("mock")) note("mock", await withMock(() => {}));
  if (wanted("run"))
    await withMock(async (url) => {
      const formats = ["--format", `"${SUMMARY}"`, "--format", `"${FORMATTER}":"book.html"`];
      const result = await project.cucumber(formats, { ...options, env: { ...env, CONTRACTS_BASE_URL: url } });
      note("run", result);
      costs.run.totals = /^\d+ scenarios .*/m.exec(result.output)?.[0];
    });
  project.write({ usage: "" });
  if (wanted("lsp")) {
    const started = performance.now();
    const editor = await startEditor(project);
    await editor.edit(feature, project.read(feature));
    costs.lsp = { seconds: (performance.now() - started) / 1000 };
    await editor.stop();
  }

  cpSync(project.path("features"), project.path("old/features"), { recursive: true });
  change(project);
  await measure("compare", "old");
  return costs;
}
