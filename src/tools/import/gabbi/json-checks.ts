import type { Line } from "../../../contract/draft";
import { parseQuery, select } from "../../../json/query";
import type { Json } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";
import { interpolate } from "../../../template/bind/variables";
import type { Doc } from "../../../template/print/layout";
import { readDataFile } from "../common/files";
import { type MarkedText, soleVariable, templateOf, variablesIn } from "../common/marked-text";
import { tryTo, untranslatable } from "../common/pending";
import { yielding } from "./operators";
import { hasFilter, isPlural, type Path, pathSource, readPath } from "./path";
import { isPattern, searchValueFor } from "./pattern";
import { type Claim, unsorted } from "./sorting";
import type { Substitution } from "./substitution";
import { originalOf } from "./yaml";

const WIDEST_INLINE = 100;

const listOf = (...entries: Doc[]): Doc => ({ open: "[", entries });

function bodyLine(selectors: MarkedText[], sketch: Doc): Line {
  const template = templateOf(sketch);
  const isWhole = selectors.length === 0 && typeof sketch !== "string";
  return {
    kind: "expectBody",
    at: isWhole ? undefined : pathSource(selectors),
    template,
    isInline: template.text.length < WIDEST_INLINE,
  };
}

/** The expected value, which `<@file` or `<@file:$.path` takes from a file. */
function expectedIn(fill: Substitution, part: DataNode): Json {
  const [, name, within] = (typeof part.value === "string" && /^<@(.*?)(?::(\$.*))?$/s.exec(part.value)) || [];
  if (name === undefined) return part.value ?? null;
  const { value } = readDataFile(part, name);
  if (value === undefined) untranslatable(`${name} is not JSON, so a Python handler read it`);
  if (within === undefined) return value;
  const { selectors, sort, operator } = readPath(fill.text(within));
  if (sort || operator || variablesIn(selectors.join("")).length > 0)
    untranslatable("this path into a file has no equal here");
  const found = select(parseQuery(interpolate(pathSource(selectors), new Map())), value);
  const matches = isPlural(selectors) ? (found as Json[]) : found === undefined ? [] : [found];
  if (matches.length === 0) untranslatable(`${name} has nothing at ${within}`);
  return matches.length === 1 ? (matches[0] as Json) : matches;
}

/** Translates the `response_json_paths` of one test. */
class JsonChecks {
  /** Those that can be read. One may show what type another's value has, or what stands at a place in a sorted list. */
  private readonly claims: Claim[];

  constructor(private readonly fill: Substitution) {
    const entries = fill.test.entries("response_json_paths");
    this.claims = entries.flatMap(([path, part]) =>
      tryTo(
        () => [this.claimOf(path, part)],
        () => [],
      ),
    );
  }

  claimOf(path: string, part: DataNode): Claim {
    if (this.fill.test.is("disable_response_handler"))
      untranslatable("gabbi reads no JSON with disable_response_handler");
    return { path: readPath(this.fill.text(path)), value: expectedIn(this.fill, part) };
  }

  lines({ path, value }: Claim): Line[] {
    const { selectors, sort, operator } = path;
    if (sort && (sort.rest.length > 0 || operator !== "len")) {
      const plain = unsorted({ path, value }, this.claims, this.isList(selectors), (each) => this.fill.value(each));
      return plain.flatMap((each) => ("path" in each ? this.lines(each) : bodyLine(each.selectors, each.sketch)));
    }
    if (isPlural(selectors)) return [bodyLine(selectors, this.matches(path, value))];
    if (
      operator === "len" &&
      typeof value === "number" &&
      value >= 0 &&
      Number.isInteger(value) &&
      this.isList(selectors)
    )
      return [{ kind: "expectCount", at: pathSource(selectors), count: { text: String(value) } }];
    return [bodyLine(selectors, this.one(path, value))];
  }

  private isList(selectors: MarkedText[]): boolean {
    return this.claims.some(({ path, value }) => {
      if (selectors.some((selector, index) => selector !== path.selectors[index])) return false;
      const next = path.selectors[selectors.length];
      if (next) return /^\[[-\d?]/.test(next);
      return path.sort ? path.sort.by.length > 0 : !path.operator && Array.isArray(value);
    });
  }

  /** A step's path gives the list of its matches. gabbi's gives that only for several, and a lone match as it is. */
  private matches(path: Path, value: Json): Doc {
    const one = (): Doc => listOf(this.one(path, value));
    if (Array.isArray(value) && value.length > 1) {
      if (path.operator) return listOf(...value.map((item) => this.one(path, item)));
      return ["OneOf(", this.fill.value(value), ", ", one(), ")"];
    }
    if (typeof value !== "string" || path.operator) return one();
    if (isPattern(value))
      return /^\/(?:\^|\\A)|(?:\$|\\Z)\/$/.test(value) ? one() : listOf("...", this.one(path, value), "...");
    const saved = value.includes("$RESPONSE")
      ? this.fill.chain.savedAs(soleVariable(this.fill.text(value)))
      : undefined;
    if (saved?.isList) return this.fill.value(value);
    if (!saved || hasFilter(path.selectors)) return one();
    return ["OneOf(", one(), ", AllOf(", this.fill.value(value), ", Wildcard(Array, { minLength: 2 })))"];
  }

  private one({ operator }: Path, value: Json): Doc {
    const pattern = typeof value === "string" && isPattern(value) ? value.slice(1, -1) : undefined;
    if (operator === "len") return this.length(value);
    if (operator)
      return yielding(operator, typeof value === "string" && pattern === undefined ? this.fill.text(value) : undefined);
    return pattern === undefined ? this.fill.value(value) : searchValueFor(this.fill.text(pattern));
  }

  /** `len` counts the items of a list, the fields of an object or the characters of a text. */
  private length(value: Json): Doc {
    if (value === 0) return 'OneOf([], {}, "")';
    const isVariable =
      typeof value === "string" && /^\$(?:RESPONSE|ENVIRON|HISTORY)/.test(value) && soleVariable(this.fill.text(value));
    const size = templateOf(this.fill.value(value)).text;
    if (!isVariable && !/^\d+$/.test(size)) untranslatable("a length is compared only with a whole number here");
    const bounds = `{ minLength: ${size}, maxLength: ${size} }`;
    const kinds = [
      `Wildcard(Array, ${bounds})`,
      `EachValue(Wildcard, { min: ${size}, max: ${size} })`,
      `Wildcard(String, ${bounds})`,
    ];
    const template = `OneOf(\n${kinds.map((kind) => `  ${kind},\n`).join("")})`;
    return isVariable ? template : this.fill.chain.shape(`Length${size}`, template);
  }
}

export function jsonLines(fill: Substitution): Line[] {
  const checks = new JsonChecks(fill);
  const lines = fill.test.entries("response_json_paths").flatMap(([path, part]) =>
    fill.chain.suite.pending.attempt(
      () => originalOf(part),
      () => checks.lines(checks.claimOf(path, part)),
    ),
  );
  return [...new Map(lines.map((line) => [JSON.stringify(line), line])).values()];
}
