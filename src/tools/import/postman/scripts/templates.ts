import { isNumber, JSON_NUMBER } from "../../../../json/number";
import { asText } from "../../../../json/print";
import { isObject } from "../../../../json/value";
import { capitalised } from "../../../../text/names";
import { escapeRegExp, escapeUnits } from "../../../../text/words";
import { type Data, form, isFixed, isForm, isText, onOneLine, reference, textIn } from "../../common/data";
import { quoted, soleVariable, splitAtMarks } from "../../common/marked-text";
import { type Test, unknown } from "./values";

const SIZED = ["string", "array"];

const oneOf = (choices: string[]): string =>
  choices.length > 1 ? `OneOf(${choices.join(", ")})` : (choices[0] ?? unknown("an empty choice"));
const fieldsOf = (fields: Data, rest = ""): string =>
  onOneLine(fields).replace(/ ?\}$/, `${rest} }`).replace(/^\{,/, "{");

/** Of the templates for each type, the one for the type that is known, or else all. */
function byType(type: string | undefined, templates: Record<string, string | undefined>): string {
  return templates[type ?? ""] ?? oneOf(Object.values(templates).flatMap((template) => template ?? []));
}

/** The values that `==` takes for this one. */
function spellingsOf(choice: Data): Data[] {
  const variable = typeof choice === "string" ? soleVariable(textIn(choice)) : undefined;
  if (variable) return [reference(variable, "String"), reference(variable, "Typed")];
  if (isNumber(choice)) return [choice, asText(choice)];
  return typeof choice === "string" && JSON_NUMBER.test(choice) ? [choice, form(choice)] : [choice];
}

/** A text as part of a pattern, on one line. */
export const literally = (text: string): string => escapeRegExp(text).replace(/[\p{Cc}\u2028\u2029]/gu, escapeUnits);

function containing(text: string): string {
  if (isFixed(text)) return `/${literally(text) || "^"}/`;
  const isGapless = splitAtMarks(text).every((piece, index) => index % 2 === 1 || !/\.\.\.|^\.|\.$/.test(piece));
  return isGapless ? `Text(${quoted(`...${text}...`)})` : unknown("this text with dots");
}

function including(part: Data, type: string | undefined): string {
  return byType(type, {
    string: typeof part === "string" || type === "string" ? containing(textIn(part)) : undefined,
    object: isObject(part) ? fieldsOf(part, ", ...") : undefined,
    array: `[..., ${onOneLine(part)}, ...]`,
  });
}

function ofType(type: string): string {
  if (type === "typeof object") return "OneOf(Wildcard(Object), Wildcard(Array), null)";
  return /^(?:string|number|integer|boolean|object|array|null)$/.test(type)
    ? `Wildcard(${capitalised(type)})`
    : unknown("this type");
}

export function sized(type: string | undefined, min: number | undefined, max?: number): string {
  const bounds = [min !== undefined && `minLength: ${min}`, max !== undefined && `maxLength: ${max}`]
    .filter(Boolean)
    .join(", ");
  return byType(type, Object.fromEntries(SIZED.map((each) => [each, `Wildcard(${capitalised(each)}, { ${bounds} })`])));
}

/** `type` is the value's type, if an earlier check has settled it. */
function positive(test: Test, type: string | undefined): string {
  switch (test.is) {
    case "oneOf":
      return oneOf((test.isLoose ? test.choices.flatMap(spellingsOf) : test.choices).map(onOneLine));
    case "type":
      return ofType(test.type);
    case "defined":
      return "Wildcard";
    case "present":
      return "Not(null)";
    case "truthy":
      return byType(type, {
        boolean: "true",
        string: sized("string", 1),
        number: "AllOf(Wildcard(Number), Not(0))",
        object: ofType("object"),
        array: ofType("array"),
      });
    case "empty":
      return byType(type, { string: '""', array: "[]", object: "{}" });
    case "including":
      return including(test.part, type);
    case "matching":
      return test.pattern;
    case "keys":
      return fieldsOf(Object.fromEntries(test.keys.map((key) => [key, form("Wildcard")])));
    case "members":
      return `Unordered(${onOneLine([...test.members, ...(test.isOpen ? [form("...")] : [])])})`;
    default: {
      const range = `Wildcard(Number, { ${test.is === "above" || test.is === "least" ? "min" : "max"}: ${test.bound} })`;
      return test.is === "above" || test.is === "below" ? `AllOf(${range}, Not(${test.bound}))` : range;
    }
  }
}

/** Some of chai's assertions throw for a value of the wrong type, with `not` or without it. */
function negative(test: Test, type: string | undefined): string {
  switch (test.is) {
    case "present":
      return "null";
    case "truthy":
      return 'OneOf(false, null, 0, "")';
    case "empty":
      return byType(type, { string: sized("string", 1), array: sized("array", 1), object: "EachValue(Wildcard)" });
    case "including": {
      const without = (each: string): string => `AllOf(${ofType(each)}, Not(${including(test.part, each)}))`;
      const isTextual = isText(test.part) || isForm(test.part);
      if (isObject(test.part)) unknown("not.include of an object");
      return byType(type, { string: isTextual ? without("string") : undefined, array: without("array") });
    }
    case "keys":
    case "members":
      return unknown(`not.${test.is}`);
    default:
      return `Not(${positive(test, type)})`;
  }
}

export function templateOfTest(test: Test, isNegated: boolean | undefined, type: string | undefined): string {
  return (isNegated ? negative : positive)(test, type);
}
