import { readNumber } from "../../../json/number";
import { stringify } from "../../../json/print";
import type { Json } from "../../../json/value";
import type { YamlDialect } from "../../../openapi/reading/data";
import type { DataNode } from "../../../openapi/reading/data-node";
import { type MarkedText, unmarked } from "../common/marked-text";
import { type Excerpt, untranslatable } from "../common/pending";

/** Begins the text that stands in for a value which only Python could make. */
const TAGGED = "\ufdd2";
const INTEGER = /^([-+]?)(0b[01_]+|0x[\da-fA-F_]+|0[0-7_]*|[1-9][\d_]*(?::[0-5]?\d)*)$/;
const FLOAT = /^(?:[-+]?\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$/;

/** PyYAML reads YAML 1.1, where `no` is false, `010` is 8, `1:30` is 90 and `1e3` is text. */
function plainValue(text: string): Json {
  if (/^(?:~|null|Null|NULL|)$/.test(text)) return null;
  if (/^(?:[Yy]es|YES|[Tt]rue|TRUE|[Oo]n|ON)$/.test(text)) return true;
  if (/^(?:[Nn]o|NO|[Ff]alse|FALSE|[Oo]ff|OFF)$/.test(text)) return false;
  const float = FLOAT.test(text) && Number(text.replaceAll("_", ""));
  if (float === Infinity || float === -Infinity || /^[-+]?\.(?:inf|nan)$/i.test(text)) return TAGGED + text;
  if (float !== false) return readNumber(String(float).replace(/^-?\d+$/, "$&.0"));
  const [, sign, written] = INTEGER.exec(text) ?? [];
  const digits = written?.replaceAll("_", "").replace(/^0(?=\d)/, "0o");
  if (digits === undefined || /^0[bx]$/.test(digits)) return text;
  const size = digits.split(":").reduce((sum, part) => sum * 60n + BigInt(part), 0n);
  return readNumber(String(sign === "-" ? -size : size));
}

export const PYTHON_YAML: YamlDialect = {
  appliesTo: (text) => /^tests *:/m.test(text) && !/^(?:openapi|swagger) *:/m.test(text),
  plainValue,
  taggedValue: (tag) => TAGGED + tag,
};

/** A value as Python puts it into a URL or a header. */
export function textOf(value: Json | undefined): MarkedText {
  if (value === null || value === undefined) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value !== "string")
    return /^[[{]/.test(stringify(value)) ? untranslatable("text is expected here") : stringify(value);
  return value.startsWith(TAGGED) ? untranslatable(`${value.slice(1)} is a value of Python's`) : unmarked(value);
}

/** The line on which a part starts, and those that belong under it. */
export function originalOf(part: DataNode): Excerpt {
  const [first = "", ...later] = part.file.text.split(/\r?\n/).slice(part.position.line - 1);
  const margin = first.search(/\S/);
  const isUnder = (line: string): boolean =>
    /^\s*(?:#|$)/.test(line) || line.search(/\S/) > margin || (line[margin] === "-" && first[margin] !== "-");
  const end = later.findIndex((line) => !isUnder(line));
  const lines = [first, ...(end < 0 ? later : later.slice(0, end))];
  const own = lines.slice(0, lines.findLastIndex((line) => !/^\s*(?:#|$)/.test(line)) + 1);
  return {
    place: part.location,
    text: own.map((line) => line.slice(Math.min(margin, line.search(/\S|$/)))).join("\n"),
  };
}
