// The same scenarios for each contender: a GET, a status check and a strict check of the whole body.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { FORMATTER, Project, SUMMARY } from "../../test/helpers/project.mjs";
import { takeUsage } from "../measure.mjs";
import { TOOLS } from "./tools.mjs";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const SCENARIOS_IN_A_FILE = 50;

export const NAMES = {
  floor: "Cucumber with empty steps (the floor)",
  undici: "Hand-written steps on undici",
  pactum: "Pactum in Cucumber steps",
  reporting: "Pactum, with Cucumber's HTML report",
  contracts: "cucumber-contracts, with no book",
  initialised: "cucumber-contracts as `init` sets it up",
  newman: "Newman",
  bruno: "Bruno's command line, with `--sandbox developer`",
  sandboxed: "Bruno's command line, in its default sandbox",
  gabbi: "gabbi",
};

export const WRITING_THE_BOOK = ["--format", `"${FORMATTER}":"book.html"`];
const VARIANTS = {
  initialised: ["contracts", ["--format", `"${SUMMARY}"`, ...WRITING_THE_BOOK]],
  reporting: ["pactum", ["--format", "html:report.html"]],
};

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

/** `measure` runs it in a process of its own, and gives the time from start to exit. */
export function workload(contender, size, api, args = []) {
  const [steps, more = []] = VARIANTS[contender] ?? [contender];
  const ids = Array.from({ length: size }, (_, id) => id + 1);
  const tool = TOOLS[contender];
  const bodies = ids.map((id) => [id, templateFor(steps, id)]);
  const project = new Project(tool ? tool.files(bodies, api.url) : featuresFor(steps, ids));
  const support = [`${steps}.cjs`, "peak-memory.cjs"].flatMap((name) => ["--require", here(name)]);
  const options = { env: { CONTRACTS_BASE_URL: api.url }, timeout: 600_000 };
  async function measure() {
    const started = performance.now();
    const { code, output } = await (tool
      ? project.run(tool.command, tool.args(api.url), options)
      : project.cucumber([...support, ...more, ...args], options));
    const seconds = (performance.now() - started) / 1000;
    assert(code === 0 && (tool?.ranAll(size) ?? new RegExp(`\\b${size} (?:scenarios? )?passed`)).test(output), output);
    const megabytes = tool ? Number.NaN : takeUsage(project).megabytes;
    return { seconds, megabytes, connections: await api.takeConnectionCount() };
  }
  return { project, measure };
}
