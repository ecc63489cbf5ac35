// What ten times the input costs each command, in a heap of 400 MB.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { FORMATTER, Project, SUMMARY } from "../test/helpers/project.mjs";
import { printTable, takeUsage } from "./measure.mjs";
import { TOOLS } from "./workload/tools.mjs";

const range = (size, each) => Array.from({ length: size }, (_, index) => each(index));
const record = (id) => ({ id, name: `Customer ${id}`, address: { city: "Leeds", zip: String(10_000 + id) } });
const BODIES = {
  records: (size) => range(size, record),
  fields: (size) => Object.fromEntries(range(size, (id) => [`field${id}`, id % 3 ? id : { a: `text ${id}` }])),
};
const server = createServer(({ url }, response) => {
  const [, kind, size] = url.split("/");
  response.setHeader("content-type", "application/json");
  response.end(JSON.stringify(BODIES[kind]?.(Number(size)) ?? record(Number(size))));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const url = `http://127.0.0.1:${server.address().port}`;

const matching = (template) => `Then the response should match:\n"""\n${template}\n"""\n`;
const one = (steps) => ({ "features/a.feature": `Feature: F\nScenario: S\n${steps}` });
const TEMPLATE = (type) =>
  `{ id: Wildcard(${type}), name: Wildcard(String), address: { city: "Leeds", zip: /^\\d+$/ } }`;

/** Fifty scenarios to a file, each with an endpoint of its own. */
function features(size, template, folder = "features") {
  const scenario = (id) => `Scenario: S${id}\nWhen I GET "/things${id}/${id}"\n${matching(template)}`;
  const text = (file) => `Feature: F${file}\n${range(50, (index) => scenario(file * 50 + index)).join("")}`;
  return Object.fromEntries(range(size / 50, (file) => [`${folder}/${file}.feature`, text(file)]));
}

function description(size) {
  const schema = {
    type: "object",
    required: ["id"],
    properties: { id: { type: "integer" }, name: { type: "string" } },
  };
  const operation = (id) => ({
    tags: [`tag${id % 20}`],
    parameters: [{ name: "id", in: "path", required: true, schema: { type: "integer" } }],
    responses: {
      200: { description: "", content: { "application/json": { schema: { $ref: `#/components/schemas/T${id}` } } } },
    },
  });
  const paths = Object.fromEntries(range(size, (id) => [`/things${id}/{id}`, { get: operation(id) }]));
  const schemas = Object.fromEntries(range(size, (id) => [`T${id}`, schema]));
  return {
    "api.json": JSON.stringify({
      openapi: "3.0.3",
      info: { title: "T", version: "1" },
      paths,
      components: { schemas },
    }),
  };
}

const suiteOf = (tool) => (size) =>
  TOOLS[tool].files(
    range(size, (id) => [id, JSON.stringify(record(id))]),
    url,
  );
const sound = (size) => features(size, TEMPLATE("Integer"));
const drifted = (size) => features(size, TEMPLATE("String"));
const twice = (size, last) =>
  `When I GET "/records/${size}"\nAnd I save the response as "a"\nAnd I GET "/records/${size}"\n${last}`;

/** What is done, the smaller size with its unit, the files, the arguments and the exit code. No arguments is a run. */
const JOBS = [
  [
    "A template that every record fails",
    10_000,
    "records",
    (size) => one(`When I GET "/records/${size}"\n${matching(`Each(${TEMPLATE("String")})`)}`),
    "",
    1,
  ],
  [
    '`the same as "a" ignoring "$..zip"`',
    10_000,
    "records",
    (size) => one(twice(size, 'Then the response should be the same as "a" ignoring "$..zip"')),
    "",
    0,
  ],
  ["A run in which every scenario fails", 500, "scenarios", drifted, "", 1],
  [
    "`update` of `{ a: 1 }`",
    1000,
    "new fields",
    (size) => one(`When I GET "/fields/${size}"\n${matching("{ a: 1 }")}`),
    "update",
    0,
  ],
  [
    "`update` of an empty template",
    10_000,
    "records",
    (size) => one(`When I GET "/records/${size}"\n${matching("")}`),
    "update",
    0,
  ],
  ["`update --samples 3 --shapes`", 200, "scenarios", (size) => features(size, ""), "update --samples 3 --shapes", 0],
  ["`check`", 500, "scenarios", sound, "check", 0],
  ["`report`", 500, "scenarios", sound, "report features", 0],
  [
    "`compare`, with each changed",
    500,
    "scenarios",
    (size) => ({ ...drifted(size), ...features(size, TEMPLATE("Integer"), "old/features") }),
    "compare old",
    1,
  ],
  ["`export`", 500, "scenarios", sound, "export", 0],
  ["`coverage`", 500, "operations", (size) => ({ ...sound(size), ...description(size) }), "coverage api.json", 0],
  ["`import` of OpenAPI", 500, "operations", description, "import api.json", 0],
  ["`import` of gabbi", 500, "tests", suiteOf("gabbi"), "import comments.yaml", 0],
  ["`import` of Postman", 500, "requests", suiteOf("newman"), "import comments.json", 0],
];

const peakMemory = fileURLToPath(new URL("workload/peak-memory.cjs", import.meta.url));
const env = { CONTRACTS_BASE_URL: url, NODE_OPTIONS: `--max-old-space-size=400 --require "${peakMemory}"` };

async function measure(files, args, exitCode) {
  const project = new Project({ ...files, "features/steps.cjs": 'require("cucumber-contracts/steps");' });
  const started = performance.now();
  const { code, output } = await (args
    ? project.command(args.split(" "), { env })
    : project.cucumber(["--format", `"${SUMMARY}"`, "--format", `"${FORMATTER}":"book.html"`], { env }));
  assert.equal(code, exitCode, output.slice(-2000));
  return { seconds: (performance.now() - started) / 1000, megabytes: takeUsage(project).megabytes };
}

const rows = [];
for (const [name, size, unit, filesFor, args, exitCode] of JOBS) {
  const [small, large] = [
    await measure(filesFor(size), args, exitCode),
    await measure(filesFor(size * 10), args, exitCode),
  ];
  const input = `${(size * 10).toLocaleString("en")} ${unit}`;
  rows.push([
    name,
    input,
    large.seconds,
    large.seconds / small.seconds,
    large.megabytes,
    large.megabytes / small.megabytes,
  ]);
}
server.close();
printTable("Ten times the input", ["", "input", "seconds", "to a tenth", "peak MB", "to a tenth"], rows);
