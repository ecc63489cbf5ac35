import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { match, parseJson, parseTemplate } from "cucumber-contracts";
import { PAGES } from "../helpers/manual.mjs";
import { ROOT } from "../helpers/project.mjs";
import { featureOf, matchSteps } from "../helpers/steps.mjs";

test("each template in the tables accepts and rejects what they say", () => {
  const rows = [...PAGES.get("docs/templates.md").matchAll(/^\| `(.*?)` \| `(.*?)` \| `(.*?)` \|/gm)];
  expect(rows).to.have.length.above(30);
  for (const [row, template, ...values] of rows) {
    expect(
      values.map((value) => match(template, parseJson(value)).ok),
      row,
    ).to.eql([true, false]);
  }
});

test("the equivalents of gabbi and Karate are real steps and templates", async () => {
  const cells = (PAGES.get("docs/from-gabbi.md") + PAGES.get("docs/from-karate.md")).match(/(?<= \| ).*(?= \|$)/gm);
  const spans = cells.flatMap((cell) => Array.from(cell.matchAll(/`(.*?)`/g), ([, text]) => text));
  const { matches } = await matchSteps(featureOf(spans.filter((text) => /^(?:the|I|redirects|TLS) /.test(text))));
  expect(matches).to.have.length.above(20);
  expect(matches.filter(({ wordings }) => wordings.length !== 1)).to.eql([]);
  for (const template of spans.filter((text) => /^(?:[A-Z]\w+\(|\$\{|\/)/.test(text)))
    parseTemplate(`{ a: ${template} }`);
});

test("the manual names every public setting, form, type, flag and function", () => {
  const manual = [...PAGES.values()].join();
  const names = readFileSync(join(ROOT, "public-interface.txt"), "utf8")
    .match(/^(?:setting|form|type|command|group|export \S+(?= [a-z])).*/gm)
    .map((line) => line.split(" ").at(-1));
  expect(names.filter((name) => !new RegExp(`[\`([]${name}\\b`).test(manual))).to.eql([]);
});

test("the page of commands has each command, with each of its flags", () => {
  const page = PAGES.get("docs/commands.md");
  for (const [, name, flag] of readFileSync(join(ROOT, "public-interface.txt"), "utf8").matchAll(
    /^command (\S+) ?(.*)/gm,
  )) {
    const section = page.split(/^## /m).find((text) => text.startsWith(`${name}\n`));
    expect(section, name).to.be.a("string");
    if (!/profile|config/.test(flag)) expect(section, name).to.include(flag);
  }
});

test("every link leads to a page and a heading, and the README lists every page", () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-");
  for (const [name, page] of PAGES) {
    for (const [link, path, anchor] of page.matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path ? posix.join(posix.dirname(name), path) : name;
      expect(existsSync(join(ROOT, target)), `${name} ${link}`).to.equal(true);
      if (anchor)
        expect(
          PAGES.get(target)
            .match(/(?<=^#+ ).*/gm)
            .map(anchorOf),
          name,
        ).to.include(anchor);
    }
    if (name !== "README.md") expect(PAGES.get("README.md")).to.include(`](${name}) |`);
  }
});
