import { childOf, formatPath, type Segment, valueAt } from "../json/path";
import { quoteString } from "../json/print";
import { isScalar, type Json } from "../json/value";
import type { Difference, Wording } from "../template/match/difference";
import { describe, phraseText } from "../template/print/describe";
import { printNode } from "../template/print/node";
import { count } from "../text/words";
import type { DataNode } from "./reading/data-node";
import { resolved } from "./reading/references";
import { brokenExactRule } from "./schema/exact-rules";
import { appliesSchema, discriminatorField, discriminatorValues } from "./schema/keywords";
import { MergedSchema } from "./schema/merged";
import type { Validator, Violation } from "./schema/validator";
import { treeOf } from "./templates/tree";

/** The template of a schema says what these ask for. */
const DESCRIBED_BY_TEMPLATE = /^(?:type|format|pattern|anyOf|oneOf|m..Length)$/;

const wordings = new WeakMap<DataNode, { expected: string; wanted: string }>();

/** How a value departs from a schema, in the terms in which it would depart from a template. */
export function differencesFrom(schema: DataNode, value: Json, validator: Validator, at: Segment[] = []): Difference[] {
  const found = validator.violations(schema, value).flatMap((violation) => {
    const below = segmentsOf(violation.instancePath, value);
    return explain(violation, valueAt(value, below) ?? null, [...at, ...below], validator);
  });
  // A value of the wrong type breaks several rules at once.
  const byPath = new Map<string, Difference>();
  for (const difference of found) if (!byPath.has(difference.path)) byPath.set(difference.path, difference);
  return [...byPath.values()];
}

function explain(violation: Violation, value: Json, segments: Segment[], validator: Validator): Difference[] {
  const { keyword, params, schema, propertyName } = violation;
  const rule = schema.get(keyword === "anyOf" && !schema.has(keyword) ? "oneOf" : keyword);
  if (propertyName !== undefined) return [];
  if (params.missingProperty !== undefined) {
    const field = new MergedSchema([schema]).properties.get(params.missingProperty)?.[0];
    return [
      difference(
        "missing",
        [...segments, params.missingProperty],
        undefined,
        field ?? rule,
        field ? wordsFor(field) : { expected: "Wildcard", wanted: "any value" },
      ),
    ];
  }
  const extra: string | undefined = params.additionalProperty ?? params.unevaluatedProperty ?? params.propertyName;
  if (extra !== undefined) {
    const hint = keyword === "propertyNames" ? `the key ${quoteString(extra)} is not allowed` : undefined;
    return [difference("extra", [...segments, extra], childOf(value, extra), rule, { hint })];
  }
  if (keyword === "not" && (new MergedSchema([schema]).is("writeOnly") || schema.value === false))
    return [
      difference("extra", segments, value, schema, { hint: schema.value === false ? undefined : "it is writeOnly" }),
    ];

  const isChoice = (keyword === "anyOf" || keyword === "oneOf") && !params.passingSchemas;
  const closest =
    isChoice && !isScalar(value) && !isCircular(rule) ? closestBranch(rule, value, segments, validator) : undefined;
  if (closest) return closest;
  const words = wordsFor(schema);
  const exact = keyword === "exact" ? brokenExactRule(schema, value) : undefined;
  const own = exact ? { wanted: exact.wanted ?? words.wanted } : wordsOfRule(violation, value);
  return [difference("changed", segments, value, exact ? schema.get(exact.keyword) : rule, { ...words, ...own })];
}

function wordsOfRule({ keyword, params, message = "" }: Violation, value: Json): Wording {
  if (params.passingSchemas) return { wanted: "just one choice of the oneOf to fit", got: "a value that fits several" };
  if (DESCRIBED_BY_TEMPLATE.test(keyword)) return {};
  const [, side, unit] = /^(min|max)(Items|Properties)$/.exec(keyword) ?? [];
  const noun = unit === "Items" ? "item" : "field";
  if (side)
    return {
      wanted: `at ${side === "min" ? "least" : "most"} ${count(params.limit, noun)}`,
      got: count(Object.keys(value ?? {}).length, noun),
    };
  return { wanted: keyword === "not" ? "a value that the schema's not allows" : `a value that ${message}` };
}

/** The differences from the branch that was most likely meant, if any takes this kind of value. */
function closestBranch(
  union: DataNode,
  value: Json,
  segments: Segment[],
  validator: Validator,
): Difference[] | undefined {
  const [, tagged] =
    discriminatorValues(union).find(([tag]) => childOf(value, discriminatorField(union)) === tag) ?? [];
  // The faults of a branch that the discriminator names are reported as they are.
  if (tagged) return [];
  const tried = union.items().map((branch, index) => {
    const name = String(branch.has("$ref") ? resolved(branch).key : "") || `choice ${index + 1}`;
    const differences = differencesFrom(branch, value, validator, segments);
    const missesTag = differences.some(
      (each) =>
        each.segments.length === segments.length + 1 && each.kind === "changed" && /^["\d]/.test(each.expected ?? ""),
    );
    return { name, differences, distance: differences.length + (missesTag ? 1000 : 0) };
  });
  const [best] = tried
    .filter(({ differences }) => differences.some((each) => each.segments.length > segments.length))
    .sort((left, right) => left.distance - right.distance);
  return best?.differences.map((each) => ({
    ...each,
    wording: { ...each.wording, hint: each.wording?.hint ?? `against ${best.name}, the closest in the ${union.key}` },
  }));
}

/** Explaining a choice whose branches lead to other choices, and back, would not end. */
function isCircular(union: DataNode): boolean {
  return union.items().some((branch) => appliesSchema(branch, branch) && new MergedSchema([branch]).union);
}

function wordsFor(schema: DataNode): { expected: string; wanted: string } {
  const known = wordings.get(schema);
  if (known) return known;
  const node = treeOf(new MergedSchema([schema]));
  const words = { expected: printNode(node), wanted: phraseText(describe(node, "programmer")) };
  wordings.set(schema, words);
  return words;
}

function difference(
  kind: Difference["kind"],
  segments: Segment[],
  actual: Json | undefined,
  rule: DataNode,
  { expected, ...wording }: Wording & { expected?: string },
): Difference {
  const repeats = segments.flatMap((segment, index) => (typeof segment === "number" ? index : []));
  return {
    kind,
    path: formatPath(segments),
    segments,
    expected,
    actual,
    file: rule.file.name,
    line: rule.position.line,
    wording: { ...wording, repeats },
  };
}

function segmentsOf(pointer: string, root: Json): Segment[] {
  let value: Json | undefined = root;
  return pointer
    .split("/")
    .slice(1)
    .map((step) => {
      const segment = Array.isArray(value) ? Number(step) : step.replaceAll("~1", "/").replaceAll("~0", "~");
      value = childOf(value, segment);
      return segment;
    });
}
