import { fingerprint } from "../../json/value";
import type { DataNode } from "../reading/data-node";
import { discriminatorField } from "../schema/keywords";
import { MergedSchema } from "../schema/merged";

export const NARROWING = [
  "pattern",
  "format",
  "minLength",
  "maxLength",
  "minimum",
  "maximum",
  "exclusiveMinimum",
  "exclusiveMaximum",
  "not",
];

/** Whether a value of one branch evidently meets another too. A `oneOf` refuses that value, and a `OneOf` does not. */
export function overlap(branches: MergedSchema[]): boolean {
  return branches.some((one) => branches.some((other) => one !== other && mayOverlap(one, other, true)));
}

/** Whether a branch says for itself what the discriminator of its choice would. */
export function fixesDiscriminator(branch: MergedSchema, union: DataNode): boolean {
  return new MergedSchema(branch.properties.get(discriminatorField(union)) ?? []).values !== undefined;
}

function mayOverlap(one: MergedSchema, other: MergedSchema, looksInside: boolean): boolean {
  if (one.union || other.union) return false;
  const [mine, theirs] = [one.values, other.values];
  if (mine && theirs) return mine.some((value) => theirs.map(fingerprint).includes(fingerprint(value)));
  if (theirs || other.has(...NARROWING)) return false;
  const shared = (one.types ?? []).filter(
    (type) => other.types?.some((their) => their === type || (their === "number" && type === "integer")) ?? true,
  );
  if (!looksInside) return shared.length > 0 || !one.types;
  if (!shared.includes("object")) return shared.some((type) => type !== "array");
  const [own, others] = [one.properties, other.properties];
  const isClosed = other.rules("additionalProperties").some(({ value }) => value !== true);
  return (
    [...other.required].every((key) => own.has(key)) &&
    [...one.required].every((key) =>
      others.has(key)
        ? mayOverlap(new MergedSchema(own.get(key) ?? []), new MergedSchema(others.get(key) ?? []), false)
        : !isClosed,
    )
  );
}
