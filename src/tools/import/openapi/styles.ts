import { asText } from "../../../json/print";
import { isObject, type Json } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";

/** OpenAPI's styles and Swagger's collection formats. */
const SEPARATORS = new Map(
  Object.entries({ spaceDelimited: " ", ssv: " ", pipeDelimited: "|", pipes: "|", tsv: "\t" }),
);

function membersOf(value: Json): [key: string | undefined, text: string][] {
  if (isObject(value)) return Object.entries(value).map(([key, item]) => [key, asText(item)]);
  return (Array.isArray(value) ? value : [value]).map((item) => [undefined, asText(item)]);
}

/** A value in a query, a form or a cookie. `rules` has its `style` and `explode`. `encode` is for members that are joined. */
export function styledPairs(
  name: string,
  value: Json,
  rules: DataNode,
  encode = (text: string): string => text,
): [string, string][] {
  if (rules.has("content")) return [[name, asText(value)]];
  const style = rules.get("style").text ?? rules.get("collectionFormat").text ?? (rules.has("type") ? "csv" : "form");
  const members = membersOf(value);
  if (style === "deepObject") return members.map(([key, text]) => [key === undefined ? name : `${name}[${key}]`, text]);
  if (rules.get("explode").value ?? (style === "form" || style === "multi"))
    return members.map(([key, text]) => [key ?? name, text]);
  return [
    [
      name,
      members
        .flat()
        .filter((text) => text !== undefined)
        .map(encode)
        .join(encode(SEPARATORS.get(style) ?? "") || ","),
    ],
  ];
}

/** A value in a path or a header. */
export function styledText(
  name: string,
  value: Json,
  rules: DataNode,
  encode = (text: string): string => text,
): string {
  if (rules.has("content")) return encode(asText(value));
  const [style = rules.get("collectionFormat").text ?? "", explodes] = [
    rules.get("style").text,
    rules.get("explode").value === true,
  ];
  const joint = explodes ? "=" : ",";
  const texts = membersOf(value).map(([key, text]) => (key === undefined ? "" : encode(key) + joint) + encode(text));
  if (style === "label") return `.${texts.join(explodes ? "." : ",")}`;
  if (style !== "matrix") return texts.join(encode(SEPARATORS.get(style) ?? "") || ",");
  const label = explodes && isObject(value) ? "" : `${encode(name)}=`;
  return (explodes ? texts : [texts.join()]).map((text) => `;${label}${text}`).join("");
}
