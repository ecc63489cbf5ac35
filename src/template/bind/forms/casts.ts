import { asText } from "../../../json/print";
import type { Scalar } from "../../../json/value";
import type { Node } from "../tree";
import { asNumber } from "../values/number";
import type { Call } from "./call";

/** Each gives undefined for a value that it would have to guess at. */
const CASTS = {
  String: (value: Scalar) => asText(value),
  Number: asNumber,
  Boolean: (value: Scalar) => {
    const word = asText(value).trim().toLowerCase();
    return word === "true" || word === "false" ? word === "true" : undefined;
  },
  /** What the text spells. One like `12e45` is more likely an id than a number. */
  Typed: (value: Scalar): Scalar => {
    if (typeof value !== "string" || /^[^.]*\de/i.test(value)) return value;
    return /^null$/i.test(value) ? null : (CASTS.Number(value) ?? CASTS.Boolean(value) ?? value);
  },
};

export function cast(type: keyof typeof CASTS): (call: Call) => Node {
  return (call) => {
    const given = call.scalar(call.takes(1, 1).args[0], "a string, a number or a boolean", (value) => value !== null);
    if (given === undefined) return call.unresolved;
    const value = CASTS[type](given);
    if (value !== undefined) return { kind: "literal", value, at: call.at };
    const solution = type === "Number" ? "It must be written as in JSON: 12, -0.5, 1e3" : "It must be true or false.";
    return call.fail(`this value is not a ${type.toLowerCase()}`, call.args[0], solution);
  };
}
