import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { ROOT } from "../helpers/project.mjs";
import { matchSteps } from "../helpers/steps.mjs";

const read = (name) => readFileSync(join(ROOT, name), "utf8");
const tagged = (kind, names) => names.map((name) => `${kind} ${name}`);

/** Values and types alike, as the compiler declares them. */
function exportsOf(declarations) {
  const lists = declarations.match(/(?<=^export (?:type )?\{).*?(?=\})/gm).join();
  return [...lists.match(/\w+(?= *(?:,|$))/g), ...(declarations.match(/(?<=^export declare function )\w+/gm) ?? [])];
}

async function publicInterface() {
  const { SETTING_RULES, NESTED_RULES } = await import("../../dist/project/settings/rules.js");
  const { FORMS } = await import("../../dist/template/bind/forms/index.js");
  const { TYPE_NAMES } = await import("../../dist/template/bind/type-names.js");
  const { COMMAND_NAMES, loadCommand } = await import("../../dist/cli/commands.js");
  const commands = COMMAND_NAMES.flatMap((name) => {
    const { options, forwarded } = loadCommand(name);
    return [name, ...Object.keys({ ...options, ...forwarded }).map((option) => `${name} --${option}`)];
  });
  const groups = readdirSync(join(ROOT, "src/steps/groups")).map((file) => file.replace(".ts", ""));
  return [
    ...tagged("entry", Object.keys(JSON.parse(read("package.json")).exports)),
    ...tagged("group", groups),
    ...tagged("export .", exportsOf(read("dist/index.d.ts"))),
    ...tagged("export ./support", exportsOf(read("dist/api.d.ts"))),
    ...tagged("setting", [
      ...Object.keys(SETTING_RULES),
      ...Object.entries(NESTED_RULES).flatMap(([outer, rules]) => Object.keys(rules).map((name) => `${outer}.${name}`)),
    ]),
    ...tagged("form", [...FORMS.keys()]),
    ...tagged("type", TYPE_NAMES),
    ...tagged("command", commands),
    ...tagged("step", (await matchSteps({})).wordings),
  ];
}

test("all that was ever public still is, and all that is public is listed", async () => {
  const [promised, actual] = [read("public-interface.txt").match(/^[a-z].*/gm), await publicInterface()];
  expect(
    promised.filter((line) => !actual.includes(line)),
    "released, and now gone",
  ).to.eql([]);
  expect(
    actual.filter((line) => !promised.includes(line)),
    "to be added to public-interface.txt",
  ).to.eql([]);
});
