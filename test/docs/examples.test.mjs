// Runs each page's fenced blocks in order, in a project of the page's own that has the example API's support code.
//
//   ```gherkin            must pass; steps alone are put in a scenario
//   ```gherkin fails      must fail, with the message in the text block that follows
//   ```ANY file=PATH      is saved there
//   ```console            each "$ npx …" or "$ curl …" must print what follows it, where ... is any text
//   ```js run             must run, and print the text block that follows, if one does
//   ```json5              must be a template
import { once } from "node:events";
import { cpSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { match, parseTemplate } from "cucumber-contracts";
import jsonServer from "json-server";
import { createBlog } from "../../features/support/blog-api.mjs";
import { blocksIn, installedPackages, PAGES } from "../helpers/manual.mjs";
import { Folder, ROOT } from "../helpers/project.mjs";
import { resultsIn } from "../helpers/suite.mjs";

import { serve } from "../tools/mock/shop.mjs";

const modules = installedPackages();
const COMMANDS = {
  "cucumber-js": "@cucumber/cucumber/bin/cucumber.js",
  "cucumber-contracts": "cucumber-contracts/dist/cli/main.js",
};
const env = { BLOG_PASSWORD: "analytical-engine" };

function expectText(actual, expected) {
  const { ok } = match(`Text(${JSON.stringify(expected.trim().replaceAll("${", () => "$${"))})`, actual.trim());
  expect(ok, `the manual has:\n${expected}\nbut it is:\n${actual}\n`).to.equal(true);
}

class Reader {
  constructor(project) {
    this.project = project;
  }

  async npx(command, ...args) {
    // This needs another TypeScript than ours, so it is installed apart.
    if (command === "openapi-typescript") {
      const tool = new Folder({ "package.json": "{}" });
      await tool.run("npm", ["install", "--no-audit", "--no-fund", "openapi-typescript@7", "typescript@5"]);
      return this.project.run(tool.path("node_modules/.bin/openapi-typescript"), args);
    }
    return this.project.run(process.execPath, [join(modules, COMMANDS[command]), ...args], { env });
  }

  async gherkin({ mark, text }, shown) {
    // Messages name the file after the resource, as a project would.
    const file = `features/${/"\/(\w+)/.exec(text)?.[1] ?? "example"}.feature`;
    const scenario = text.includes("Scenario:") ? text : `Scenario: Example\n${text}`;
    this.project.write({ [file]: `Feature: Example\n${scenario}` });
    const { output } = await this.npx("cucumber-js", file, "--format", "message:example.ndjson");
    const { status, message } = [...resultsIn(this.project.read("example.ndjson")).values()].at(-1) ?? {};
    expect(status, output).to.equal(mark === "fails" ? "FAILED" : "PASSED");
    if (mark === "fails") expectText(message, shown);
  }

  async console({ text }) {
    for (const [, program, line, shown] of text.matchAll(/^\$ (npx|curl) (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
      const { code = 0, output } = await (program === "curl"
        ? this.curl(line)
        : / mock\b/.test(line)
          ? this.startMock(line)
          : this.npx(...line.split(" ")));
      expectText(output, shown);
      expect(code, output).to.equal(/differs|\d mistake|would change/.test(shown) ? 1 : 0);
    }
  }

  async startMock(line) {
    this.mock = await serve(
      {
        command: (args) => this.project.run(process.execPath, [join(modules, COMMANDS["cucumber-contracts"]), ...args]),
      },
      line.split(" ").slice(2),
    );
    return { output: this.mock.start.replace(this.mock.url, "http://127.0.0.1:4000") };
  }

  async curl(line) {
    const [, method, path, body] = /^(?:-X (\w+) )?"?localhost:4000([^\s"]*)"?(?: --json '(.*)')?$/.exec(line);
    const headers = body && { "content-type": "application/json" };
    return {
      output: await (
        await fetch(this.mock.url + path, { method: method ?? (body ? "POST" : "GET"), headers, body })
      ).text(),
    };
  }

  async js({ text }, shown = "") {
    this.project.write({ "example.mjs": text });
    const { code, output } = await this.project.run(process.execPath, ["example.mjs"]);
    expect(code, output).to.equal(0);
    expectText(output, shown);
  }

  json5({ text }) {
    parseTemplate(text);
  }
}

function projectFor(isTutorial) {
  const project = new Folder({ "package.json": "{}" });
  symlinkSync(modules, project.path("node_modules"));
  for (const part of isTutorial ? [] : ["support", "shapes", "signing-in.feature"]) {
    cpSync(join(ROOT, "features", part), project.path(`features/${part}`), { recursive: true });
  }
  return project;
}

for (const [name, page] of PAGES) {
  if (blocksIn(page).every(({ language }) => language === "sh" || language === "text")) continue;
  test(`the examples in ${name} work`, async (context) => {
    const isTutorial = name.endsWith("tutorial.md");
    const reader = new Reader(projectFor(isTutorial));
    const fromFile = (...args) => jsonServer.create().use(jsonServer.router(reader.project.path("db.json")))(...args);
    const server = createServer(isTutorial ? fromFile : createBlog().app);
    await once(server.listen(0, "127.0.0.1"), "listening");
    context.after(() => {
      server.close().closeAllConnections();
      return reader.mock?.stop();
    });

    const blocks = blocksIn(page.replaceAll("localhost:3000", `127.0.0.1:${server.address().port}`));
    for (const [index, block] of blocks.entries()) {
      const next = blocks[index + 1];
      if (block.mark.startsWith("file=")) reader.project.write({ [block.mark.slice("file=".length)]: block.text });
      else if (!["sh", "text", "lua", "ts"].includes(block.language)) {
        await reader[block.language](block, next?.language === "text" ? next.text : undefined);
      }
    }
    // A file that the page saved last must at least load.
    const { code, output } = await reader.npx("cucumber-js", "--dry-run");
    expect(code, output).to.equal(0);
  });
}
