import { test } from "node:test";
import { expect } from "chai";
import fc from "fast-check";
import { Runtime } from "../../dist/runtime/runtime.js";
import { runSteps } from "../../dist/runtime/scenario/calls.js";
import { Scenario } from "../../dist/runtime/scenario/scenario.js";
import { runTemplate } from "../../dist/template/match/run.js";
import { planOf, projectOf } from "../helpers/plans.mjs";

const key = fc.constantFrom("id", "owner", "tags");
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(1, 2, "a", null, true),
    fc.array(tie("value"), { maxLength: 2 }),
    fc.dictionary(key, tie("value"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
const response = fc.record({
  status: fc.constantFrom(200, 201, 404),
  etag: fc.constantFrom("a", "b", undefined),
  body: fc.dictionary(key, value, { minKeys: 1, noNullPrototype: true }),
});

function placesIn(value, path = "$") {
  const children = Object.entries(typeof value === "object" && value ? value : {});
  const below = (name) => (Array.isArray(value) ? `${path}[${name}]` : `${path}.${name}`);
  return [[path, value], ...children.flatMap(([name, child]) => placesIn(child, below(name)))];
}

/** Checks of every kind that hold for this response. */
function checksOf({ status, etag, body }) {
  const block = (value) => `:\n"""\n${JSON.stringify(value)}\n"""`;
  const atPlaces = placesIn(body).flatMap(([path, value]) => [
    `the response at "${path}" should be ${JSON.stringify(value)}`,
    `the response at "${path}" should include${block(value)}`,
    `the response at "${path}" should exist`,
    `I save "${path}" as "saved"`,
    ...(Array.isArray(value) ? [`the response at "${path}" should have ${value.length} items`] : []),
  ]);
  return [
    ...atPlaces,
    ...["id", "owner"].filter((name) => !(name in body)).map((name) => `the response at "${name}" should not exist`),
    `the response should match${block(body)}`,
    `the response status should be ${status}`,
    `the response status should be ${String(status)[0]}xx`,
    `the response header "ETag" should ${etag ? `be "${etag}"` : "not exist"}`,
  ];
}

const project = projectOf({}, { baseUrl: "http://api.test" });

async function runPasses({ contract }, { status, etag, body }) {
  const headers = { "content-type": "application/json", ...(etag && { etag }) };
  const transport = async ({ url }) => ({
    url,
    status,
    statusText: "",
    headers,
    body: Buffer.from(JSON.stringify(body)),
  });
  const scenario = new Scenario(new Runtime(project, transport), {}, undefined, { contract, keepsIdentity: true });
  return runSteps(scenario).then(
    () => true,
    () => false,
  );
}

function planAccepts({ exchanges: [{ response: expected }] }, { status, etag, body }) {
  const accepts = (template, value) => runTemplate(template, value).findings.length === 0;
  const header = expected.headers.get("etag");
  return (
    expected.status.codes.some((code) => new RegExp(code.replaceAll("X", ".")).test(status)) &&
    (!header || (header.template ? etag !== undefined && accepts(header.template, etag) : etag === undefined)) &&
    (!expected.body || accepts(expected.body, body))
  );
}

test("the run and the plan give the same verdict, on a response and on its mutations", async () => {
  const verdicts = { true: 0, false: 0 };
  const picks = fc.array(fc.nat(), { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(response, response, picks, async (original, other, picks) => {
      const checks = checksOf(original);
      const steps = picks.map((pick) => `Then ${checks[pick % checks.length]}`);
      const plan = planOf(['When I GET "/x"', ...steps].join("\n"));
      fc.pre(plan.exchanges[0].response.residual.length === 0);
      const mutations = [
        original,
        { ...original, status: other.status },
        { ...original, etag: other.etag },
        { ...original, body: other.body },
        { ...original, body: { ...original.body, ...other.body } },
      ];
      for (const each of mutations) {
        const verdict = await runPasses(plan, each);
        verdicts[verdict]++;
        expect(planAccepts(plan, each), `${steps.join("\n")}\n${JSON.stringify(each)}`).to.equal(verdict);
      }
    }),
    { seed: 24, numRuns: 400 },
  );
  expect(Math.min(verdicts.true, verdicts.false)).to.be.above(300);
});
