import { compareNumbers, type JsonNumber } from "../../json/number";
import { didYouMean } from "../../text/suggest";
import { failAt } from "../error";
import type { Bounds, Node, Origin } from "../tree";
import { isFormat, TYPE_NAMES, type TypeName, typeNamed } from "../type-names";
import type { Binder, Call } from "./call";

const LENGTHS = ["minLength", "maxLength"] as const;

export function anything(at: Origin): Node {
  return { kind: "type", type: "Any", bounds: {}, at };
}

export function wildcard(call: Call): Node {
  const [subject] = call.takes(0, 2).args;
  const { at } = call;
  if (!subject) return anything(at);
  if (subject.kind === "regex") return { kind: "pattern", regex: subject.regex, bounds: readBounds(call, LENGTHS), at };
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
  const bounds = readBounds(call, type ? boundsFor(type) : []);
  return type
    ? { kind: "type", type, bounds, at }
    : { ...bindNamed(call.binder, name, { ...at, syntax: subject }), at };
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
    didYouMean(name, [...definitions.names(), ...TYPE_NAMES]) ??
    `Define the shape, for example in features/shapes/${name}.json5`;
  return failAt(at, `there is no type or shape "${name}"`, solution);
}

function boundsFor(type: TypeName): readonly (keyof Bounds)[] {
  if (type === "Number" || type === "Integer") return ["min", "max"];
  return type === "String" || type === "Array" || isFormat(type) ? LENGTHS : [];
}

function readBounds(call: Call, names: readonly (keyof Bounds)[]): Bounds {
  if (call.args.length < 2) return {};
  const options = call.options(1, names);
  const [min, max] = [call.number(options.min), call.number(options.max)];
  const [minLength, maxLength] = [call.amount(options.minLength), call.amount(options.maxLength)];
  checkRange(call, min ?? minLength, max ?? maxLength);
  return { min, max, minLength, maxLength };
}

export function checkRange(call: Call, low: JsonNumber | undefined, high: JsonNumber | undefined): void {
  if (low === undefined || high === undefined || compareNumbers(low, high) <= 0) return;
  call.fail(
    `the lower bound ${low} is above the upper bound ${high}`,
    call.args[1],
    "Nothing could match. Change one of them.",
  );
}
