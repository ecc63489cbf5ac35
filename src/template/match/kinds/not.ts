import { JSON_NUMBER, readNumber } from "../../../json/number";
import { asText } from "../../../json/print";
import { isObject, isScalar, type Json } from "../../../json/value";
import { isFromVariable } from "../../bind/data";
import { delegatesOf, type Node, unwrap } from "../../bind/tree";
import { type Context, type Matcher, onParts } from "../matcher";
import { oneOfMatcher } from "./combinators";

/** `Not` passes only what is clearly something else, so what it holds is read generously. A second `Not` is strict again. */
export function notMatcher(node: Node, held: Node, context: Context): Matcher {
  const inner = context.with({ negated: true, generous: !context.generous }).matcherOf(held);
  const isOfFields = (end: Node): boolean => end.kind === "object" && end.fields.length > 0 && !isFromVariable(end);
  const isForObjects = !context.negated && endsOf(held).every(isOfFields);
  const isIdle = (value: Json): boolean => isForObjects && Array.isArray(value) && value.some(isObject);
  return {
    node,
    accepts: (value) => !inner.accepts(value) && !isIdle(value),
    hint(value) {
      if (isIdle(value)) return "Not of an object says nothing of a list: for its items, write Each(Not(…))";
      const object = unwrap(held);
      const hasOthers = object.kind === "object" && isObject(value) && Object.keys(value).length > object.fields.length;
      return doubtWithin(inner, value) ?? (hasOthers ? "inside Not, other fields make no difference" : undefined);
    },
  };
}

function doubtWithin(matcher: Matcher, value: Json): string | undefined {
  let doubt = matcher.doubt?.(value);
  matcher.inspect?.(
    value,
    onParts((inner, part) => {
      doubt ??= doubtWithin(inner, part);
    }),
  );
  return doubt;
}

/** True for a node that speaks of some texts, numbers or booleans, and of no list or object. */
export function isAboutScalars(node: Node): boolean {
  if (node.kind === "literal") return node.value !== null;
  return ["pattern", "text", "near", "json", "base64", "jwt"].includes(node.kind);
}

/** Also accepts the values of which it would be idle, or a quibble, to say that they differ. */
export function generously(matcher: Matcher): Matcher {
  const doubt = (value: Json): string | undefined => {
    if (Array.isArray(value)) return "Not of a single value says nothing of a list: for its items, write Each(Not(…))";
    if (!isScalar(value)) return "Not of a single value says nothing of an object: write Not({ field: … })";
    if (value === null && matcher.node.kind !== "literal") return undefined;
    const other = typeof value === "string" ? spelledBy(value) : asText(value);
    if (other === undefined || !matcher.accepts(other)) return undefined;
    const type =
      typeof value === "string"
        ? "String"
        : typeof value === "boolean"
          ? "Boolean"
          : value === null
            ? "Null"
            : "Number";
    return `it is the same but for its type: to allow that, write OneOf(Wildcard(${type}), Not(…))`;
  };
  return { ...matcher, doubt, accepts: (value) => matcher.accepts(value) || doubt(value) !== undefined };
}

function spelledBy(text: string): Json | undefined {
  if (text === "true" || text === "false") return text === "true";
  return JSON_NUMBER.test(text) ? readNumber(text) : undefined;
}

/** `Not(OneOf("", []))` has a choice for lists, so that choice alone judges a list. */
export function generousOneOfMatcher(node: Node, branches: Matcher[]): Matcher {
  const among = (kinds: Node["kind"][]): Matcher => {
    const hasChoice = endsOf(node).some((end) => kinds.includes(end.kind));
    const isScalarsOnly = (branch: Matcher): boolean =>
      endsOf(branch.node).every((end) => end.kind === "literal" || isAboutScalars(end));
    return oneOfMatcher(node, hasChoice ? branches.filter((branch) => !isScalarsOnly(branch)) : branches);
  };
  const [lists, objects, others] = [among(["array", "each", "unordered"]), among(["object", "eachValue"]), among([])];
  const matcherFor = (value: Json): Matcher => (Array.isArray(value) ? lists : isObject(value) ? objects : others);
  return {
    node,
    accepts: (value) => matcherFor(value).accepts(value),
    inspect: (value, visitor) => matcherFor(value).inspect?.(value, visitor),
  };
}

/** What a node comes down to, through its shapes and choices. */
function endsOf(node: Node): Node[] {
  const ends = new Set([node]);
  for (const end of ends) if (end.kind !== "not") for (const delegate of delegatesOf(end)) ends.add(delegate);
  return [...ends].filter((end) => end.kind === "not" || delegatesOf(end).length === 0);
}
