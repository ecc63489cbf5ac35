import { isInteger, JSON_NUMBER, readNumber } from "../../../json/number";
import type { Json, JsonObject } from "../../../json/value";
import { splitAtVariables } from "../../../template/bind/variables";
import type { Source } from "../../../template/syntax/source";
import type { Components } from "./components";
import { anyOf } from "./merging";
import type { Secrecy, TemplateReader } from "./reader";

/** What the export of one contract draws on. */
export interface Scope {
  reader: TemplateReader;
  components: Components;
  secrecy: Secrecy;
  /** These two are the settings. */
  envelope: string;
  headers: Record<string, string | string[]>;
}

export interface Sample {
  schema: JsonObject;
  example?: Json;
}

/** The value of a parameter, a header or a form's field. Several make a list. */
export function textSample(values: Source[], name: string, scope: Scope): Sample {
  const samples = values.map((source): Sample => {
    const parts = splitAtVariables(source).filter((part) => part !== "");
    const [first = ""] = parts;
    if (typeof first !== "string" && parts.length === 1)
      return { schema: { type: scope.reader.typeOf(first.name) === "Integer" ? "integer" : "string" } };
    if (typeof first !== "string" || parts.length > 1 || scope.secrecy.value(first, name) !== first)
      return { schema: { type: "string" } };
    const example = JSON_NUMBER.test(first)
      ? readNumber(first)
      : /^(?:true|false)$/.test(first)
        ? first === "true"
        : first;
    const type = isInteger(example) ? "integer" : typeof example === "object" ? "number" : typeof example;
    return { schema: { type, examples: [example] }, example };
  });
  if (samples.length === 1) return samples[0] as Sample;
  return {
    schema: { type: "array", items: anyOf(samples.map(({ schema }) => schema)) },
    example: samples.flatMap(({ example }) => example ?? []),
  };
}
