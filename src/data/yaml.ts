import { isAlias, isMap, isScalar, isSeq, type ParsedNode, parseDocument, type Scalar, type YAMLMap } from "yaml";
import { JSON_NUMBER, readNumber, toJsonSpelling } from "../json/number";
import { DEFAULT_MAX_DEPTH } from "../json/parse";
import { childOf, type Segment } from "../json/path";
import { isObject, type Json } from "../json/value";

/** How another tool reads its YAML files. In those, the last of two equal keys wins. */
export interface YamlDialect {
  /** A value without quotes. */
  plainValue(text: string): Json;
  /** A value with a tag of that tool's own. */
  taggedValue(tag: string): Json;
}

export interface YamlOptions {
  /** Throws the caller's own error. */
  fail(offset: number, problem: string): never;
  /** Refuses what JSON cannot hold, such as `.inf` or `!foo`. Otherwise that is read as text. */
  strict?: boolean;
  dialect?: YamlDialect;
}

export interface YamlDocument {
  value: Json;
  /** Where a field's key, or a list's item, begins. For a path that is not there, where its last existing part does. */
  offsetOf(path: readonly Segment[]): number;
  /** The same for one member of an object or array of `value`. */
  offsetIn(container: Json, member: Segment): number | undefined;
}

/** How many characters aliases may add to a file. */
const MOST_REPEATED = 20_000_000;

/**
 * Reads YAML with exact numbers and positions. API descriptions use one anchor hundreds of times, which the library's
 * own guard refuses. So an alias shares its anchor's value, and the limit is on the size without aliases.
 */
export function readYaml(text: string, options: YamlOptions): YamlDocument {
  const { fail, strict, dialect } = options;
  const { errors, warnings, contents } = parseDocument(text, {
    intAsBigInt: true,
    merge: true,
    prettyErrors: false,
    uniqueKeys: !dialect,
  });
  for (const { pos, code, message } of strict ? [...errors, ...warnings] : errors)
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
        : scalarOf(node, options);
    if (starts.size > 0) offsets.set(value, starts);
    if (node.anchor) anchors.set(node.anchor, { value, size: end - start + repeated - before });
    return value;
  };

  const fieldsOf = (map: YAMLMap.Parsed, starts: Map<Segment, number>, depth: number): Map<string, Json> => {
    const [fields, ownKeys] = [new Map<string, Json>(), new Set<string>()];
    for (const { key, value: written } of map.items) {
      if (!isScalar(key)) return fail(map.range[0], "a key must be plain text");
      const value = convert(written, depth + 1);
      // The library gives a symbol for the merge key, <<.
      if (typeof key.value !== "symbol") {
        // The library takes 1 and "1" for two keys.
        if (strict && ownKeys.has(key.source)) fail(key.range[0], `the key "${key.source}" appears twice`);
        ownKeys.add(key.source);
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
    offsetIn: (container, member) => offsets.get(container)?.get(member),
    offsetOf(path) {
      let [value, offset]: [Json | undefined, number] = [root, 0];
      for (const segment of path)
        [value, offset] = [childOf(value, segment), offsets.get(value)?.get(segment) ?? offset];
      return offset;
    },
  };
}

function scalarOf({ value, source, type, tag, range }: Scalar.Parsed, { dialect, strict, fail }: YamlOptions): Json {
  if (dialect && type === "PLAIN" && !tag) return dialect.plainValue(source);
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  const written = typeof value === "number" ? toJsonSpelling(source.replace(/^([+-]?)0+(?=\d)/, "$1")) : undefined;
  const digits = typeof value === "bigint" ? String(value) : written;
  if (digits && JSON_NUMBER.test(digits)) return readNumber(digits);
  return strict ? fail(range[0], `JSON cannot hold ${source}`) : source;
}
