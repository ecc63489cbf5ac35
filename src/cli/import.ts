import { resolve } from "node:path";
import type { DataNode } from "../openapi/reading/data-node";
import { readDataFile } from "../project/data-file";
import { isOutside } from "../project/files";
import { Project } from "../project/project";
import { withSteps } from "../steps/vocabulary";
import { addTo } from "../text/group-by";
import { count, reveal, series } from "../text/words";
import { gabbi } from "../tools/import/gabbi";
import type { Imported, Importer, ImportOptions } from "../tools/import/importer";
import { openapi } from "../tools/import/openapi";
import { featureFiles, isShape, writeNew } from "../tools/import/output";
import { postman } from "../tools/import/postman";
import { defineCommand, FINDINGS, FINE } from "./command";

const IMPORTERS: Importer[] = [openapi, gabbi, postman];

const HELP = {
  summary: "Writes features from OpenAPI, gabbi or Postman files. It overwrites nothing.",
  operands: "FILES…",
  options: {
    out: { type: "string", short: "o", value: "FOLDER", default: "features", help: "The folder to write to" },
    open: { type: "boolean", default: false, help: "OpenAPI: allows fields that a schema does not name" },
    nullable: { type: "boolean", default: false, help: "OpenAPI: lets every field be null" },
    errors: { type: "boolean", default: false, help: "OpenAPI: adds a scenario for each refusal that it can cause" },
    tag: { type: "string", multiple: true, value: "NAME", help: "OpenAPI: takes only the operations with this tag" },
    methods: { type: "string", value: "GET,HEAD", help: "OpenAPI: takes only the operations with these methods" },
    param: { type: "string", multiple: true, value: "NAME=VALUE", help: "OpenAPI: gives a path parameter this value" },
    environment: { type: "string", value: "FILE", help: "Postman: reads the values of variables from this file" },
    record: {
      type: "boolean",
      default: false,
      help: "Postman: gives a request with no saved response an empty template, for update to fill",
    },
  },
} as const;

export const command = defineCommand(HELP, async (values, positionals) => {
  if (positionals.length === 0) throw new Error("Name the files to import, as in: import api.yaml --out features");
  const project = new Project();
  const inputs = new Map<Importer, DataNode[]>();
  const dialects = IMPORTERS.flatMap(({ dialect }) => dialect ?? []);
  for (const input of [...new Set(positionals)].map((file) => readDataFile(project, file, dialects))) {
    const importer =
      IMPORTERS.find((each) => each.recognises(input)) ??
      input.fail(
        `this is not ${series(
          IMPORTERS.map(({ name }) => name),
          "or",
        )}`,
      );
    addTo(inputs, importer, input);
  }
  const environment = values.environment === undefined ? undefined : readDataFile(project, values.environment);
  const { vocabulary } = withSteps(project);
  const options: ImportOptions = {
    ...values,
    environment,
    tags: values.tag,
    methods: values.methods?.toUpperCase().match(/[^\s,]+/g) ?? undefined,
    parameters: new Map(values.param?.map(nameAndValue)),
    isStep: (text) => vocabulary.find(text) !== undefined,
    progress: console.error,
  };
  const results = Array.from(inputs, ([importer, parts]) => importer.translate(parts, options));
  const all = <Key extends Exclude<keyof Imported, "address">>(key: Key): Imported[Key] =>
    results.flatMap((result): unknown[] => result[key]) as Imported[Key];

  const [features, files] = [all("features"), all("files")];
  writeNew(values.out, [...featureFiles(features), ...files]);

  const untranslated = new Set(all("untranslated").map(({ place, what }) => reveal(`${place}: ${what}`)));
  if (untranslated.size > 0) console.log(`${[...untranslated].join("\n")}\n`);
  const scenarios = count(features.flatMap((feature) => feature.scenarios).length, "scenario");
  const shapes = files.filter(isShape).length;
  const andShapes = shapes > 0 ? `, and ${count(shapes, "shape")},` : "";
  console.log(`Wrote ${scenarios} in ${count(features.length, "feature")}${andShapes} to ${values.out}.`);
  if (untranslated.size > 0) console.log(`${count(untranslated.size, "thing")} above could not be translated.`);
  for (const note of new Set(all("notes"))) console.log(note);
  const definesSteps = features.some(({ scenarios }) => scenarios.some(({ tags }) => tags?.includes("define")));
  if (definesSteps && isOutside(resolve("features"), resolve(values.out)))
    console.log(
      `So that the steps defined there are found, add the setting definitions: ${JSON.stringify(values.out)}`,
    );
  const addresses = [...new Set(results.flatMap(({ address }) => address || []))];
  const given = addresses.length > 0 ? `. The source has ${reveal(series(addresses, "and"))}` : "";
  console.log(`Set CONTRACTS_BASE_URL, or the baseUrl setting, to the API's address${given}`);
  const names = [...new Set(all("environment"))].sort();
  if (names.length > 0) console.log(`Set these in the environment: ${names.join(", ")}`);
  return untranslated.size > 0 ? FINDINGS : FINE;
});

function nameAndValue(text: string): [string, string] {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined)
    throw new Error(`--param takes a name and a value, as in owner=ada, and not ${text}`);
  return [name, value];
}
