import { printKey, stringify } from "../../json/print";
import { isScalar, type Json, type Scalar } from "../../json/value";
import { reveal } from "../../text/words";
import { type Commented, type Doc, printOneLine } from "./layout";
import { quoteForTemplate } from "./node";

const WIDEST_COMMENT = 100;
const LINE_OF_WORDS = new RegExp(`\\S.{0,${WIDEST_COMMENT - 4}}(?= |$)|\\S+`, "g");

export const objectDoc = (members: (Doc | Commented)[]): Doc => ({ open: "{", entries: members });
export const arrayDoc = (items: (Doc | Commented)[]): Doc => ({ open: "[", entries: items });
export const fieldDoc = (key: string, value: Doc): Doc => [`${printKey(key, quoteForTemplate)}: `, value];

/** `Name(subject, { options })`, without the options that are undefined. An option's value is template text. */
export function callDoc(name: string, subject: Doc, options: Record<string, unknown> = {}): Doc {
  const given = Object.entries(options).flatMap(([key, value]) => (value === undefined ? [] : `${key}: ${value}`));
  return [`${name}(`, subject, given.length > 0 ? `, { ${given.join(", ")} })` : ")"];
}

/** A branch that is repeated is written once, and a single branch stands by itself. */
export function branchesDoc(name: "OneOf" | "AllOf", branches: Doc[]): Doc {
  const distinct = [...new Map(branches.map((branch) => [printOneLine(branch), branch])).values()];
  return distinct.length === 1 ? (distinct[0] as Doc) : [name, { open: "(", entries: distinct }];
}

export function printScalar(value: Scalar): string {
  return typeof value === "string" ? quoteForTemplate(value) : stringify(value);
}

/** The template that is exactly this value. `scalar` may write some values another way, such as with variables. */
export function valueDoc(value: Json, scalar: (value: Scalar) => Doc = printScalar): Doc {
  if (isScalar(value)) return scalar(value);
  if (Array.isArray(value)) return arrayDoc(value.map((item) => valueDoc(item, scalar)));
  return objectDoc(Object.entries(value).map(([key, item]) => fieldDoc(key, valueDoc(item, scalar))));
}

/** Any text as `//` lines. */
export function commentLines(text: string): string[] {
  return text
    .split(/[\n\r\u2028\u2029]/)
    .flatMap((line) => line.replace(/\s+/g, " ").match(LINE_OF_WORDS) ?? [])
    .map((line) => `// ${reveal(line.trim())}`);
}

/** A list's entry with any text as its comment: beside it if both are short, or else above it. */
export function withComment(doc: Doc, text = ""): Commented {
  const above = commentLines(text);
  const [line = "", second] = above;
  const flat = line && !second ? printOneLine(doc) : "\n";
  const fitsBeside = !/[\n{]/.test(flat.replace(/, \{ [^{}]* \}\)/g, "")) && flat.length + line.length < WIDEST_COMMENT;
  return fitsBeside ? { doc, beside: line } : { doc, above };
}
