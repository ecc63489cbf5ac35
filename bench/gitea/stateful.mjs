// Records the suite on one Gitea, and runs it on a fresh one. The suite's `server` setting starts each.
import { cpSync } from "node:fs";
import { Project } from "../../test/helpers/project.mjs";
import { printTable } from "../measure.mjs";
import { prepareGitea, withGitea } from "./server.mjs";

const RUNS = 10;
const project = new Project();
cpSync(new URL("suite", import.meta.url), project.root, { recursive: true });
const totalsOf = ({ output }) => /^\d+ scenarios .*/m.exec(output)?.[0] ?? output;

const recording = await project.command(["update", "--samples", "3"], { env: prepareGitea(3901), timeout: 600_000 });
if (recording.code !== 0) console.log(recording.output);

const env = prepareGitea(3902);
const run = () => project.cucumber(["--parallel", "2"], { env });
const results = [];
while (results.length < RUNS) results.push(await run());
const failed = results.filter(({ code }) => code !== 0);
if (failed.length > 0) console.log(failed[0].output);

for (const file of ["features/issues.feature", "features/organisations.feature"])
  project.write({ [file]: project.read(file).replace(/should be 20\d/g, "should be 418") });
const broken = await run();
const users = await withGitea(env, (ask) => ask("admin/users"));

printTable(
  "Gitea, recorded by one update --samples 3",
  ["Scenarios", "Runs that passed", "With wrong statuses", "Users left besides the admin"],
  [[totalsOf(results[0]), `${RUNS - failed.length} of ${RUNS}`, totalsOf(broken), String(users.length - 1)]],
);
