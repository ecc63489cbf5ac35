import { readData } from "../../dist/openapi/reading/data.js";

/** A description's root, from texts by their file names. The first is the one that the user names. */
export function rootOf(files) {
  const source = (file) => ({
    file,
    text: typeof files[file] === "string" ? files[file] : JSON.stringify(files[file]),
  });
  return readData(source(Object.keys(files)[0]), source);
}

/** The schema S of a description. `schemas` is YAML, in which #X stands for a $ref to X. */
export function schemaIn(schemas, version = "3.1.0") {
  const text = `openapi: ${version}\nschemas: { ${schemas.replace(/#(\w+)/g, '{ $ref: "#/schemas/$1" }')} }`;
  return rootOf({ "api.yaml": text }).get("schemas").get("S");
}
