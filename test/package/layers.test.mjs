import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { ROOT } from "../helpers/project.mjs";

/** Each may import only from those before it. CONTRIBUTING.md says what they are. */
const LAYERS = [
  ..."text json data template index chai http contract attachment secrets openapi".split(" "),
  ..."project plan runtime support steps api tools report cli".split(" "),
];

const layerOf = (path) => path.split(/[/.]/)[0];
const isBefore = (layer, other) => LAYERS.indexOf(layer) < LAYERS.indexOf(other);

const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
const imports = files.flatMap((file) => {
  const specifiers = readFileSync(join(ROOT, "src", file), "utf8").match(
    /(?<=(?:^import |^(?:import|export|\}) .*from |\brequire\(|\bimport\()")[^"]+/gm,
  );
  return (specifiers ?? []).map((to) => ({
    file,
    from: layerOf(file),
    to,
    target: [".ts", "/index.ts"]
      .map((end) => posix.join(posix.dirname(file), to + end))
      .find((path) => to.startsWith(".") && files.includes(path)),
    layer: to.startsWith(".") ? layerOf(posix.join(posix.dirname(file), to)) : undefined,
  }));
});

test("every folder is a layer, and imports point only to earlier layers", () => {
  expect(LAYERS).to.include.members([...new Set(imports.map(({ from }) => from))]);
  expect(
    imports.filter(({ from, layer }) => layer && isBefore(from, layer)).map(({ file, layer }) => `${file} ${layer}`),
  ).to.eql([]);
});

test("the template language knows nothing of HTTP, Cucumber or the file system", () => {
  const outside = imports.filter(({ to }) => /^(?:node:(?!util|buffer)|undici|@cucumber)/.test(to));
  expect(outside).not.to.be.empty;
  expect(outside.filter(({ from }) => isBefore(from, "http"))).to.eql([]);
});

test("http knows nothing of templates or Cucumber", () => {
  const ofHttp = imports.filter(({ from }) => from === "http");
  expect(
    ofHttp.filter(({ layer = "http", to }) => !["http", "text", "json"].includes(layer) || to.startsWith("@cucumber")),
  ).to.eql([]);
});

test("no circle of imports, counting those of types, leaves a folder or has more than 4 files", () => {
  const reachedFrom = (file) => {
    const reached = new Set([file]);
    for (const each of reached)
      for (const { file, target } of imports) if (file === each && target) reached.add(target);
    return reached;
  };
  const reach = new Map(files.map((file) => [file, reachedFrom(file)]));
  const circles = files.map((file) => [...reach.get(file)].filter((other) => reach.get(other).has(file)));
  expect(reach.get("api.ts")).to.include("json/value.ts");
  expect(circles.filter((circle) => circle.length > 4 || new Set(circle.map(posix.dirname)).size > 1)).to.eql([]);
});

test("no folder holds more than 16 files directly", () => {
  const folders = files.map(posix.dirname);
  expect([...new Set(folders)].filter((name) => folders.filter((each) => each === name).length > 16)).to.eql([]);
});

test("each package of the brief is a dependency that the product uses, and only undici sends requests", () => {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const brief = ["undici", "json5", "deep-diff", "chai"];
  expect(dependencies).to.include.keys(brief);
  expect(imports.map(({ to }) => to)).to.include.members(brief);
  const sendsByItself = /\b(?:request|get|connect)\b[^;]*\} from "node:http[s2]?"|(?<![.\w] ?)(?<!^ *)\bfetch\(/m;
  expect(files.filter((file) => sendsByItself.test(readFileSync(join(ROOT, "src", file), "utf8")))).to.eql([]);
});
