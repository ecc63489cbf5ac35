import { test } from "node:test";
import { expect } from "chai";
import { wordsOf } from "../../helpers/book.mjs";
import { Project, SUPPORT } from "../../helpers/project.mjs";

const docString = (text, mark = "") => `\n"""${mark}\n${text}\n"""`;

/** In each, 90417 is the secret and "plain" is not. */
const STEPS = {
  "a table of two columns under a heading": "the following users exist:\n| name | pin |\n| plain | 90417 |",
  "the first of two columns": "the following users exist:\n| pin | plain |\n| 90417 | ada |",
  "a table of three columns": "the following users exist:\n| name | pin | age |\n| plain | 90417 | 3 |",
  "a project's own table with a heading": "these people sign up:\n| name | pin |\n| plain | 90417 |",
  "a project's own table of pairs": "someone signs up:\n| name | plain |\n| pin | 90417 |",
  "pairs whose first value is a secret's name":
    "the form fields are:\n| grant | pin |\n| user | plain |\n| pin | 90417 |",
  "a field whose name holds quotes": 'the form fields are:\n| name | plain |\n| card["code"] | 90417 |',
  "a string in a template": `I POST "/a" with:${docString('{ pin: "90417", name: "plain" }')}`,
  "a number in a template": `I POST "/a" with:${docString('{ "pin": 90417, name: "plain" }')}`,
  "a template on the step's line": 'the response at "user" should be { pin: 90417, name: "plain" }',
  "a template in a cell": 'the variables are:\n| user | { pin: "90417", name: "plain" } |',
  "a query": 'I GET "/a?name=plain&pin=90417"',
  "a percent-encoded query": 'I GET "/a?pin=%390417&name=plain"\nAnd the response text should contain "90417"',
  "a form": `I POST "/a" with:${docString("pin=90417&name=plain", "application/x-www-form-urlencoded")}`,
  "a login in an address": 'the API is at "http://plain:90417@localhost"',
  "a variable": 'the variable "pin" is 90417\nAnd the variable "name" is "plain"',
  "a checked field": 'the response at "user.pin" should be "90417"\nAnd the response at "pin.length" should be "plain"',
  "a checked cookie": 'the response cookie "plain" should be "abc-90417"',
  "a header of a whole response": `the full response should match:${docString("HTTP/1.1 200\nSet-Cookie: plain=abc-90417")}`,
  "a checked header": 'the response header "Pin" should be "90417"\nAnd the response header "Name" should be "plain"',
};

const project = new Project({
  "features/support.mjs": `${SUPPORT}configure({ redact: ["pin", 'card["code"]'] }); defineFactory("user", () => {});`,
});

for (const [name, steps] of Object.entries(STEPS)) {
  test(`a step that did not run keeps the secret in ${name}`, async () => {
    project.write({ "features/a.feature": `Feature: F\nScenario: S\nGiven ${steps}` });
    await project.command(["report", "features"]);
    const page = project.read("contracts.html");
    expect(wordsOf(page)).to.include("plain").and.include("[secret]");
    expect(page).not.to.include("0417");
  });
}
