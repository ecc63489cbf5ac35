import { toDecimal } from "../../../json/decimal";
import { compareNumbers } from "../../../json/number";
import { textPieces } from "../text-pieces";
import { childrenOf, type Node } from "../tree";
import { MAX_EXACT_EXPONENT } from "../values/number";
import type { Call } from "./call";

const STRUCTURES: Node["kind"][] = ["object", "array", "each", "eachValue", "unordered"];

export function wrapping(kind: "nullable" | "not" | "json" | "base64" | "jwt"): (call: Call) => Node {
  return (call) => ({ kind, inner: call.takes(1, 1).template(0), at: call.at });
}

export function branching(kind: "oneOf" | "allOf"): (call: Call) => Node {
  return (call) => ({
    kind,
    branches: call.takes(1, Number.POSITIVE_INFINITY).args.map((branch) => call.bind(branch)),
    at: call.at,
  });
}

export function near(call: Call): Node {
  const [target, tolerance] = call.takes(2, 2).args.map((argument) => call.number(argument));
  if (target === undefined || tolerance === undefined) return call.unresolved;
  if (compareNumbers(tolerance, 0) < 0) call.fail("a distance cannot be negative", call.args[1]);
  if ([target, tolerance].some((number) => Math.abs(toDecimal(number).e) > MAX_EXACT_EXPONENT)) {
    call.fail(`Near takes exponents up to the limit of ${MAX_EXACT_EXPONENT}`);
  }
  return { kind: "near", target, tolerance, at: call.at };
}

export function text(call: Call): Node {
  const [written] = call.takes(1, 1).args;
  if (written?.kind === "interpolation") {
    const texts = call.binder.insertions(written, call.source);
    const parts = texts?.map((text, index) => ({ text, isData: typeof written.parts[index] !== "string" }));
    return parts ? { kind: "text", pieces: textPieces(parts), at: call.at } : call.unresolved;
  }
  const text = call.string(written);
  if (text === undefined) return call.unresolved;
  return { kind: "text", pieces: textPieces([{ text, isData: written?.kind !== "literal" }]), at: call.at };
}

export function base64(call: Call): Node {
  const node = wrapping("base64")(call);
  const [inner] = childrenOf(node) as [Node];
  const isText = inner.kind === "literal" ? typeof inner.value === "string" : !STRUCTURES.includes(inner.kind);
  if (!isText)
    call.fail("Base64 holds text", call.args[0], 'Write Base64("text"), or Base64(Json(…)) for any other value.');
  return node;
}
