import { isJsonType } from "../http/message";
import { JSON_NUMBER, readNumber } from "../json/number";
import type { Json } from "../json/value";
import type { Content } from "./reading/description";
import { essenceOf } from "./reading/description";
import { MergedSchema } from "./schema/merged";

/** The entries that describe a response of this Content-Type. With several, its parameters do not tell which is meant. */
export function contentFor(content: Content[], contentType: string): Content[] {
  const [type, given] = [essenceOf(contentType), parametersOf(contentType)];
  const fit = ({ mediaType }: Content): number => {
    const shared = [...parametersOf(mediaType)].filter(([name]) => name !== "charset" && given.has(name));
    return shared.every(([name, value]) => given.get(name) === value) ? shared.length : -1;
  };
  for (const range of [type, type.replace(/\/.*\+/, "/*+"), type.replace(/\/.*/, "/*"), "*/*"]) {
    const candidates = content.filter((each) => essenceOf(each.mediaType) === range && fit(each) >= 0);
    const best = Math.max(...candidates.map(fit));
    if (candidates.length > 0) return candidates.filter((each) => fit(each) === best);
  }
  return [];
}

function parametersOf(mediaType: string): Map<string, string> {
  const pairs = mediaType.toLowerCase().matchAll(/;\s*([^\s=;]+)\s*=\s*"?([^";]*)/g);
  return new Map(Array.from(pairs, ([, name = "", value = ""]) => [name, value.trim()]));
}

/** How a body is to be read for its schema. Undefined where a schema says nothing of it, as for XML or a file. */
export function formOfBody({ mediaType: offered, schema }: Content, type: string): "data" | "text" | undefined {
  const merged = new MergedSchema([schema]);
  if (!schema.exists || merged.isFile) return undefined;
  if (isJsonType(type)) return "data";
  const isStructured =
    merged.union !== undefined || merged.types?.every((each) => each === "object" || each === "array");
  if (!isStructured) return type.startsWith("text/") && merged.types ? "text" : undefined;
  // Where any type is offered for an object, a page or no type at all is a wrong answer, and XML may be a right one.
  return type === "text/plain" || (offered.includes("*") && (type === "" || type === "text/html")) ? "data" : undefined;
}

const SEPARATORS: Record<string, string> = { ssv: " ", tsv: "\t", pipes: "|" };

/** A header or a text body is text, whatever its schema calls it. */
export function valueOfText(text: string, schema: MergedSchema): Json {
  const types = schema.types ?? [];
  if (types.includes("string")) return text;
  if (types.includes("array")) {
    const separator = SEPARATORS[schema.annotation("collectionFormat")?.text ?? ""] ?? ",";
    return text.split(separator).map((item) => valueOfText(item.trim(), new MergedSchema(schema.rules("items"))));
  }
  if (JSON_NUMBER.test(text.trim()) && types.length > 0) return readNumber(text.trim());
  return types.includes("boolean") && /^(?:true|false)$/.test(text.trim()) ? text.trim() === "true" : text;
}
