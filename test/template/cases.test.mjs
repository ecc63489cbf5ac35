import { readFileSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { JsonError, match, parseJson, TemplateError } from "cucumber-contracts";

for (const { name, template, body, variables, shapes, expect: expected } of JSON.parse(
  readFileSync(new URL("cases.json", import.meta.url)),
)) {
  test(name, () => {
    const run = () => match(template, parseJson(body), { variables, shapes });
    const errorType = { TemplateError, JsonError }[expected];
    if (errorType) return void expect(run).to.throw(errorType);
    const { ok, differences } = run();
    expect(ok).to.equal(expected === "match");
    if (Array.isArray(expected))
      expect(differences.map(({ kind, path }) => `${kind} ${path}`)).to.have.members(expected);
  });
}
