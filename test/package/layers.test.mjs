import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { test } from "node:test";
import { expect } from "chai";
import { ROOT } from "../helpers/project.mjs";

/** Each may import only from those before it. CONTRIBUTING.md says what they are. */
const LAYERS = "text json template match diff index chai rewrite http record support steps report cli".split(" ");

const layerOf = (path) => path.split(/[/.]/)[0];
const isBefore = (layer, other) => LAYERS.indexOf(layer) < LAYERS.indexOf(other);

const imports = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) => {
    const specifiers = readFileSync(join(ROOT, "src", file), "utf8").match(
      /(?<=(?:^import |^(?:import|export|\}) .*from |\brequire\(|\bimport\()")[^"]+/gm,
    );
    return (specifiers ?? []).map((to) => ({
      file,
      from: layerOf(file),
      to,
      layer: to.startsWith(".") ? layerOf(posix.join(posix.dirname(file), to)) : undefined,
    }));
  });

test("every folder is a layer, and imports point only to earlier layers", () => {
  expect([...new Set(imports.map(({ from }) => from))]).to.have.members(LAYERS);
  expect(imports.filter(({ from, layer }) => layer && isBefore(from, layer))).to.eql([]);
});

test("the template language knows nothing of HTTP, Cucumber or the file system", () => {
  const outside = imports.filter(({ to }) => /^(?:node:(?!util|buffer)|undici|@cucumber)/.test(to));
  expect(outside).not.to.be.empty;
  expect(outside.filter(({ from }) => isBefore(from, "http"))).to.eql([]);
});

test("http knows nothing of templates or Cucumber", () => {
  const ofHttp = imports.filter(({ from }) => from === "http");
  expect(
    ofHttp.filter(({ layer = "http", to }) => !["http", "text"].includes(layer) || to.startsWith("@cucumber")),
  ).to.eql([]);
});
