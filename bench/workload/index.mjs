// The same scenarios for each contender: a GET, a status check and a strict check of the whole body.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { FORMATTER, Project } from "../../test/helpers/project.mjs";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const SCENARIOS_IN_A_FILE = 50;

export const NAMES = {
  floor: "Cucumber with empty steps (the floor)",
  undici: "Hand-written steps on undici",
  pactum: "Pactum in Cucumber steps",
  contracts: "cucumber-contracts",
  initialised: "cucumber-contracts with the book and `redact`",
  gabbi: "gabbi",
};

export const WRITING_THE_BOOK = ["--format", `"${FORMATTER}":"book.html"`];
/** What `cucumber-contracts init` adds to the default settings. */
const AS_INITIALISED = [...WRITING_THE_BOOK, "--world-parameters", '{"contracts":{"redact":["password","token"]}}'];

export async function startApi(delay = 0) {
  const child = fork(here("server.mjs"), [String(delay)]);
  const [url] = await once(child, "message");
  return {
    url,
    async takeConnectionCount() {
      child.send("count");
      return (await once(child, "message"))[0];
    },
    stop: () => child.disconnect(),
  };
}

/** Every template is different, as in a real suite, so that no cache makes parsing free. */
function templateFor(contender, id) {
  const exact = [JSON.stringify(`Comment ${id}`), id % 17];
  const ours = ["Wildcard(String)", "Wildcard(Integer)"];
  const [text, likes] = { floor: ours, contracts: ours, pactum: ['"STRING"', '"INTEGER"'] }[contender] ?? exact;
  return `{ "id": ${id}, "text": ${text}, "likes": ${likes}, "tags": ["news"], "author": { "id": 101, "handle": "ada" } }`;
}

function featuresFor(contender, ids) {
  const scenario = (id) => `
  Scenario: Read comment ${id}
    When I GET "/comments/${id}"
    Then the response status should be 200
    And the response should match:
      """
      ${templateFor(contender, id)}
      """
`;
  const files = {};
  for (let first = 0; first < ids.length; first += SCENARIOS_IN_A_FILE) {
    const scenarios = ids.slice(first, first + SCENARIOS_IN_A_FILE).map(scenario);
    files[`features/${first}.feature`] = `Feature: Comments from ${first}\n${scenarios.join("")}`;
  }
  return files;
}

function gabbiFileFor(ids) {
  const test = (id) =>
    `- name: Read comment ${id}\n  GET: /comments/${id}\n  status: 200\n  response_json_paths:\n    $: ${templateFor("gabbi", id)}\n`;
  return { "comments.yaml": `tests:\n${ids.map(test).join("")}` };
}

/** `measure` runs it in a process of its own, and gives the time from start to exit. */
export function workload(contender, size, api, args = []) {
  if (contender === "initialised") return workload("contracts", size, api, [...AS_INITIALISED, ...args]);
  const ids = Array.from({ length: size }, (_, id) => id + 1);
  const isGabbi = contender === "gabbi";
  const project = new Project(isGabbi ? gabbiFileFor(ids) : featuresFor(contender, ids));
  const support = [`${contender}.cjs`, "peak-memory.cjs"].flatMap((name) => ["--require", here(name)]);
  const options = { env: { CONTRACTS_BASE_URL: api.url }, timeout: 600_000 };
  async function measure() {
    const started = performance.now();
    const { code, output } = await (isGabbi
      ? project.run("gabbi-run", [api.url, "--", "comments.yaml"], options)
      : project.cucumber([...support, ...args], options));
    const seconds = (performance.now() - started) / 1000;
    assert(code === 0 && output.includes(isGabbi ? `Ran ${size} test` : `(${size} passed)`), output);
    const megabytes = isGabbi ? Number.NaN : Number(project.read("peak-memory")) / 1024;
    return { seconds, megabytes, connections: await api.takeConnectionCount() };
  }
  return { project, measure };
}
