import { basename } from "node:path";
import { nameProblem } from "../../template/bind/type-names";
import type { DataNode } from "../reading/data-node";

const MAX_LENGTH = 60;
const GENERIC_KEYS = ["schema", "items", "content", "properties", "allOf", "oneOf", "anyOf"];
/** The first would be read as values, and Windows keeps the others for devices. */
const RESERVED = /^(?:true|false|null|nil|con|prn|aux|nul|com\d|lpt\d)$/i;

/** A schema's key, or the nearest that tells something, or its file's name. */
export function labelOf(schema: DataNode): string {
  const { parent, key, path, file } = schema;
  // Generators number their schemas.
  const title = /^[a-z]*[-_]?\d+$/.test(String(key)) && schema.get("title").text;
  if (title) return title;
  if (["schemas", "definitions", "$defs"].includes(String(parent?.key))) return String(key);
  const specific = path.findLast(
    (step) => typeof step === "string" && !GENERIC_KEYS.includes(step) && !/\/|^\d+$/.test(step),
  );
  return String(specific ?? basename(file.name).replace(/\.\w+$/, ""));
}

/** No two names differ only in case, since each becomes a file. */
export function shapeName(label: string, taken: Set<string>): string {
  const words = label.match(/[\p{L}\p{N}]+/gu) ?? [];
  const joined = [
    ...words
      .map((word) => word.replace(/^./u, (first) => first.toUpperCase()))
      .join("")
      .replace(/[^\p{L}\p{Nd}]|\P{ID_Continue}/gu, ""),
  ];
  const stem = joined
    .slice(0, MAX_LENGTH)
    .join("")
    .replace(/^(?!\p{L})/u, "Shape");
  const base = nameProblem(stem) || RESERVED.test(stem) ? `${stem}Shape` : stem;
  let name = base;
  for (let number = 2; taken.has(name.toLowerCase()); number++) name = base + number;
  taken.add(name.toLowerCase());
  return name;
}
