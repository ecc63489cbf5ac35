// node bench/stability/index.mjs [SERVERS…]
// Records contracts on real servers, restarts those on fresh data and new ports, and counts the scenarios that still pass.
// The servers must be on the PATH. bench/README.md says how to get them. KEEP=FOLDER saves the contracts and the output.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { Folder, Project, ROOT, SUPPORT } from "../../test/helpers/project.mjs";
import { printTable } from "../measure.mjs";
import { featureFor, SCENARIOS } from "./scenarios.mjs";
import { SERVERS } from "./servers.mjs";
import { alterations } from "./strictness.mjs";

const RESTARTS = 2;
const FEATURE = "features/api.feature";

/** Notes each scenario's verdict, and each JSON body with its contract. */
const WITNESS = `${SUPPORT}
import { appendFileSync } from "node:fs";
import { AfterStep } from "@cucumber/cucumber";
import { stringify } from "${ROOT}dist/json/print.js";
const note = (entry) => appendFileSync(process.env.NOTES, JSON.stringify(entry) + "\\n");
configure({ baseUrl: process.env.API });
After(({ result }) => void note({ passed: result.status === "PASSED" }));
AfterStep(function ({ pickle, pickleStep, result }) {
  if (pickleStep.text !== "the response should match:" || result.status === "SKIPPED") return;
  const template = pickleStep.argument.docString.content;
  const names = Array.from(template.matchAll(/\\$\\{(\\w+)/g), ([, name]) => [name, contract(this).get(name) ?? null]);
  const [body, variables] = [contract(this).response.body, Object.fromEntries(names)].map((value) => stringify(value));
  note({ step: pickle.name + ":" + pickle.steps.indexOf(pickleStep), template, body, variables });
});`;

async function freePorts() {
  const servers = [0, 1].map(() => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

async function onFreshServer({ start, ready, isReady = () => true, headers }, action) {
  const [folder, ports] = [new Folder(), await freePorts()];
  const [command, ...args] = start(folder, ports);
  const server = spawn(command, args, { cwd: folder.root, stdio: "ignore" });
  await once(server, "spawn");
  const [url, ended] = [`http://127.0.0.1:${ports[0]}`, once(server, "exit")];
  const answers = async (response) => response.ok && isReady(await response.text());
  try {
    for (let tries = 0; !(await fetch(url + ready, { headers }).then(answers, () => false)); tries++) {
      if (tries === 300 || server.exitCode !== null) throw new Error(`${command} did not start`);
      await setTimeout(200);
    }
    return await action({ API: url });
  } finally {
    server.kill();
    await ended;
  }
}

async function measure(name) {
  const server = SERVERS[name];
  const project = new Project({ "features/support.mjs": WITNESS, [FEATURE]: featureFor(name, server.headers) });
  const [notes, outputs] = [[], []];
  const witness = async (run) => {
    project.write({ notes: "" });
    outputs.push((await onFreshServer(server, (env) => run({ env: { ...env, NOTES: "notes" } }))).output);
    notes.push(...project.read("notes").trim().split("\n").map(JSON.parse));
  };
  const passesAfter = async (flags) => {
    await witness((options) => project.command(["update", ...flags], options));
    const from = notes.length;
    for (let restart = 0; restart < RESTARTS; restart++) await witness((options) => project.cucumber([], options));
    const verdicts = notes.slice(from).filter(({ step }) => !step);
    // A scenario is stable only if it passes after every restart.
    const { length } = SCENARIOS[name];
    return SCENARIOS[name].map((_, index) => verdicts.every(({ passed }, at) => passed || at % length !== index));
  };
  const [sampled, loosened] = [await passesAfter(["--samples", "3"]), await passesAfter(["--loosen"])];
  const steps = new Set(notes.flatMap(({ step }) => step ?? []));
  const bodies = [...steps].flatMap((step) => alterations(notes.filter((note) => note.step === step)) ?? []);
  if (process.env.KEEP) {
    writeFileSync(`${process.env.KEEP}/${name}.feature`, project.read(FEATURE));
    writeFileSync(`${process.env.KEEP}/${name}.txt`, outputs.join("\n=====\n"));
  }
  return [
    sampled,
    loosened,
    ...["values", "added", "removed", "retyped"].map((kind) => bodies.flatMap((body) => body[kind])),
  ];
}

const share = (results) => `${results.filter(Boolean).length}/${results.length}`;
const percent = (results) =>
  `${share(results)}, ${Math.floor((100 * results.filter(Boolean).length) / results.length)}%`;

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SERVERS);
const results = [];
for (const name of names) results.push(await measure(name));
printTable(
  "Scenarios that still pass after a restart, and alterations that are rejected",
  [
    "",
    "after `--samples 3`",
    "after `--loosen`",
    "steady value changed",
    "field added",
    "field removed",
    "value retyped",
  ],
  [
    ...results.map((columns, index) => [names[index], ...columns.map(share)]),
    ["All", ...results[0].map((_, column) => percent(results.flatMap((columns) => columns[column])))],
  ],
);
