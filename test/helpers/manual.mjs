import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Folder, ROOT } from "./project.mjs";

const names = ["README.md", "CONTRIBUTING.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)];

export const PAGES = new Map(
  names.filter((name) => name.endsWith(".md")).map((name) => [name, readFileSync(join(ROOT, name), "utf8")]),
);

export function blocksIn(page) {
  return Array.from(page.matchAll(/^```(\w+) ?(.*)\n([\s\S]*?)^```$/gm), ([, language, mark, text]) => ({
    language,
    mark,
    text,
  }));
}

/** Packages as an install lays them out. Cucumber is a copy, since it looks for formatters from its real folder. */
export function installedPackages() {
  const folder = new Folder();
  const modules = folder.path("node_modules");
  mkdirSync(join(modules, "@cucumber"), { recursive: true });
  const scoped = readdirSync(join(ROOT, "node_modules/@cucumber")).map((name) => `@cucumber/${name}`);
  for (const name of [...readdirSync(join(ROOT, "node_modules")), ...scoped]) {
    const [from, to] = [join(ROOT, "node_modules", name), join(modules, name)];
    if (name === "@cucumber/cucumber") cpSync(from, to, { recursive: true });
    else if (name !== "@cucumber") symlinkSync(from, to);
  }
  for (const part of ["package.json", "dist", "src/tools/report/assets"]) {
    cpSync(join(ROOT, part), join(modules, "cucumber-contracts", part), { recursive: true });
  }
  return modules;
}
