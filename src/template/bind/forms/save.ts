import type { Scalar } from "../../../json/value";
import { anything } from "../../ops/build";
import type { Syntax } from "../../syntax/syntax";
import type { Node } from "../tree";
import { BUILT_IN_VARIABLES, VARIABLE_NAME } from "../variables";
import type { Call } from "./call";

export function save(call: Call): Node {
  const [written, template] = call.takes(1, 3).args;
  const name = call.string(written);
  const inner = template ? call.bind(template) : anything(call.at);
  const group = readGroup(call, inner, call.options(2, ["group"]).group);
  if (name === undefined) return inner;
  if (!VARIABLE_NAME.test(name) || BUILT_IN_VARIABLES.includes(name)) {
    call.fail(`"${name}" cannot be the name of a variable`, written, "Use letters and digits, as in commentId");
  }
  call.binder.saves = true;
  call.binder.markContextual();
  return { kind: "save", name, inner, group, at: call.at };
}

function readGroup(call: Call, inner: Node, written: Syntax | undefined): number | string | undefined {
  if (!written) return undefined;
  const solution = 'Write Save("n", /order (\\d+)/, { group: 1 })';
  if (inner.kind !== "pattern") call.fail("group needs a /pattern/", call.args[1], solution);
  const isGroup = (value: Scalar): value is number | string => typeof value === "number" || typeof value === "string";
  const group = call.scalar(written, "the number or the name of a group", isGroup);
  // With an empty alternative any pattern matches, and so lists its groups.
  const all = new RegExp(`${inner.regex.source}|`, inner.regex.flags).exec("") ?? [];
  const known = typeof group === "number" ? all : ("groups" in all && all.groups) || {};
  if (group !== undefined && !Object.hasOwn(known, group))
    call.fail(`the pattern has no group ${group}`, written, solution);
  return group;
}

export function same(call: Call): Node {
  const name = call.string(call.takes(1, 1).args[0]);
  if (name === undefined) return call.unresolved;
  call.binder.saves = true;
  call.binder.markContextual();
  return { kind: "same", name, at: call.at };
}
