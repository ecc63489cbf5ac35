import type { Node as JsonNode } from "jsonc-parser";
import { JsonError } from "../../json/error";
import { DEFAULT_MAX_DEPTH, readJson } from "../../json/parse";
import type { Segment } from "../../json/path";
import type { Json } from "../../json/value";
import { positionIn, type Source } from "../../template/source";
import { StepError } from "../../text/step-error";
import { type DataFile, Part } from "./part";

/** Reads the file that `holder` names. It throws, with the reason, for one that may not be read. */
export type Opener = (name: string, holder: string) => Source;

export interface Parsed {
  value: Json;
  offsetOf(path: Segment[]): number;
}

/** How another tool reads its YAML files. In those, the last of two equal keys wins. */
export interface YamlDialect {
  appliesTo(text: string): boolean;
  /** A value without quotes. */
  plainValue(text: string): Json;
  /** A value with a tag of that tool's own. */
  taggedValue(tag: string): Json;
}

/** A JSON or YAML file. Each file that it names is read once, when it is first needed. */
export function readData(source: Source, opener: Opener, dialects: YamlDialect[] = []): Part {
  const roots = new Map<string, Part>();
  const rootOf = (source: Source): Part => {
    const { file: name = "", text } = source;
    const known = roots.get(name);
    if (known) return known;
    const { value, offsetOf } = parse(source, dialects);
    const opened = new Map<string, Part>();
    const file: DataFile = {
      name,
      text,
      positionOf: (path) => positionIn(source, offsetOf(path)),
      open: (other) => opened.get(other) ?? (opened.set(other, rootOf(opener(other, name))).get(other) as Part),
      main: () => main,
    };
    return roots.set(name, new Part(value, file)).get(name) as Part;
  };
  const main = rootOf(source);
  return main;
}

function parse(source: Source, dialects: YamlDialect[]): Parsed {
  const { file = "", text } = source;
  const isNamedJson = /\.json$/i.test(file);
  try {
    if (isNamedJson || /^\s*\{/.test(text))
      return { value: readJson(text, DEFAULT_MAX_DEPTH), offsetOf: offsetsIn(text) };
  } catch (error) {
    if (!(error instanceof JsonError)) throw error;
    const problem = error.message.replace(/, at line \d+, column \d+:/, "");
    if (isNamedJson) throw new StepError(`${file}:${error.line}:${error.column}: ${problem}`);
  }
  const dialect = dialects.find((each) => each.appliesTo(text));
  return (require("./yaml") as typeof import("./yaml")).readYaml(source, dialect);
}

/** The text is read a second time only if a place is asked for. */
function offsetsIn(text: string): Parsed["offsetOf"] {
  let tree: JsonNode | undefined;
  return (path) => {
    const { parseTree, findNodeAtLocation } = require("jsonc-parser") as typeof import("jsonc-parser");
    tree ??= parseTree(text) as JsonNode;
    const node = findNodeAtLocation(tree, path);
    return (node?.parent?.type === "property" ? node.parent : node)?.offset ?? 0;
  };
}
