import { anything } from "../../ops/build";
import { failAt, replacementFor } from "../../syntax/error";
import type { Node, Origin } from "../tree";
import { TYPE_NAMES, typeNamed } from "../type-names";
import { readBounds } from "./bounds";
import type { Binder, Call } from "./call";

export function wildcard(call: Call): Node {
  const [subject] = call.takes(0, 2).args;
  const { at } = call;
  if (!subject) return anything(at);
  if (subject.kind === "regex")
    return { kind: "pattern", regex: subject.regex, bounds: readBounds(call, "String"), at };
  const name =
    subject.kind === "literal" && subject.value === null
      ? "Null"
      : subject.kind === "call" && !subject.args && subject.name;
  if (!name)
    call.fail(
      "expected a type, a shape or a /pattern/ here",
      subject,
      "Write it without quotes, as in Wildcard(String)",
    );
  const type = typeNamed(name);
  if (type) return { kind: "type", type, bounds: readBounds(call, type), at };
  const named = bindNamed(call.binder, name, { ...at, syntax: subject });
  readBounds(call, undefined);
  return { ...named, at };
}

/** A shape or a custom wildcard. */
export function bindNamed(binder: Binder, name: string, at: Origin): Node {
  const { definitions } = binder.library;
  if (!definitions) return { kind: "unresolved", at };
  const body = binder.shapeBody(name, at);
  const custom = definitions.wildcard(name);
  if (body && custom) failAt(at, `"${name}" is both a shape and a custom wildcard`, "Rename one of them.");
  if (body) return { kind: "shape", name, body, at };
  if (custom) return { kind: "custom", name, wildcard: custom, at };
  const solution =
    replacementFor(name, [...definitions.names(), ...TYPE_NAMES]) ??
    `Define the shape, for example in features/shapes/${name}.json5`;
  return failAt(at, `there is no type or shape "${name}"`, solution, "unknown-name");
}
