import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { ROOT } from "./project.mjs";

/** Compares a text with test/golden/NAME.txt. UPDATE_GOLDEN=1 rewrites that file, to be read before it is committed. */
export function expectGolden(name, text) {
  const file = join(ROOT, "test/golden", `${name}.txt`);
  if (process.env.UPDATE_GOLDEN) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
  expect(text).to.equal(readFileSync(file, "utf8"));
}

export function sections(entries) {
  return entries.map(([title, text]) => `=== ${title}\n${text.trimEnd()}\n`).join("\n");
}
