import { isJsonType } from "../../http/message";
import { toDecimal } from "../../json/decimal";
import { compareNumbers, isNumber, type JsonNumber, readNumber } from "../../json/number";
import { reveal } from "../../text/words";
import type { DataNode } from "../reading/data-node";
import { FORMATS, type Limit, limitsOf, PATTERN_FORMATS, regexOf } from "../schema/keywords";
import { MergedSchema } from "../schema/merged";
import { possibleRange, sizeOf, type WriterContext } from "./context";
import { combined, form } from "./text";

/** These say how to show or store text, and not which text is valid. */
const DISPLAY_FORMATS = ["password", "binary", "string", "text", "html", "markdown"];
const LARGEST_EXPONENT = 400;

export function stringTemplate(schema: MergedSchema, context: WriterContext): string {
  const { min: minLength, max: maxLength } = sizeOf(schema, "Length", context);
  const shapes: string[] = [];
  const formats = schema.rules("format").flatMap((rule) => {
    const name = rule.text ?? "";
    const [known, patterned] = [FORMATS.get(name), PATTERN_FORMATS.get(name)];
    if (patterned) shapes.push(form("Wildcard", context.fixedShape(patterned[0], String(patterned[1]))));
    else if (/^u?int\d*$/.test(name)) shapes.push(name.startsWith("u") ? String.raw`/^\d+$/` : String.raw`/^-?\d+$/`);
    else if (!known && !DISPLAY_FORMATS.includes(name))
      context.reportUntranslated(rule, `the format "${name}" is not checked`);
    return known ?? [];
  });
  for (const rule of schema.rules("contentSchema")) {
    const isJson =
      isJsonType(schema.annotation("contentMediaType")?.text ?? "") && !schema.annotation("contentEncoding");
    if (isJson) shapes.push(form("Json", context.templateOf(new MergedSchema([rule]))));
    else context.reportUntranslated(rule);
  }
  const patterns = schema.rules("pattern").flatMap((rule) => patternText(rule.text ?? "", rule, context) ?? []);
  const [first = "String", ...others] = [...formats, ...patterns];
  const templates = [
    form("Wildcard", first, { minLength, maxLength }),
    ...others.map((each) => form("Wildcard", each)),
  ];
  const needed = templates.filter((text) => shapes.length === 0 || text !== "Wildcard(String)");
  return combined("AllOf", [...shapes, ...needed.map((text) => text.replace(/^Wildcard\((\/.*\/u?)\)$/, "$1"))]);
}

export function patternText(pattern: string, node: DataNode, context: WriterContext): string | undefined {
  const regex = regexOf(pattern);
  // In a template `${` would begin a variable.
  if (regex) return reveal(String(regex).replace(/\\.|\$\{/gs, (found) => (found === "${" ? "$\\{" : found)));
  context.reportUntranslated(node, "JavaScript cannot read this pattern");
  return undefined;
}

export function numberTemplate(schema: MergedSchema, whole: boolean, context: WriterContext): string {
  const steps = schema.rules("multipleOf");
  const isOne = ({ value }: DataNode): boolean => isNumber(value) && compareNumbers(value, 1) === 0;
  for (const step of steps) if (!isOne(step)) context.reportUntranslated(step);
  const isInteger = whole || steps.some(isOne);
  const tightest = (side: "Minimum" | "Maximum", inward: 1 | -1): Limit | undefined =>
    schema.subschemas
      .flatMap((facet) => limitsOf(facet, side))
      .map((limit) => (isInteger ? wholeLimit(limit, inward) : limit))
      .sort(
        (left, right) =>
          inward * compareNumbers(right.value, left.value) || Number(right.exclusive) - Number(left.exclusive),
      )[0];
  const limits = [tightest("Minimum", 1), tightest("Maximum", -1)];
  const range = possibleRange({ min: limits[0]?.value, max: limits[1]?.value }, schema, context);
  const excluded = limits.flatMap((limit) => (limit?.exclusive ? `Not(${limit.value})` : []));
  return combined("AllOf", [form("Wildcard", isInteger ? "Integer" : "Number", { ...range }), ...excluded]);
}

/** The nearest whole number that the limit allows. */
function wholeLimit(limit: Limit, inward: 1 | -1): Limit {
  const exact = toDecimal(limit.value);
  if (!limit.exclusive || Math.abs(exact.e) > LARGEST_EXPONENT) return limit;
  const whole = exact.round(0, 0);
  const value: JsonNumber = readNumber((whole.cmp(exact) === inward ? whole : whole.plus(inward)).toFixed());
  return { value: value || 0, exclusive: false };
}
