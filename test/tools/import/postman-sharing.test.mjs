import { test } from "node:test";
import { expect } from "chai";
import { featureFiles } from "../../../dist/tools/import/output.js";
import { postman } from "../../../dist/tools/import/postman/index.js";
import { rootOf } from "../../openapi/descriptions.mjs";

const script = (listen, ...exec) => [{ listen, script: { exec } }];
const item = (name, more) => ({ name, request: { method: "GET", url: `{{base}}/${name}` }, ...more });
function importOf(collection) {
  const { features } = postman.translate([rootOf({ "c.json": { info: { name: "Depot" }, ...collection } })], {});
  return featureFiles(features)
    .map(({ content }) => content)
    .join("\n");
}
const withTests = (...lines) => importOf({ item: [item("a", { event: script("test", ...lines) })] });
const PENDING = "this is still to be written:";

test("a guard around a saved value becomes the step that saves it, and any other condition does not", () => {
  const saving = (condition) =>
    withTests("var made = pm.response.json();", `if (${condition}) pm.environment.set("crate", made.id);`);
  expect(saving("made.id")).to.include('I save "id" as "crate"').and.not.include(PENDING);
  expect(saving("made.isNew")).to.include(PENDING).and.not.include("I save");
});

test("an inner condition leaves the checks beside it in the feature", () => {
  const text = withTests(
    'var fine = responseCode.code === 200; tests["fine"] = fine;',
    'if (fine) { var page = JSON.parse(responseBody); tests["counted"] = page.hasOwnProperty("total");',
    '  if (page.crates.length) tests["weighed"] = page.crates[0].hasOwnProperty("weight"); }',
  );
  expect(text).to.include('"total" should exist').and.include(PENDING).and.include("weighed");
});

test("a script of the whole collection is left to be written once, and every request runs it", () => {
  const text = importOf({
    item: ["a", "b", "c"].map((name) => item(name)),
    event: script("prerequest", "pm.sendRequest('x');"),
  });
  expect([
    text.split(PENDING).length - 1,
    text.match(/(?:Given|And) the preparations of Depot have run/g).length,
  ]).to.eql([1, 3]);
});

test("a limit on redirects is listed, and a lifetime that was running down is not demanded", () => {
  expect(importOf({ item: [item("a", { protocolProfileBehavior: { maxRedirects: 1 } })] })).to.include("maxRedirects");
  const response = [{ code: 200, body: '{"expires_in":28417,"ttl":3600}' }];
  expect(importOf({ item: [item("a", { response })] }))
    .to.include("expires_in: Wildcard(Integer)")
    .and.include("ttl: 3600");
});
