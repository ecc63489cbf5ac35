import { isAlias, isMap, isScalar, isSeq, type ParsedNode, parseDocument, type Scalar, type YAMLMap } from "yaml";
import { JSON_NUMBER, readNumber } from "../../json/number";
import { DEFAULT_MAX_DEPTH } from "../../json/parse";
import { childOf, type Segment } from "../../json/path";
import { isObject, type Json } from "../../json/value";
import { TemplateError } from "../../template/syntax/error";
import { toJsonSpelling } from "../../template/syntax/reading/literals";
import type { Source } from "../../template/syntax/source";
import type { Parsed, YamlDialect } from "./data";

/** How many characters aliases may add to a file. */
const MOST_REPEATED = 20_000_000;

/**
 * Descriptions use one anchor hundreds of times, which the library's own guard refuses. Here an alias shares the
 * value of its anchor, and what is limited is the size that the file would have without aliases.
 */
export function readYaml(source: Source, dialect?: YamlDialect): Parsed {
  const fail = (offset: number, problem: string): never => {
    throw new TemplateError(source, offset, problem);
  };
  const options = { intAsBigInt: true, merge: true, prettyErrors: false, uniqueKeys: !dialect };
  const { errors, contents } = parseDocument(source.text, options);
  for (const { pos, code, message } of errors)
    fail(pos[0], code === "MULTIPLE_DOCS" ? "the file holds a second document" : message);

  const anchors = new Map<string, { value: Json; size: number }>();
  const offsets = new Map<Json | undefined, Map<Segment, number>>();
  let repeated = 0;

  const convert = (node: ParsedNode | null, depth: number): Json => {
    if (!node) return null;
    const [start, end] = node.range;
    if (depth > DEFAULT_MAX_DEPTH) fail(start, `the data is nested past the limit of ${DEFAULT_MAX_DEPTH} levels`);
    if (isAlias(node)) {
      const anchor = anchors.get(node.source) ?? fail(start, `*${node.source} needs an anchor that ends before it`);
      repeated += anchor.size;
      return repeated > MOST_REPEATED ? fail(start, "aliases multiply the data past the limit of 20 MB") : anchor.value;
    }
    if (dialect && node.tag && /^!|:python\//.test(node.tag)) return dialect.taggedValue(node.tag);
    const before = repeated;
    const starts = new Map<Segment, number>(
      isSeq(node) ? node.items.map((item, at) => [at, item.range?.[0] ?? start]) : [],
    );
    const value = isMap(node)
      ? Object.fromEntries(fieldsOf(node, starts, depth))
      : isSeq(node)
        ? node.items.map((item) => convert(item, depth + 1))
        : scalarOf(node, dialect);
    if (starts.size > 0) offsets.set(value, starts);
    if (node.anchor) anchors.set(node.anchor, { value, size: end - start + repeated - before });
    return value;
  };

  const fieldsOf = (map: YAMLMap.Parsed, starts: Map<Segment, number>, depth: number): Map<string, Json> => {
    const fields = new Map<string, Json>();
    for (const { key, value: written } of map.items) {
      if (!isScalar(key)) return fail(map.range[0], "a key must be plain text");
      const value = convert(written, depth + 1);
      if (typeof key.value !== "symbol") {
        fields.set(key.source, value);
        starts.set(key.source, key.range[0]);
        continue;
      }
      for (const merged of Array.isArray(value) ? value : [value]) {
        if (!isObject(merged)) return fail(key.range[0], "only names and values can be merged");
        for (const [name, item] of Object.entries(merged).filter(([name]) => !fields.has(name))) {
          fields.set(name, item);
          starts.set(name, offsets.get(merged)?.get(name) ?? key.range[0]);
        }
      }
    }
    return fields;
  };

  const root = convert(contents ?? fail(0, "the file is empty"), 0);
  return {
    value: root,
    offsetOf(path) {
      let [value, offset]: [Json | undefined, number] = [root, 0];
      for (const segment of path)
        [value, offset] = [childOf(value, segment), offsets.get(value)?.get(segment) ?? offset];
      return offset;
    },
  };
}

/** What JSON cannot hold, such as `.inf` or a date, stays text. */
function scalarOf({ value, source, type, tag }: Scalar.Parsed, dialect?: YamlDialect): Json {
  if (dialect && type === "PLAIN" && !tag) return dialect.plainValue(source);
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  const digits = typeof value === "bigint" ? String(value) : toJsonSpelling(source.replace(/^([+-]?)0+(?=\d)/, "$1"));
  return digits && JSON_NUMBER.test(digits) ? readNumber(digits) : source;
}
