import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { ROOT } from "../helpers/project.mjs";
import { featureOf, matchSteps } from "../helpers/steps.mjs";

const PENDING = "this is still to be written:";

const filesIn = (folder, pattern) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => [join(folder, name), readFileSync(join(ROOT, folder, name), "utf8")]);

async function wordingsMissingFrom(features) {
  const { wordings, matches } = await matchSteps(features);
  return wordings.filter((wording) => !matches.some((match) => match.wordings.includes(wording)));
}

test("every step has a passing example in features/", async () => {
  const examples = filesIn("features", /^(?!drift).*\.feature(?:\.md)?$/);
  expect(await wordingsMissingFrom(Object.fromEntries(examples))).to.eql([PENDING]);
});

test("every step that can fail does so in a golden file", async () => {
  const failed = filesIn("test/golden/steps", /\.txt$/).flatMap(([, text]) => text.match(/(?<=^=== .*\n> ).*/gm) ?? []);
  // These take no argument and only set a switch. Other tests show a later step failing because of each.
  expect(await wordingsMissingFrom(featureOf(failed))).to.have.members([
    "the cookies are cleared",
    "redirects are followed",
    "redirects are not followed",
    "TLS certificates are not checked",
    PENDING,
  ]);
});

test("the reference lists every step, and only real ones", async () => {
  const reference = readFileSync(join(ROOT, "docs/steps.md"), "utf8");
  const firstCells = reference
    .match(/(?<=^\| )`(?:the|I|redirects|requests|TLS|only|this|afterwards|a) [^|]*`(?= \|)/gm)
    .join();
  const listed = Array.from(firstCells.matchAll(/`(.*?)`/g), ([, text]) => text).filter(
    (text) => !/^the following/.test(text),
  );
  const { wordings, matches } = await matchSteps(featureOf(listed));
  expect(matches.filter((match) => match.wordings.length !== 1)).to.eql([]);
  expect([...new Set(matches.flatMap((match) => match.wordings))]).to.have.members(wordings);
});

test("no two steps are ambiguous, even when an argument holds another step's words", async () => {
  const { wordings } = await matchSteps({});
  const ends = wordings.map((wording) => wording.split("}").at(-1)).filter(Boolean);
  const fillings = [...new Set(ends)].map((end) => ({ string: `"a\\"${end}"`, free: `Text("a${end}")` }));
  const samples = wordings.flatMap((wording) =>
    [{ string: "'a'", free: '"a"' }, ...fillings].flatMap(({ string, free }) =>
      ["", "$1"].map((optional) => {
        const values = {
          string,
          "": free,
          word: "user",
          "contracts-method": "GET",
          "contracts-variable": "${n}",
          int: "1",
          float: "0.5",
        };
        return wording
          .replace("is/are", "are")
          .replace(/\((.*?)\)/g, optional)
          .replace(/\{(.*?)\}/g, (_, type) => values[type]);
      }),
    ),
  );
  const { matches } = await matchSteps(featureOf([...new Set(samples)]));
  expect(matches).to.have.length.above(wordings.length);
  expect(matches.filter((match) => match.wordings.length !== 1)).to.eql([]);
});
