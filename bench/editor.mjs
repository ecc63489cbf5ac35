// How long the language server takes to answer an edit, in a project of 1,000 scenarios.
import { startEditor } from "../test/helpers/editor.mjs";
import { Project } from "../test/helpers/project.mjs";
import { median, printTable } from "./measure.mjs";

const scenario = (id) => `
  Scenario: Read order ${id}
    Given a customer exists
    When I GET "/customers/\${customer.id}/orders/${id}"
    Then the response status should be 200
    And the response should match:
      """
      { id: ${id}, buyer: Wildcard(Customer), lines: Each({ sku: Wildcard(String), count: Wildcard(Integer) }) }
      """`;
const SET_UP =
  'Feature: Set-up\n@define\nScenario: a customer exists\nWhen I POST to "/customers"\nThen I save "$" as "customer"';
const SHAPE = "{ id: Wildcard(Integer), email: Wildcard(Email) }";

async function timesWith(inAFile) {
  const feature = (file) =>
    `Feature: F${file}${Array.from({ length: inAFile }, (_, at) => scenario(file * inAFile + at)).join("")}\n`;
  const editor = await startEditor(
    new Project({
      ...Object.fromEntries(
        Array.from({ length: 1000 / inAFile }, (_, file) => [`features/${file}.feature`, feature(file)]),
      ),
      "features/set-up.feature": SET_UP,
      "features/shapes/Customer.json5": SHAPE,
      "features/steps.cjs": 'require("cucumber-contracts/steps");',
    }),
  );
  const edits = {
    "Diagnostics after an edit of a feature": (turn) =>
      editor.edit("features/0.feature", feature(0).replace("order 0", `order ${turn}`)),
    "Those, and then a completion": (turn) =>
      editor.ask("completion", "features/0.feature", `${feature(0)}    When I GET "/${turn}/\${‸`),
    "Diagnostics after an edit of a shape": (turn) =>
      editor.edit("features/shapes/Customer.json5", `${SHAPE} // ${turn}`),
    "Diagnostics after an edit of a definition": (turn) =>
      editor.edit("features/set-up.feature", `${SET_UP}\n# ${turn}`),
  };
  const medians = {};
  for (const [name, edit] of Object.entries(edits)) {
    const times = [];
    for (let turn = 0; turn < 15; turn++) {
      // A person types a few letters a second.
      await new Promise((resolve) => setTimeout(resolve, 150));
      const started = performance.now();
      await edit(turn);
      times.push(performance.now() - started);
    }
    medians[name] = median(times);
  }
  await editor.stop();
  return medians;
}

const [usual, single] = [await timesWith(50), await timesWith(1000)];
printTable(
  "The language server, with 1,000 scenarios",
  ["", "50 in a file (ms)", "all in one file (ms)", "ratio"],
  Object.keys(usual).map((name) => [name, usual[name], single[name], single[name] / usual[name]]),
);
