import { fromJs } from "../../json/from-js";
import { stringify } from "../../json/print";
import { isObject, type Json } from "../../json/value";
import type { Bounds, Node } from "../bind/tree";
import { encodeBase64 } from "../bind/values/encoded";
import { ofType } from "../ops/build";
import { listsFor } from "./lists";
import { textFor, typeFor } from "./names";
import { numbersNear } from "./numbers";
import { objectFor } from "./objects";
import { textsMatching } from "./patterns";
import type { Place, Search } from "./place";
import { fitted, valuesOfType } from "./types";

/** Values that all the nodes may accept, the likeliest first. */
export function* proposalsFor(nodes: Node[], wanted: Place, search: Search): Generator<Json> {
  const literal = nodes.find((node) => node.kind === "literal");
  if (literal) return yield literal.value;
  const asking = nodes.filter((node) => node.kind !== "not" && !(node.kind === "type" && node.type === "Any"));
  const [list, object] = [asking.find(isList), asking.find(isRecord)];
  if (list) return yield* listsFor(nodes, wanted, search);
  if (object) return yield* [objectFor(nodes, wanted, search)].filter((made) => made !== undefined);

  const place = { ...wanted, variant: wanted.variant + search.shift(wanted.name) };
  const bounds = asking.flatMap((node) => ("bounds" in node ? node.bounds : []));
  const firsts: Json[] = [];
  for (const node of asking) {
    let first: Json | undefined;
    for (const value of proposalsOf(node, bounds, place, search)) {
      first ??= value;
      yield value;
    }
    firsts.push(first ?? "");
  }
  // Texts that each hold one thing may together hold them all.
  if (firsts.length > 1 && firsts.every((first) => typeof first === "string"))
    for (const between of [" ", "\n", ""]) yield* [firsts.join(between), firsts.toReversed().join(between)];
  if (asking.length === 0) yield* anyValues(place);
}

const isList = (node: Node): boolean =>
  node.kind === "each" || "items" in node || (node.kind === "type" && node.type === "Array");
const isRecord = (node: Node): boolean =>
  node.kind === "object" || node.kind === "eachValue" || (node.kind === "type" && node.type === "Object");

function* anyValues(place: Place): Generator<Json> {
  for (const type of [typeFor(place), "String", "Integer", "Boolean"] as const) yield* valuesOfType(type, [], place);
  yield* [{}, [], null];
}

/** `bounds` are those of all the nodes that the value must satisfy. */
function proposalsOf(node: Node, bounds: Bounds[], place: Place, search: Search): Iterable<Json> {
  const encoded = (inner: Node[], encode: (held: Json) => string): string[] => {
    const held = search.find(inner, { ...place, like: undefined });
    return held === undefined ? [] : [encode(held)];
  };
  switch (node.kind) {
    case "type":
      return valuesOfType(node.type, bounds, place);
    case "pattern":
      return textsMatching(node.regex, bounds, place);
    case "near":
      return numbersNear(node, place);
    case "text":
      return [textFor({ ...place, name: "word" }), String(place.variant + 1), ""].flatMap((gap) => [
        node.pieces.join(gap),
        fitted(node.pieces.join(gap), bounds),
      ]);
    case "custom": {
      const { example, pattern } = node.wildcard;
      if (example !== undefined) return [fromJs(example)];
      return pattern ? textsMatching(pattern, bounds, place) : [...anyValues(place)].filter(isPlain);
    }
    case "json":
      return encoded([node.inner], stringify);
    case "base64":
      return encoded([node.inner, ofType("String")], (text) => encodeBase64(text as string));
    case "jwt":
      return encoded([node.inner, ofType("Object")], (claims) =>
        ['{"alg":"HS256","typ":"JWT"}', stringify(claims), `not signed ${place.variant}`]
          .map((part) => Buffer.from(part).toString("base64url"))
          .join("."),
      );
    case "same":
      return [search.saved.get(node.name) ?? null];
    // These were taken apart or answered before.
    case "literal":
    case "object":
    case "eachValue":
    case "array":
    case "each":
    case "unordered":
    case "shape":
    case "save":
    case "nullable":
    case "oneOf":
    case "allOf":
    case "not":
    case "unresolved":
      return [];
  }
}

/** A user's test may throw on a value of a kind that it never meets. */
const isPlain = (value: Json): boolean => value !== null && !isObject(value) && !Array.isArray(value);
