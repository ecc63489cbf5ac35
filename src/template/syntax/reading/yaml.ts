import { readYaml } from "../../../data/yaml";
import { isScalar, type Json } from "../../../json/value";
import { TemplateError } from "../error";
import type { Source } from "../source";
import type { FieldSyntax, Syntax } from "../syntax";

/** A YAML file is data: nothing in it is a matcher or a variable. It becomes syntax so that a difference can name its line. */
export function parseYaml(source: Source): Syntax {
  const fail = (offset: number, problem: string): never => {
    throw new TemplateError(source, offset, problem);
  };
  const document = readYaml(source.text, { fail, strict: true });

  const convert = (value: Json, start: number): Syntax => {
    const span = { start, end: start };
    if (isScalar(value)) return { kind: "literal", value, ...span };
    const offsetOf = (member: string | number): number => document.offsetIn(value, member) ?? start;
    if (Array.isArray(value))
      return { kind: "array", items: value.map((item, index) => convert(item, offsetOf(index))), ...span };
    const members = Object.entries(value).map(([key, item]): FieldSyntax => {
      const at = { start: offsetOf(key), end: offsetOf(key) };
      return { kind: "field", key: { kind: "literal", value: key, ...at }, value: convert(item, at.start), ...at };
    });
    return { kind: "object", members, ...span };
  };

  return convert(document.value, 0);
}
