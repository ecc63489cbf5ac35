import { MergedSchema } from "../../../../openapi/schema/merged";
import { lowerCaseWords } from "../../../../text/names";
import type { PathParameter } from "./paths";

const TEXT_KEYS = ["username", "login", "slug", "name", "key", "handle", "code", "uuid", "id", "title"];
const NUMBER_KEYS = ["number", "index", "iid", "id"];
const ID_KEYS = ["id", "uuid", "guid"];
export const KEY_WORDS = new Set([...TEXT_KEYS, ...NUMBER_KEYS, ...ID_KEYS]);

export const flatName = (name: string): string => lowerCaseWords(name).replaceAll(" ", "");

/** `repo` and `repository` are one noun, and so are `org` and `organization`. */
export function isSameNoun(left: string, right: string): boolean {
  const [short = "", long = ""] = [flatName(left), flatName(right)].sort((a, b) => a.length - b.length);
  return (
    short !== "" &&
    (short === long ||
      (short.length >= 3 && short.length * 2 < long.length && !/ /.test(left + right) && long.startsWith(short)))
  );
}

/** What a parameter is the key of, if its name says so: `user` for `username` and for `user_id`. */
export function nounOfKey(name: string): string {
  const words = lowerCaseWords(name).split(" ");
  const last = words.pop() ?? "";
  return [...words, last.replace(/^(?:id|uuid|key|slug|number|index|code)$|name$/, "")].join(" ").trim();
}

/** The path of the field that holds a parameter's value, in a thing that has one of these `nouns`. */
export function keyFieldOf(
  thing: MergedSchema,
  nouns: string[],
  { name, schema }: Pick<PathParameter, "name" | "schema">,
): string[] | undefined {
  const fields = new Map(
    Array.from(thing.properties, ([key, nodes]) => [flatName(key), { key, schema: new MergedSchema(nodes) }]),
  );
  const isScalar = (field: MergedSchema): boolean =>
    !field.types?.some((type) => type !== "string" && type !== "integer" && type !== "number");
  const firstOf = (names: string[]): string[] | undefined => {
    const field = names.map((each) => fields.get(each)).find((each) => each && isScalar(each.schema));
    return field && [field.key];
  };
  const [whole, last = ""] = [flatName(name), lowerCaseWords(name).split(" ").at(-1)];
  const named = firstOf([whole, `${whole}name`, `${whole}id`]);
  if (named) return named;
  const holder = fields.get(whole) ?? fields.get(last);
  if (holder?.schema.types?.[0] === "object") {
    const inner = keyFieldOf(holder.schema, [last], { name: last, schema });
    return inner && [holder.key, ...inner];
  }
  const owner = nounOfKey(name).split(" ").at(-1) ?? "";
  if (owner !== "" && !nouns.some((noun) => isSameNoun(noun.split(" ").at(-1) ?? "", owner))) return undefined;
  if (ID_KEYS.includes(last) || schema.annotation("format")?.text === "uuid")
    return firstOf([
      last,
      ...ID_KEYS,
      ...nouns.map((noun) => `${flatName(noun)}id`),
      ...(String(schema.types) === "string" ? ["name"] : []),
    ]);
  return firstOf([
    ...(KEY_WORDS.has(last) ? [last] : []),
    ...(/integer|number/.test(String(schema.types)) ? NUMBER_KEYS : TEXT_KEYS),
  ]);
}
