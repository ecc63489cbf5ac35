// The tools read one plan through one loader, so each sees the same features and the same promises.
import { describe, test } from "node:test";
import { expect } from "chai";
import { Project, SUPPORT } from "../helpers/project.mjs";
import { serve } from "./mock/shop.mjs";

const projectWith = (files) => new Project({ "features/support.mjs": SUPPORT, ...files });
const exported = async (project) => {
  const { output, code } = await project.command(["export", "--out", "api.json"]);
  expect(code, output).to.equal(0);
  return JSON.parse(project.read("api.json"));
};
async function statusesAt(project, paths) {
  const mock = await serve(project);
  try {
    return await Promise.all(paths.map(async (path) => (await fetch(mock.url + path)).status));
  } finally {
    await mock.stop();
  }
}

describe("the tools agree", { concurrency: 2 }, () => {
  test("on the language and the tags of Cucumber's configuration", async () => {
    const project = projectWith({
      "cucumber.js": 'module.exports = { default: { language: "fr", tags: "not @old" } };',
      "features/a.feature": `Fonctionnalité: F
        Plan du scénario: S
          Quand I GET "/<path>"
          Alors the response status should be 204
          Exemples:
            | path |
            | new  |
          @old
          Exemples:
            | path |
            | old  |`,
    });
    expect((await exported(project)).paths).to.have.keys("/new");
    expect(await statusesAt(project, ["/new", "/old"])).to.eql([204, 501]);
  });

  test("on which segments are parameters, and on a counted list", async () => {
    const project = projectWith({
      "features/a.feature": `Feature: F
        Scenario: Word\n* I GET "/auth/2fa"\n* the response at "$" should have 2 items
        Scenario: Id\n* I GET "/orders/ord_123"\n* the response status should be 204`,
    });
    const { paths } = await exported(project);
    expect(paths).to.have.keys("/auth/2fa", "/orders/{id}");
    expect(JSON.stringify(paths["/auth/2fa"])).to.include('"type":"array"');
    expect(await statusesAt(project, ["/auth/2fa", "/auth/logout", "/orders/ord_456"])).to.eql([200, 501, 204]);
  });

  test("on a feature that cannot be read", async () => {
    const project = projectWith({
      "features/a.feature": 'Feature: F\rScenario: S\r* I GET "/a"\r',
      "api.json": '{ "openapi": "3.1.0", "paths": { "/a": { "get": { "responses": { "200": {} } } } } }',
    });
    for (const args of [["check"], ["export"], ["coverage", "api.json"], ["mock", "--port", "0"]]) {
      const { code, output } = await project.command(args);
      expect([code > 0, output.match(/read as one line/g)?.length], `${args}: ${output}`).to.eql([true, 1]);
    }
  });
});
