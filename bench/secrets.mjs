// What masking costs when every record of a long list has a secret.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { FORMATTER, Project, SUMMARY } from "../test/helpers/project.mjs";
import { inTurns, printTable } from "./measure.mjs";

const server = createServer(({ url }, response) => {
  const records = Array.from({ length: 10_000 }, (_, id) => ({ id, [url.slice(1)]: randomUUID() }));
  response.setHeader("content-type", "application/json").end(JSON.stringify(records));
});
await once(server.listen(0, "127.0.0.1"), "listening");

function runWith(field) {
  const project = new Project({
    "features/a.feature": `Feature: F\nScenario: S\nWhen I GET "/${field}"\nThen the response at "$" should be Each({ id: Wildcard(Integer), ${field}: Wildcard(UUID) })`,
    "features/steps.cjs": 'require("cucumber-contracts/steps");',
  });
  const env = { CONTRACTS_BASE_URL: `http://127.0.0.1:${server.address().port}` };
  return async () => {
    const started = performance.now();
    const { code, output } = await project.cucumber(
      ["--format", `"${SUMMARY}"`, "--format", `"${FORMATTER}":"book.html"`],
      { env },
    );
    assert.equal(code, 0, output);
    return { seconds: (performance.now() - started) / 1000 };
  };
}

const { token, label } = await inTurns({ token: runWith("token"), label: runWith("label") }, 5);
server.close();
printTable(
  "10,000 records",
  ["seconds with a `token` field", "with the field renamed", "ratio"],
  [[token.seconds, label.seconds, token.seconds / label.seconds]],
);
