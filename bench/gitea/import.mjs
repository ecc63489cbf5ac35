// Imports Gitea's own description and runs it. The suite sends made-up addresses, so run this where only loopback exists.
import assert from "node:assert/strict";
import { networkInterfaces } from "node:os";
import { Project } from "../../test/helpers/project.mjs";
import { resultsIn } from "../../test/helpers/suite.mjs";
import { printTable } from "../measure.mjs";
import { prepareGitea, withGitea } from "./server.mjs";

assert(
  Object.values(networkInterfaces())
    .flat()
    .every(({ internal }) => internal),
  "Run this under unshare -n, as bench/README.md shows",
);

const env = prepareGitea(3903);
await withGitea(env, async (ask) => {
  await ask("admin/users", { username: "ada", email: "ada@example.com", password: "analytical-engine" });
  await ask("orgs", { username: "acme" });
  await ask("orgs/acme/teams", { name: "editors", permission: "read", units: ["repo.code"] });
  await ask("user/repos", { name: "notes", auto_init: true });
  const everything = async () => {
    const lists = await Promise.all(
      ["admin/users", "admin/orgs", "orgs/acme/teams", "repos/search"].map((path) => ask(path)),
    );
    return lists
      .flatMap((list) => list.data ?? list)
      .map((thing) =>
        JSON.stringify(thing, (key, value) =>
          /^(?:last_login|size|updated_at)$/.test(key) ? undefined : Array.isArray(value) ? value.toSorted() : value,
        ),
      );
  };
  const before = await everything();

  const project = new Project({
    "swagger.json": JSON.stringify(await ask("/swagger.v1.json")),
    "features/support.mjs": 'import "cucumber-contracts/steps";',
  });
  const imported = await project.command(["import", "swagger.json", "--out", "features", "--open", "--nullable"]);
  console.log(imported.stdout.slice(imported.stdout.indexOf("Wrote")));
  const credentials = { BASIC_AUTH_USER: env.GITEA_USER, BASIC_AUTH_PASSWORD: env.GITEA_PASSWORD };
  await project.cucumber(["--tags", "not @define", "--parallel", "2", "--format", "message:run.ndjson"], {
    env: { ...credentials, CONTRACTS_BASE_URL: `http://127.0.0.1:${env.GITEA_PORT}/api/v1` },
    timeout: 900_000,
  });
  const results = resultsIn(project.read("run.ndjson"), ({ uri, name }) => `${uri} ${name}`);
  if (process.env.VERBOSE)
    for (const [name, { status, message }] of results)
      if (status === "FAILED") console.log(name, "|", message.replace(/\s+/g, " "));

  const after = await everything();
  const amount = (wanted) => String([...results.values()].filter(({ status }) => status === wanted).length);
  const [changed, left] = [
    before.filter((each) => !after.includes(each)),
    after.filter((each) => !before.includes(each)),
  ];
  for (const thing of [...changed, ...left]) console.log(thing.slice(0, 300));
  printTable(
    "Gitea's description, imported with no hand edit",
    ["Operations", "Passed", "Failed", "Skipped", "Things changed", "New things left"],
    [
      [
        String(results.size),
        amount("PASSED"),
        amount("FAILED"),
        amount("SKIPPED"),
        String(changed.length),
        String(after.length - before.length),
      ],
    ],
  );
});
