// Each command at each stated limit. It may name the limit, but it must not run out of stack.
import { describe, test } from "node:test";
import { expect } from "chai";
import { Project, SUPPORT } from "../helpers/project.mjs";
import { reply, startServer } from "../helpers/server.mjs";
import { serve } from "./mock/shop.mjs";

const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const DEEP = { lists: nested("[", "1", "]", 512), objects: nested('{"a":', "1", "}", 512) };
const api = await startServer({ "/lists": reply(DEEP.lists), "/objects": reply(DEEP.objects) });

const matching = (path, template) =>
  `Scenario: ${path}\nWhen I POST to "/${path}" with:\n"""\n${DEEP[path] ?? 1}\n"""\nThen the response should match:\n"""\n${template}\n"""\n`;
const chain = (length) =>
  Array.from(
    { length },
    (_, at) => `@define\nScenario: level ${at} exists\n* ${at > 0 ? `level ${at - 1} exists` : 'I GET "/a"'}\n`,
  ).join("");
const rows = (amount) => `n\n${"1\n".repeat(amount)}`;
const ROWS =
  '@define\nScenario Outline: it is "<n>"\n* the variable "n" is <n>\nExamples:\n|n|\n|1|\nScenario: Rows\n* it is "<n>" for each row of "rows.csv"\n';

const projectWith = (feature, more = {}) =>
  new Project({
    "features/a.feature": `Feature: F\n${feature}`,
    "old/features/a.feature": `Feature: F\n${feature.replaceAll("1]", "true]").replaceAll("1}", "true}")}`,
    "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });`,
    "api.json": '{ "openapi": "3.1.0", "paths": { "/a": { "get": { "responses": { "200": {} } } } } }',
    ...more,
  });

describe("limits", { concurrency: 2 }, () => {
  const feature = [
    ...Object.entries(DEEP).map((each) => matching(...each)),
    matching("forms", nested("Nullable(", "{ ok: true }", ")", 511)),
    chain(17),
    ROWS,
  ].join("");
  const atLimits = () => projectWith(feature, { "features/rows.csv": rows(10_000), "old/features/rows.csv": rows(1) });

  test("a run passes at each of them", async () => {
    const { code, output } = await atLimits().cucumber();
    expect(code, output.slice(-1000)).to.equal(0);
  });

  for (const line of ["check", "format", "update", "report features", "export", "coverage api.json", "compare old"])
    test(`${line} works at each of them`, async () => {
      const { code, output } = await atLimits().command(line.split(" "));
      expect(code, output.slice(-1000)).to.equal(line === "compare old" ? 1 : 0);
      expect(output).not.to.include("call stack");
    });

  test("the mock serves them", async () => {
    const mock = await serve(atLimits());
    const response = await fetch(`${mock.url}/objects`, {
      method: "POST",
      body: DEEP.objects,
      headers: { "content-type": "application/json" },
    });
    const text = await response.text();
    await mock.stop();
    expect(text).to.equal(DEEP.objects);
  });

  test("one past each is refused by name", async () => {
    const past = [matching("lists", `[${DEEP.lists}]`), chain(18), ROWS].join("");
    const { output } = await projectWith(past, { "features/rows.csv": rows(10_001) }).command(["check"]);
    for (const words of ["limit of 512 levels", "limit of 16 levels", "the limit is 10000"])
      expect(output).to.include(words);
  });
});
