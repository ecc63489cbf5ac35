import type { Segment } from "../../../json/path";
import { parseQuery } from "../../../json/query";
import type { Json } from "../../../json/value";
import { messageOf } from "../../../text/words";
import { parseSyntax } from "../../syntax/parser";
import type { Source } from "../../syntax/source";
import type { Syntax } from "../../syntax/syntax";
import type { Node } from "../tree";
import type { Call } from "./call";

export function file(call: Call): Node {
  const { binder } = call.takes(1, 2);
  binder.markContextual();
  const [name, path] = call.args.map((argument) => call.string(argument));
  const { definitions } = binder.library;
  if (name === undefined || !definitions) return call.unresolved;
  const source = blaming(call, 0, () => definitions.file(name, call.source));
  if (binder.openFiles.has(source.file))
    call.fail(`${name} includes itself`, call.args[0], "Use a shape for recursion.");
  const syntax = parseFile(source);
  binder.openFiles.add(source.file);
  const whole = binder.bind({ source, syntax });
  binder.openFiles.delete(source.file);
  if (path === undefined) return call.args[1] ? call.unresolved : whole;

  const query = blaming(call, 1, () => parseQuery(path));
  const items = query.locate(outline(whole)).map((segments) => segments.reduce(childAt, whole));
  const [first] = items;
  if (!first) call.fail(`${name} has nothing at ${query.text}`, call.args[1], "Correct the path.");
  return query.singular ? first : { kind: "array", items, gaps: [], at: call.at };
}

export function isYaml(source: Source): boolean {
  return /\.ya?ml$/i.test(source.file ?? "");
}

function parseFile(source: Source): Syntax {
  return isYaml(source)
    ? (require("../../syntax/reading/yaml") as typeof import("../../syntax/reading/yaml")).parseYaml(source)
    : parseSyntax(source);
}

function blaming<Result>(call: Call, argument: number, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    return call.fail(messageOf(error), call.args[argument], "");
  }
}

/** The data in a template, for a path to run over. */
function outline(node: Node): Json {
  if (node.kind === "array") return node.items.map(outline);
  if (node.kind === "object") return Object.fromEntries(node.fields.map((field) => [field.key, outline(field.node)]));
  return node.kind === "literal" ? node.value : {};
}

function childAt(node: Node, segment: Segment): Node {
  if (node.kind === "object") return node.fields.find((field) => field.key === segment)?.node as Node;
  return (node as Node & { items: Node[] }).items.at(segment as number) as Node;
}
