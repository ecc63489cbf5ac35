import { test } from "node:test";
import { expect } from "chai";
import { Project, SUPPORT } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const api = await startServer({
  "/wrapped": json({ data: { password: "x", role: "admin" } }),
  "/flat": json({ password: "x", role: "admin" }),
  "/items": json({ items: [{ price: 1, links: { next: "/a" } }, { name: "B" }], links: {}, none: [] }),
  "/deleted": json({ owner: { id: 1 }, passwordChangedAt: "2020" }),
});
const { passes, fails, checkMessages } = suite("strict", { baseUrl: api.url, support: "configure({ strict: true });" });
const check = (path, words) => [`${path} ${words}`, `When I GET "${path}"\nThen the response at ${words}`];

const SUSPECT = [
  check("/wrapped", '"password" should not exist'),
  check("/flat", '"data.password" should not exist'),
  check("/items", '"items[*].price" should be Each(Wildcard(Number))'),
  check("/flat", '"items[*]" should have 0 items'),
  check("/flat", '"$" should be Not({ rolle: "admin", ... })'),
  check("/flat", '"$" should be { pasword: Absent, ... }'),
];
for (const each of SUSPECT) fails(...each);
passes(...check("/deleted", '"id" should not exist'));
passes(...check("/deleted", '"password" should not exist'));
passes(...check("/items", '"links.next" should not exist'));
passes(...check("/items", '"none[*]" should have 0 items'));
passes(...check("/items", '"items" should be Each(Not({ banned: true, ... }))'));
checkMessages();

test("without strict they pass, with one warning for each place", async () => {
  const outlines = SUSPECT.map(([, steps]) => `Scenario Outline: S\n${steps}\nExamples:\n| n |\n| 1 |\n| 2 |`);
  const { code, output } = await new Project({
    "features/a.feature": `Feature: F\n${outlines.join("\n")}`,
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`,
  }).cucumber();
  expect(code, output).to.equal(0);
  expect(output.match(/strict: true/g), output).to.have.length(SUSPECT.length);
});
