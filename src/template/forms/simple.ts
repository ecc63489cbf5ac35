import { toDecimal } from "../../json/decimal";
import { compareNumbers } from "../../json/number";
import { textPieces } from "../text-pieces";
import type { Node } from "../tree";
import { BUILT_IN_VARIABLES, VARIABLE_NAME } from "../variables";
import type { Call } from "./call";
import { anything } from "./wildcard";

/** Exact sums take as many digits as the exponents span. */
const MAX_NEAR_EXPONENT = 1000;

export function wrapping(kind: "nullable" | "not" | "json"): (call: Call) => Node {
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
  if ([target, tolerance].some((number) => Math.abs(toDecimal(number).e) > MAX_NEAR_EXPONENT)) {
    call.fail(`Near takes exponents up to the limit of ${MAX_NEAR_EXPONENT}`);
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

export function save(call: Call): Node {
  const [written, template] = call.takes(1, 2).args;
  const name = call.string(written);
  const inner = template ? call.bind(template) : anything(call.at);
  if (name === undefined) return inner;
  if (!VARIABLE_NAME.test(name) || BUILT_IN_VARIABLES.includes(name)) {
    call.fail(`"${name}" cannot be the name of a variable`, written, "Use letters and digits, as in commentId");
  }
  call.binder.saves = true;
  return { kind: "save", name, inner, at: call.at };
}
