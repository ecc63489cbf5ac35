import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { expect } from "chai";
import { Folder, Project, SUPPORT } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";
import { resultsIn, suite } from "../helpers/suite.mjs";

const api = await startServer({
  "/pet": json({ name: "Zoë", tags: ["é"] }),
  "/other": json({ name: "Zoë", tags: [] }),
});

const FILES = {
  "pet.json5": '{\n  // the name\n  name: "Zoë",\n  tags: ["é"],\n}\n',
  "pet.json": '{\n  "name":\n    "Zoë",\n  "tags": ["é"]\n}\n',
  "pet.yaml": "# a pet\nname:\n  Zoë\ntags: [é]\n",
};
const SAVED = {
  Clean: (text) => text,
  Marked: (text) => `\ufeff${text}`,
  Wide: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  WideBigEndian: (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  WideUnmarked: (text) => Buffer.from(text, "utf16le"),
  Windows: (text) => text.replaceAll("\n", "\r\n"),
  OldMac: (text) => text.replaceAll("\n", "\r"),
  Padded: (text) => `${text.replaceAll(": ", ":\t")}\n \n\n`,
  Legacy: (text) => Buffer.from(text, "latin1"),
};
const files = Object.entries(SAVED).flatMap(([way, save]) => [
  [`features/shapes/${way}.json5`, save(FILES["pet.json5"])],
  ...Object.entries(FILES).map(([name, text]) => [`features/${way}/${name}`, save(text)]),
]);
const { passes, fails } = suite("files", { baseUrl: api.url, files: Object.fromEntries(files) });

for (const way of Object.keys(SAVED)) {
  const uses = [`Wildcard(${way})`, ...Object.keys(FILES).map((name) => `File("../${way}/${name}")`)];
  const sends = `Given the request body is the file "../${way}/pet.json"`;
  const checks = (path, use) => `When I GET "${path}"\nThen the response at "$" should be ${use}`;
  if (way === "Legacy") {
    for (const steps of [sends, ...uses.map((use) => checks("/pet", use))]) {
      fails(`Windows-1252 is refused: ${steps.split("\n").at(-1)}`, steps, ({ message }) =>
        expect(message).to.match(/\.(json5?|yaml):3 has a damaged character.*must be saved as UTF-8/),
      );
    }
    continue;
  }
  passes(`${way} is sent as the same JSON`, `${sends}\nWhen I POST "/sent/${way}/"`, () =>
    expect(api.received(`/sent/${way}/`)[0].body).to.equal('{"name":"Zoë","tags":["é"]}'),
  );
  for (const use of uses) {
    passes(`${use} matches`, checks("/pet", use));
    fails(`${use} has true lines`, checks("/other", use), ({ message }) => expect(message).to.match(/missing.*:4\n/));
  }
}

async function resultsOf(project) {
  project.write({ "features/support.mjs": `${SUPPORT}configure({ baseUrl: "${api.url}" });` });
  await project.cucumber(["--format", "message:messages.ndjson"]);
  return resultsIn(project.read("messages.ndjson"));
}

test("features keep their lines in Markdown and with CRLF, and damaged ones are not sent", async () => {
  const feature = (name, text) =>
    `Feature: F\n  Scenario: ${name}\n    When I POST "/${name}" with:\n      """\n      "${text}"\n      """\n`;
  const results = await resultsOf(
    new Project({
      "features/legacy.feature": Buffer.from(feature("legacy", "Zoë"), "latin1"),
      "features/meant.feature": feature("meant", "\ufffd"),
      "features/windows.feature": SAVED.Windows(
        '\ufeffFeature: F\n\tScenario: windows\n\t\tWhen I GET "/pet"\n\t\tThen the response should match:\n\t\t\t"""\n\t\t\t{\n\t\t\t\tname: 1, ...\n\t\t\t}\n\t\t\t"""\n',
      ),
      "features/book.feature.md":
        '# Feature: F\n\nProse.\n\n## Scenario: markdown\n\n* When I GET "/pet"\n* Then the response should match:\n\n  ```js\n  {\n    name: 1, ...\n  }\n  ```\n',
    }),
  );
  expect(results.get("legacy").message).to.match(/legacy\.feature:3 .*must be saved as UTF-8/);
  expect(api.received("/legacy")).to.be.empty;
  expect(api.received("/meant")[0].body).to.equal('"\ufffd"');
  expect(results.get("windows").message).to.include("windows.feature:7");
  expect(results.get("markdown").message).to.include("book.feature.md:12");
});

test("a link cannot lead out of the project", async () => {
  const project = new Project({
    "features/a.feature": 'Feature: F\n  Scenario: link\n    Given the file "link.txt" is attached as "f"\n',
  });
  symlinkSync(new Folder({ "private.txt": "private" }).path("private.txt"), project.path("features/link.txt"));
  expect((await resultsOf(project)).get("link").message).to.include("outside the folder that the filesRoot setting");
});
