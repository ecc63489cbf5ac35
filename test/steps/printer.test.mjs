import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import fc from "fast-check";
import { contractsIn } from "../../dist/contract/contract.js";
import { plain } from "../../dist/contract/draft.js";
import { printFeature } from "../../dist/steps/print/feature.js";
import { allSteps } from "../../dist/steps/vocabulary.js";
import { bindTemplate } from "../../dist/template/bind/binder.js";
import { interpolate } from "../../dist/template/bind/variables.js";
import { ROOT } from "../helpers/project.mjs";

const read = (text, file = "printed.feature") => contractsIn(file, text, allSteps);
const actionsOf = ({ steps }) => steps.map(({ action }) => action).filter(({ kind }) => kind !== "unknown");
const withoutPlaces = (value) =>
  JSON.parse(JSON.stringify(value, (_, part) => (typeof part?.text === "string" ? part.text : part)));

test("every example feature, printed and read again, gives the same contracts", () => {
  const files = readdirSync(join(ROOT, "features"), { recursive: true }).filter((name) =>
    /\.feature(?:\.md)?$/.test(name),
  );
  const contracts = files.flatMap((file) => read(readFileSync(join(ROOT, "features", file), "utf8"), file));
  const meaning = (contract) => withoutPlaces([contract.name, contract.tags, actionsOf(contract)]);
  const printed = printFeature({
    name: "All",
    scenarios: contracts.map((each) => ({ ...each, lines: actionsOf(each) })),
  });
  expect(contracts).to.have.length.above(30);
  expect(read(printed).map(meaning)).to.eql(contracts.map(meaning));
});

test("any text stays text: in a step's line, a cell, a doc string, a name, prose and a comment", () => {
  const pieces = [
    '"',
    "'",
    '"""',
    "```",
    '\\"\\"\\"',
    "\\",
    "\\n",
    "|",
    "\n",
    "\r",
    " ",
    "\t",
    "${x}",
    "$",
    "<a>",
    "#",
    "@a",
    "é",
  ];
  const lines = ['\nWhen I GET "/"\n', '\nthen I GET "/"\n', "\nScenario: x\n", "\n* a\n", "\nExamples:\n"];
  const texts = fc.array(fc.constantFrom(...pieces, ...lines), { maxLength: 6 }).map((parts) => parts.join(""));
  const holds = (text) => {
    const [name, source] = [plain("n"), plain(text)];
    const body = { form: "text", source, type: "text/plain" };
    const sent = [
      { kind: "setCookie", name, value: source },
      { kind: "addQuery", pairs: [[name, source]] },
      { kind: "send", method: "PUT", url: plain("/"), headers: [[name, source]], body },
    ];
    const scenario = { name: text, description: text, lines: [{ kind: "comment", text }, ...sent] };
    const [contract, ...others] = read(printFeature({ name: text, description: text, scenarios: [scenario] }));
    const variables = new Map();
    const actions = contract.steps.flatMap(({ action }) => {
      if (action.kind !== "setVariable") return action;
      variables.set(action.name.text, bindTemplate(action.template, { variables }).value);
      return [];
    });
    expect([others, actions.map(({ kind }) => kind)]).to.eql([[], ["setCookie", "addQuery", "addBody", "send"]]);
    const sources = [actions[0].value, actions[1].pairs[0][1], actions[2].body.source, actions[3].headers[0][1]];
    expect(sources.map((each) => interpolate(each, variables))).to.eql([text, text, text, text]);
  };
  fc.assert(fc.property(texts, holds), { seed: 11, numRuns: 1500 });
});
