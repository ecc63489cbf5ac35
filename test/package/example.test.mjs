import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { Project, ROOT } from "../helpers/project.mjs";

async function runWith(change) {
  const project = new Project();
  cpSync(join(ROOT, "features"), project.path("features"), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), project.path("features/node_modules"));
  const api = project.read("features/support/blog-api.mjs");
  const changed = api.replace("const { data } = response.locals;", `$& if (path === "/comments/7") { ${change} }`);
  expect(changed).not.to.equal(api);
  project.write({ "features/support/blog-api.mjs": changed });
  const { code, output } = await project.cucumber([
    "features/comments.feature:9",
    "--import",
    "features/support/index.mjs",
  ]);
  return { code, faults: output.match(/(?:extra|missing|changed) +\$.*/g)?.map((line) => line.replace(/ +/g, " ")) };
}

for (const [what, change, fault] of [
  ["adding", "data.pinned = true", "extra $.pinned true comments.feature:14"],
  ["removing", "delete data.userId", "missing $.userId expected an integer comments.feature:17"],
  [
    "retyping",
    'data.likes = "0"',
    'changed $.likes expected an integer, at least 0, got the string "0" comments.feature:19',
  ],
]) {
  test(`${what} a field in the example API fails with its kind, path and line`, async () => {
    expect(await runWith(change)).to.eql({ code: 1, faults: [fault] });
  });
}
