import { join } from "node:path";
import { describe, test } from "node:test";
import { expect } from "chai";
import { gitUrl, succeed, tarball, testInstalled } from "../helpers/installed.mjs";
import { Folder, ROOT } from "../helpers/project.mjs";

const packed = await tarball();
const tool = (name, ...args) => succeed(new Folder(), join(ROOT, "node_modules/.bin", name), args);

describe("from npm pack", () => testInstalled(packed, { cucumber: "12" }));

describe("from a git URL", async () => testInstalled(await gitUrl(), { cucumber: "12" }));

test("publint finds nothing wrong", async () => {
  expect(await tool("publint", "run", packed, "--strict")).not.to.match(/Errors:|Warnings:/);
});

test("the types resolve in every module system", async () => {
  const groups = ["body", "connection", "request", "response", "shell", "variables"].map((group) => `steps/${group}`);
  expect(await tool("attw", packed, "--include-entrypoints", ...groups)).to.include("No problems found");
});
