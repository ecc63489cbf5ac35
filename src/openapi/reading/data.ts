import type { YamlDialect as Dialect } from "../../data/yaml";
import { JsonError } from "../../json/error";
import { DEFAULT_MAX_DEPTH, readJson } from "../../json/parse";
import type { Segment } from "../../json/path";
import type { Json } from "../../json/value";
import { TemplateError } from "../../template/syntax/error";
import { positionIn, type Source } from "../../template/syntax/source";
import { StepError } from "../../text/step-error";
import { type DataFile, DataNode } from "./data-node";

/** Reads the file that `holder` names. It throws, with the reason, for one that may not be read. */
export type FileOpener = (name: string, holder: string) => Source;

export interface Parsed {
  value: Json;
  offsetOf(path: Segment[]): number;
}

/** Another tool's way to read YAML, and how to tell that a file is that tool's. */
export interface YamlDialect extends Dialect {
  appliesTo(text: string): boolean;
}

/** A JSON or YAML file. Each file that it names is read once, when it is first needed. */
export function readData(source: Source, opener: FileOpener, dialects: YamlDialect[] = []): DataNode {
  const roots = new Map<string, DataNode>();
  const rootOf = (source: Source): DataNode => {
    const { file: name = "", text } = source;
    const known = roots.get(name);
    if (known) return known;
    const { value, offsetOf } = parse(source, dialects);
    const opened = new Map<string, DataNode>();
    const file: DataFile = {
      name,
      text,
      positionOf: (path) => positionIn(source, offsetOf(path)),
      open: (other) => opened.get(other) ?? (opened.set(other, rootOf(opener(other, name))).get(other) as DataNode),
      main: () => main,
    };
    return roots.set(name, new DataNode(value, file)).get(name) as DataNode;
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
  const fail = (offset: number, problem: string): never => {
    throw new TemplateError(source, offset, problem);
  };
  return (require("../../data/yaml") as typeof import("../../data/yaml")).readYaml(text, { fail, dialect });
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[^\s"]/g;

/** A syntax tree of a large file takes hundreds of megabytes, so only the containers on a path are read again. */
function offsetsIn(text: string): Parsed["offsetOf"] {
  const containers = new Map<number, Map<Segment, number>>();
  return (path) =>
    path.reduce<number>((offset, segment) => {
      const members = containers.get(offset) ?? membersAt(text, offset);
      containers.set(offset, members);
      return members.get(segment) ?? offset;
    }, 0);
}

/** Where each member begins, of the first object or array from `offset` on. */
function membersAt(text: string, offset: number): Map<Segment, number> {
  const members = new Map<Segment, number>();
  let [depth, isArray, isAtStart] = [0, false, false];
  TOKEN.lastIndex = offset;
  for (let found = TOKEN.exec(text); found; found = TOKEN.exec(text)) {
    const [token] = found;
    if ((token === "}" || token === "]") && --depth === 0) break;
    if (isAtStart) members.set(isArray ? members.size : JSON.parse(token), found.index);
    const opens = token === "{" || token === "[";
    if (opens && ++depth === 1) isArray = token === "[";
    isAtStart = depth === 1 && (opens || token === ",");
  }
  return members;
}
