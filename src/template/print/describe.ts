import { quoteString } from "../../json/print";
import { count } from "../../text/words";
import type { Bounds, Node, NodeOf, Size } from "../bind/tree";
import type { TypeName } from "../bind/type-names";
import { arithmeticWords } from "../bind/values/arithmetic";
import { printNode } from "./node";

/** Words, with the names of shapes set apart so that a page can link them. */
export type Phrase = (string | { shape: string })[];

/** Failure messages speak to programmers, and the contract book to everyone else. */
export type Audience = "programmer" | "reader";

const TYPES: Record<TypeName, [programmer: string, reader?: string]> = {
  Any: ["any value", "anything"],
  String: ["a string", "text"],
  Number: ["a number"],
  Integer: ["an integer", "a whole number"],
  Boolean: ["a boolean", "true or false"],
  Null: ["null", "nothing"],
  Array: ["an array", "a list"],
  Object: ["an object", "a group of fields"],
  UUID: ["a UUID", "a unique identifier (UUID)"],
  Email: ["an email address"],
  URL: ["a URL", "a web address"],
  Date: ["a date"],
  Time: ["a time with an offset", "a time of day"],
  DateTime: ["a date and time"],
  LocalDateTime: ["a date and time with no offset", "a date and time without a time zone"],
  Duration: ["a duration", "a length of time"],
  IPv4: ["an IPv4 address", "a network address (IPv4)"],
  IPv6: ["an IPv6 address", "a network address (IPv6)"],
  Timestamp: ["a timestamp of six or more digits"],
};

export function phraseText(phrase: Phrase): string {
  return phrase.map((part) => (typeof part === "string" ? part : part.shape)).join("");
}

/** What a node asks of a value: "a whole number, at least 1". */
export function describe(node: Node, audience: Audience): Phrase {
  const type = (name: TypeName): string => (audience === "reader" && TYPES[name][1]) || TYPES[name][0];
  const inner = (child: Node): Phrase => describe(child, audience);
  switch (node.kind) {
    case "literal":
      if (node.value === null) return [type("Null")];
      return [audience === "reader" ? `exactly ${printNode(node)}` : printNode(node)];
    case "unresolved": {
      const { syntax } = node.at;
      return [
        syntax.kind === "variable" && syntax.arithmetic
          ? arithmeticWords(syntax.arithmetic)
          : `the value of ${printNode(node)}`,
      ];
    }
    case "type":
      return [
        type(node.type) +
          timeText(node.bounds, audience) +
          boundsText(node.bounds, node.type === "Array" ? "item" : "character"),
      ];
    case "pattern":
      return [`${type("String")} that matches ${node.regex}${boundsText(node.bounds, "character")}`];
    case "custom":
      return [node.wildcard.description ?? `a valid ${node.name}`];
    case "shape":
      return [/^(?:[AEIO]|U(?!s|ni|r))/i.test(node.name) ? "an " : "a ", { shape: node.name }];
    case "object":
      if (node.fields.length === 0 && node.others === "none")
        return [`an empty ${audience === "reader" ? "group" : "object"}`];
      return [type("Object") + (audience === "reader" ? OTHERS[node.others] : "")];
    case "array":
      return [`${type("Array")} of ${node.gaps.length > 0 ? "at least " : ""}${count(node.items.length, "item")}`];
    case "unordered":
      return [`${type("Array")} of ${node.open ? "at least " : ""}${count(node.items.length, "item")}, in any order`];
    case "each":
      return [
        type("Array"),
        ...members(node.inner, "item", audience),
        sizeText(node, "item", audience),
        rulesText(node),
      ];
    case "eachValue": {
      const keys = node.keys ? ["; each name is ", ...inner(node.keys)] : [];
      const whole = audience === "reader" ? "a lookup table" : "an object";
      return [whole, ...members(node.inner, "value", audience), sizeText(node, "entry", audience), ...keys];
    }
    case "nullable":
      return [...inner(node.inner), `, or ${type("Null")}`];
    case "not":
      return ["anything but ", ...alternative(node.inner, audience)];
    case "json":
      return [`${type("String")} that holds JSON: `, ...inner(node.inner)];
    case "base64":
      return [`${type("String")} that holds, in Base64, `, ...inner(node.inner)];
    case "jwt":
      return audience === "reader"
        ? ["a token (JWT, signature not checked) that holds ", ...inner(node.inner)]
        : ["a JWT"];
    case "same":
      return [`the same as ${node.place ?? quoteString(node.name)}`];
    case "oneOf":
    case "allOf":
      return node.branches.flatMap((branch, index) => {
        const last = index === node.branches.length - 1;
        const joint = node.kind === "allOf" ? ", and also " : last ? " or " : ", ";
        return [index === 0 ? "" : joint, ...alternative(branch, audience)];
      });
    case "near":
      return [`a number within ${node.tolerance} of ${node.target}`];
    case "text":
      return [`${type("String")} that reads ${quoteString(node.pieces.join("..."))}`];
    case "save":
      return inner(node.inner);
  }
}

const OTHERS = { none: "", any: "; others may be there too", some: "; at least one other is there too" };

function alternative(node: Node, audience: Audience): Phrase {
  const isWritten = node.kind === "literal" ? node.value !== null : node.kind === "object" && audience === "programmer";
  return isWritten ? [printNode(node)] : describe(node, audience);
}

function members(node: Node, noun: string, audience: Audience): Phrase {
  if (node.kind === "shape") return [" of ", { shape: node.name }];
  return [` in which each ${noun} is `, ...describe(node, audience)];
}

function rangeText(low: unknown, high: unknown): string {
  if (low === undefined) return `at most ${high}`;
  if (high === undefined) return `at least ${low}`;
  return String(low) === String(high) ? `exactly ${low}` : `from ${low} to ${high}`;
}

export function amountText(low: number | undefined, high: number | undefined, unit: string): string {
  const plural = unit === "entry" ? "entries" : `${unit}s`;
  return `${rangeText(low || undefined, high)} ${(high ?? low) === 1 ? unit : plural}`;
}

function boundsText({ min, max, minLength, maxLength }: Bounds, unit: string): string {
  if (min !== undefined || max !== undefined) return `, ${rangeText(min, max)}`;
  return minLength || maxLength !== undefined ? `, ${amountText(minLength, maxLength, unit)} long` : "";
}

function timeText({ earliest, latest, period, loose }: Bounds, audience: Audience): string {
  const [from, to] =
    audience === "reader" ? [period?.from, period?.to] : [earliest ?? period?.from, latest ?? period?.to];
  const span =
    from && to ? `, from ${from} to ${to}` : from ? `, no earlier than ${from}` : to ? `, no later than ${to}` : "";
  return (loose ? " (loosely written)" : "") + span;
}

function sizeText({ min, max }: Size, unit: string, audience: Audience): string {
  if (max !== undefined || min > 1) return `; ${amountText(min, max, unit)}`;
  if (audience === "programmer") return "";
  return min === 0 ? "; may be empty" : "; never empty";
}

function rulesText({ uniqueBy, sortedBy, order }: NodeOf<"each">): string {
  const unique = uniqueBy === "$" ? "; no two are the same" : `; no two have the same ${uniqueBy}`;
  const sorted = `; sorted${sortedBy === "$" ? "" : ` by ${sortedBy}`}, ${order === "asc" ? "lowest" : "highest"} first`;
  return (uniqueBy === undefined ? "" : unique) + (sortedBy === undefined ? "" : sorted);
}
