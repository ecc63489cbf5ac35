import type { FeatureDraft } from "../../../contract/draft";
import type { DataNode } from "../../../openapi/reading/data-node";
import { CopiedFiles } from "../common/files";
import { PendingSteps } from "../common/pending";
import { Secrets } from "../common/secrets";
import type { Imported, Importer, ImportOptions } from "../importer";
import { itemsIn, unwrapped } from "./collection";
import type { Suite } from "./context";
import { exchangeOf } from "./exchange";
import { featuresOf } from "./features";
import { addressOf } from "./url";
import { type Scope, Variables } from "./variables";

function environmentIn(file: DataNode | undefined): [Scope, DataNode][] {
  if (!file) return [];
  const values = unwrapped(file, "environment").get("values");
  if (!Array.isArray(values.value)) file.fail("this is not a Postman environment, since it has no list of values");
  return [[file.get("_postman_variable_scope").text === "globals" ? "globals" : "environment", values]];
}

function variablesOfEnvironment(features: FeatureDraft[]): string[] {
  const lines = features.flatMap(({ background = [], scenarios }) => [
    ...background,
    ...scenarios.flatMap(({ lines }) => lines),
  ]);
  const steps = JSON.stringify(lines.filter(({ kind }) => kind !== "pending" && kind !== "comment"));
  return [...new Set(steps.match(/(?<=(?<!\$)\$\{env\.)\w+/g))];
}

function translateWith(secrets: Secrets, inputs: DataNode[], options: ImportOptions): Imported {
  const [pending, files] = [new PendingSteps(), new CopiedFiles()];
  const sharedScripts: Suite["sharedScripts"] = new Map();
  const collections = inputs.map((file) => {
    const collection = unwrapped(file, "collection");
    secrets.owner = "";
    const variables = new Variables(secrets, [
      ...environmentIn(options.environment),
      ["collectionVariables", collection.get("variable")],
    ]);
    const suite: Suite = { options, pending, files, secrets, variables, sharedScripts };
    return { suite, items: itemsIn(collection) };
  });
  secrets.settle();
  const address = addressOf(collections);
  for (const { suite } of collections) suite.variables.address = address;
  const features = collections.flatMap(({ suite, items }) =>
    featuresOf(
      items.map((item) => exchangeOf({ ...suite, item })),
      secrets,
    ),
  );
  // Cucumber runs files in the order of their names.
  const numberOf = (index: number): string => String(index + 1).padStart(String(features.length).length, "0");
  return {
    features: [
      ...features.map((feature, index) =>
        features.length > 1 ? { ...feature, fileName: `${numberOf(index)} ${feature.name}` } : feature,
      ),
      ...(sharedScripts.size > 0 ? [{ name: "Shared scripts", scenarios: [...sharedScripts.values()] }] : []),
    ],
    notes: [],
    files: files.all,
    untranslated: pending.untranslated,
    address: address && secrets.prose(address),
    environment: variablesOfEnvironment(features),
  };
}

export const postman: Importer = {
  name: "a Postman collection (2.0 or 2.1)",
  recognises(file) {
    const collection = unwrapped(file, "collection");
    return Array.isArray(collection.get("item").value) || (collection.has("item") && collection.has("info"));
  },
  translate(inputs, options) {
    // The first reading only finds the secrets, since one may be used before the place that shows it to be one.
    const secrets = new Secrets();
    translateWith(secrets, inputs, options);
    return translateWith(secrets, inputs, options);
  },
};
