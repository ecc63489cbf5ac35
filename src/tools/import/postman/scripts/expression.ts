import type { AnyNode, BinaryExpression, Literal, MemberExpression } from "acorn";
import { JSON_NUMBER, readNumber } from "../../../../json/number";
import type { Segment } from "../../../../json/path";
import { isText, textIn } from "../../common/data";
import { unmarked } from "../../common/marked-text";
import { untranslatable } from "../../common/pending";
import { callOf } from "./calls";
import { both, bounded, condition, either, equal, having, not } from "./claims";
import type { Run } from "./run";
import { data, dataOf, global, memberOf, numberOf, unknown, type Value, wordOf } from "./values";

const BOUNDS = {
  ">": ["above", "below"],
  ">=": ["least", "most"],
  "<": ["below", "above"],
  "<=": ["most", "least"],
} as const;

function literalOf({ value, regex, raw = "" }: Literal): Value {
  if (regex)
    return /[yv]/.test(regex.flags)
      ? unknown("this pattern")
      : { kind: "pattern", source: `/${regex.pattern}/${regex.flags.replace(/[gd]/g, "")}` };
  if (typeof value === "string") return data(unmarked(value));
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return JSON_NUMBER.test(raw) ? data(readNumber(raw)) : unknown();
  return typeof value === "bigint" || value instanceof RegExp ? unknown() : data(value);
}

export function keyOf(run: Run, { computed, property }: MemberExpression): Segment {
  if (!computed) return "name" in property ? property.name : unknown();
  const key = evaluate(run, property);
  return key.kind === "data" && Number.isInteger(key.data) ? numberOf(key) : wordOf(key);
}

function binaryOf(run: Run, { operator, ...node }: BinaryExpression): Value {
  const [left, right] = [evaluate(run, node.left), evaluate(run, node.right)];
  if (/^[=!]==?$/.test(operator)) {
    const same = equal(left, right, operator.length === 3 ? "strict" : "loose");
    return operator.startsWith("!") ? not(same) : same;
  }
  if (operator in BOUNDS) {
    const [forward, backward] = BOUNDS[operator as keyof typeof BOUNDS];
    return left.kind === "data" ? bounded(right, backward, left) : bounded(left, forward, right);
  }
  if (operator === "in") return having(right, wordOf(left));
  if (operator === "instanceof" && right.kind === "global" && right.name === "Array")
    return condition(left, { is: "type", type: "array" });
  const operands = [dataOf(left), dataOf(right)];
  return operator === "+" && operands.some(isText) ? data(operands.map(textIn).join("")) : unknown(`this ${operator}`);
}

/** Works out what an expression stands for. Nothing of it is run. */
export function evaluate(run: Run, node: AnyNode): Value {
  const inner = (child: AnyNode | null): Value => (child ? evaluate(run, child) : unknown());
  switch (node.type) {
    case "Literal":
      return literalOf(node);
    case "Identifier":
      if (!run.aliases.has(node.name)) return node.name === "undefined" ? data(undefined) : global(node.name);
      return run.aliases.get(node.name) ?? untranslatable(`it uses ${node.name}, which could not be translated`);
    case "TemplateLiteral": {
      const values = node.expressions.map((each) => textIn(dataOf(inner(each))));
      return data(node.quasis.map(({ value }, index) => unmarked(value.cooked ?? "") + (values[index] ?? "")).join(""));
    }
    case "ArrayExpression":
      return data(node.elements.map((each) => dataOf(inner(each))));
    case "ObjectExpression": {
      const fields = node.properties.map((field) => {
        if (field.type !== "Property" || field.computed) unknown("this object");
        return [
          field.key.type === "Identifier" ? field.key.name : textIn(dataOf(inner(field.key))),
          dataOf(inner(field.value)),
        ];
      });
      return data(Object.fromEntries(fields));
    }
    case "MemberExpression": {
      const [holder, key] = [inner(node.object), keyOf(run, node)];
      const name = holder.kind === "global" ? holder.name : "";
      if (name === "environment" || name === "globals") return run.get(name, String(key));
      if (name === "tests") return run.aliases.get(`tests ${key}`) ?? unknown("this test");
      // Reading a field of nothing throws.
      if (holder.kind === "body" && holder.path.length > 0 && key !== "length" && !node.optional)
        run.assert({ subject: holder, test: { is: "present" } });
      return memberOf(holder, key);
    }
    case "ChainExpression":
      return inner(node.expression);
    case "CallExpression": {
      const { callee } = node;
      const args = node.arguments.map(inner);
      if (callee.type !== "MemberExpression") return callOf(run, inner(callee), undefined, args);
      return callOf(run, inner(callee.object), String(keyOf(run, callee)), args);
    }
    case "NewExpression":
      return node.callee.type === "Identifier" && node.arguments.length === 0
        ? global(`new ${node.callee.name}()`)
        : unknown();
    case "UnaryExpression":
      if (node.operator === "typeof") return { kind: "type", of: inner(node.argument) };
      if (node.operator === "!") return not(inner(node.argument));
      return node.operator === "-" ? data(-numberOf(inner(node.argument))) : unknown();
    case "BinaryExpression":
      return binaryOf(run, node);
    case "LogicalExpression": {
      const [left, right] = [inner(node.left), inner(node.right)];
      if (node.operator === "&&") return right.kind === "condition" ? both(left, right) : unknown("this &&");
      // `body.user || {}` only keeps a check of the user from throwing.
      const isFallback = left.kind === "body" && right.kind === "data" && JSON.stringify(right.data) === "{}";
      return isFallback ? left : node.operator === "||" ? either(left, right) : unknown();
    }
    default:
      return unknown();
  }
}
