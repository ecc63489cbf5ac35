import { test } from "node:test";
import { expect } from "chai";
import { FORMATTER, Project, SUPPORT } from "../helpers/project.mjs";
import { json, redirect, reply, startServer } from "../helpers/server.mjs";

const ROUTES = {
  "/query": redirect("/back?access_token=leak-in-query&page=visible-page"),
  "/fragment": redirect("/back#access_token=leak-in-fragment"),
  "/body": json({ next: "https://example.com/a?token=leak-in-a-link" }),
  "/cut": reply('{"token":"leak-in-cut-body","na'),
  "/warning": reply('Warning: x<br>{"token":"leak-after-warning"}', { type: "text/html" }),
  "/long": json({ token: `leak-${"ab1".repeat(14_000)}` }),
};

test("a credential in a URL, in the environment or in a broken body reaches neither the book nor the console", async () => {
  const api = await startServer(ROUTES);
  const scenarios = [...Object.keys(ROUTES), "/bot${env.BOT_TOKEN}/me"].map(
    (path) => `Scenario: S\nWhen I GET "${path}"\nThen the response status should be 418`,
  );
  const project = new Project({
    "features/a.feature": `Feature: F\n${scenarios.join("\n")}`,
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`,
  });
  const { output } = await project.cucumber(["--format", `"${FORMATTER}":"book.html"`, "--format", "junit:junit.xml"], {
    env: { BOT_TOKEN: "leak-from-the-environment" },
  });
  expect(output).to.include("7 failed");
  expect(output + project.read("book.html") + project.read("junit.xml"))
    .to.include("visible-page")
    .and.not.include("leak-");
});
