// The mock beside Prism. PRISM is the folder in which @stoplight/prism-cli 5.14 is installed; without it, Prism is left out.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { Agent, createServer, request } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Project, ROOT } from "../test/helpers/project.mjs";
import { median, printTable, samplesInTurns } from "./measure.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const CALLERS = 10;
const [WARM_UP, REQUESTS_IN_A_RUN] = [8000, 4000];

const PET =
  "name: Wildcard(String), email: Wildcard(Email), createdAt: Wildcard(DateTime), tags: Each(Wildcard(String))";
const scenarios = (path) => `
  Scenario: Read from ${path}
    When I GET "${path}/7"
    Then the response should match:
      """
      { id: 7, ${PET} }
      """
  Scenario: Add to ${path}
    When I POST to "${path}" with:
      """
      { name: "Rex" }
      """
    Then the response status should be 201
    And the response should match:
      """
      { id: Save("id", Wildcard(Integer)), ${PET} }
      """
    When I DELETE "${path}/\${id}"
    Then the response status should be 204`;
const pathsFor = (contracts) =>
  Array.from({ length: contracts / 2 }, (_, index) => (index ? `/things${index}` : "/pets"));

function description(paths) {
  const text = (format) => ({ type: "string", format });
  const json = (properties) => ({
    content: { "application/json": { schema: { type: "object", required: Object.keys(properties), properties } } },
  });
  const fields = {
    name: text(),
    email: text("email"),
    createdAt: text("date-time"),
    tags: { type: "array", items: text() },
  };
  const pet = { description: "A pet", ...json({ id: { type: "integer" }, ...fields }) };
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "integer" } }];
  const operations = paths.flatMap((path) => [
    [`${path}/{id}`, { get: { parameters, responses: { 200: pet } } }],
    [path, { post: { requestBody: json({ name: text() }), responses: { 201: pet } } }],
  ]);
  return JSON.stringify({
    openapi: "3.0.3",
    info: { title: "Pets", version: "1" },
    paths: Object.fromEntries(operations),
  });
}

const project = new Project({
  "features/support/index.mjs": 'import "cucumber-contracts/steps";',
  ...Object.fromEntries(
    [10, 1000].map((size) => [`features/${size}.feature`, `Feature: Pets${pathsFor(size).map(scenarios).join("")}`]),
  ),
  "openapi.json": description(pathsFor(10)),
  "probe.cjs": `process.on("message", (question) => {
    const { user, system } = process.cpuUsage();
    process.send(question === "cpu" ? user + system : (gc(), process.memoryUsage().heapUsed));
  });`,
});
const ours = (size) => [join(ROOT, "dist/cli/main.js"), "mock", `features/${size}.feature`];
const { PRISM } = process.env;
const SERVERS = {
  "10 contracts": ours(10),
  "1,000 contracts": ours(1000),
  ...(PRISM && { Prism: [join(PRISM, "node_modules/@stoplight/prism-cli/dist/index.js"), "mock", "openapi.json"] }),
};

let count = 0;
const REQUESTS = {
  "The contract's GET": () => ["GET", "/pets/7"],
  "A GET with a new id each time": () => ["GET", `/pets/${++count}`],
  "A POST that makes a thing": () => ["POST", "/pets", `{"name":"Pet ${++count}"}`],
};

function send(port, agent, [method, path, body]) {
  return new Promise((resolve, reject) => {
    const headers = body && { "content-type": "application/json" };
    request({ host: "127.0.0.1", port, agent, method, path, headers }, (response) =>
      response
        .resume()
        .on("end", () =>
          response.statusCode < 300 ? resolve() : reject(new Error(`${path}: ${response.statusCode}`)),
        ),
    )
      .on("error", reject)
      .end(body);
  });
}

async function load(port, next, requests) {
  const agent = new Agent({ keepAlive: true });
  let sent = 0;
  const caller = async () => {
    while (sent++ < requests) await send(port, agent, next());
  };
  await Promise.all(Array.from({ length: CALLERS }, caller));
  agent.destroy();
}

/** Both log each request, and the log is thrown away. A start ends at the first answer. */
async function withServer(args, use) {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  const started = performance.now();
  const child = spawn(process.execPath, ["--expose-gc", "--require", "./probe.cjs", ...args, "--port", port], {
    cwd: project.root,
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  try {
    while (
      await send(port, false, ["GET", "/pets/7"]).then(
        () => false,
        (error) => error.code === "ECONNREFUSED" && child.exitCode === null,
      )
    )
      await sleep(20);
    return await use({ port, child, start: performance.now() - started });
  } finally {
    if (child.kill()) await once(child, "exit");
  }
}

function ask(child, question) {
  child.send(question);
  return once(child, "message").then(([answer]) => answer);
}

async function rates({ port, child, start }) {
  const result = { "Start, ms": start, "Start, ms of CPU": (await ask(child, "cpu")) / 1000 };
  for (const [name, next] of Object.entries(REQUESTS)) {
    await load(port, next, WARM_UP);
    const [cpu, started] = [await ask(child, "cpu"), performance.now()];
    await load(port, next, REQUESTS_IN_A_RUN);
    result[`${name}, requests a second`] = (REQUESTS_IN_A_RUN * 1000) / (performance.now() - started);
    result[`${name}, µs of CPU`] = ((await ask(child, "cpu")) - cpu) / REQUESTS_IN_A_RUN;
  }
  return result;
}

const measurements = Object.entries(SERVERS).map(([name, args]) => [name, () => withServer(args, rates)]);
const samples = await samplesInTurns(Object.fromEntries(measurements), ROUNDS);
const ratio = (key, top, bottom) =>
  samples[bottom] ? median(samples[top].map((round, at) => round[key] / samples[bottom][at][key])) : "";
printTable(
  "The mock",
  ["", ...Object.keys(SERVERS), "10 ÷ Prism", "1,000 ÷ 10"],
  Object.keys(samples["10 contracts"][0]).map((key) => [
    key,
    ...Object.values(samples).map((rounds) => median(rounds.map((round) => round[key]))),
    ratio(key, "10 contracts", "Prism"),
    ratio(key, "1,000 contracts", "10 contracts"),
  ]),
);

const heaps = await withServer(ours(10), async ({ port, child }) => {
  const [kinds, rows] = [Object.values(REQUESTS), []];
  for (let done = 20_000, turn = 0; done <= 100_000; done += 20_000) {
    await load(port, () => kinds[turn++ % kinds.length](), 20_000);
    rows.push([String(done), (await ask(child, "heap")) / 2 ** 20]);
  }
  return rows;
});
printTable("The mock's heap after collection, with those requests in turn", ["Requests", "MiB"], heaps);
