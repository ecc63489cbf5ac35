import type { Syntax } from "../../syntax/syntax";
import type { Node, Size } from "../tree";
import { checkRange } from "./bounds";
import type { Call } from "./call";

export function each(call: Call): Node {
  const options = call.takes(1, 2).options(1, ["min", "max", "uniqueBy", "sortedBy", "order"]);
  const order = call.scalar(options.order, '"asc" or "desc"', (value) => value === "asc" || value === "desc") ?? "asc";
  if (options.order && !options.sortedBy) {
    call.fail(
      "order needs sortedBy",
      options.order,
      'Add sortedBy: "field", or sortedBy: "$" for the items themselves.',
    );
  }
  const [uniqueBy, sortedBy] = [call.string(options.uniqueBy), call.string(options.sortedBy)];
  return { kind: "each", inner: call.template(0), ...readSize(call, options), uniqueBy, sortedBy, order, at: call.at };
}

export function eachValue(call: Call): Node {
  const options = call.takes(1, 2).options(1, ["keys", "min", "max"]);
  const keys = options.keys && call.bind(options.keys);
  return { kind: "eachValue", inner: call.template(0), keys, ...readSize(call, options), at: call.at };
}

export function unordered(call: Call): Node {
  const list = call.takes(1, 1).template(0);
  if (list.kind === "unresolved") return list;
  if (list.kind !== "array") call.fail("expected an array here", call.args[0]);
  return { kind: "unordered", items: list.items, open: list.gaps.length > 0, at: call.at };
}

function readSize(call: Call, options: { min?: Syntax; max?: Syntax }): Size {
  const [min, max] = [options.min ? call.amount(options.min) : 1, call.amount(options.max)];
  checkRange(call, min, max);
  return { min: min ?? 0, max };
}
