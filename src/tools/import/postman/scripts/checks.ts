import type { Check } from "../../../../contract/action";
import { plain } from "../../../../contract/draft";
import { isHeaderName } from "../../../../http/message";
import { formatPath, type Segment } from "../../../../json/path";
import type { Source } from "../../../../template/syntax/source";
import { form, isForm, onOneLine, sketch, textIn } from "../../common/data";
import { sourceOf, templateOf } from "../../common/marked-text";
import { untranslatable } from "../../common/pending";
import { passes } from "./statuses";
import { sized, templateOfTest } from "./templates";
import { type Claim, type Test, unknown, type Value } from "./values";

/** The types that earlier checks have settled, by path. */
export type Types = Map<string, string>;

const OPPOSITES = { above: "most", least: "below", below: "least", most: "above" } as const;
const LONGEST_INLINE = 60;

export const atOf = (path: Segment[]): Source => plain(formatPath(path).replace(/^\$\.(?=.)/, ""));

const inline = (path: Segment[], text: string): Check => ({
  kind: "expectBody",
  at: atOf(path),
  template: { text },
  isInline: true,
});
const onlyChoice = (test: Test) => (test.is === "oneOf" && test.choices.length === 1 ? test.choices[0] : undefined);

/** Whether a script that reads a missing field goes on to pass. */
function passesIfMissing({ test, isNegated }: Claim): boolean {
  return Boolean(isNegated) && ["oneOf", "type", "present", "truthy", "matching"].includes(test.is);
}

function ofBody(claim: Claim, path: Segment[], types: Types): Check[] {
  const [{ test, isNegated }, at, holder, key] = [claim, atOf(path), path.slice(0, -1), path.at(-1)];
  if (test.is === "defined") {
    if (isNegated && key === undefined) unknown("a body that is not JSON");
    // Only what is there can lack a field.
    const holds = isNegated && holder.length > 0 ? [inline(holder, "Not(null)")] : [];
    return [...holds, { kind: "expectPresence", at, present: !isNegated }];
  }
  const text = templateOfTest(test, isNegated, types.get(at.text) || undefined);
  if (passesIfMissing(claim) && typeof key === "string" && !types.has(at.text))
    return [inline(holder, onOneLine({ [key]: form(`Optional(${text})`) }).replace(/ \}$/, ", ... }"))];
  const value = isNegated || text.length <= LONGEST_INLINE ? undefined : onlyChoice(test);
  if (typeof value !== "object") return [inline(path, text)];
  return [{ kind: "expectBody", at: key === undefined ? undefined : at, template: templateOf(sketch(value)) }];
}

function ofLength({ test, isNegated }: Claim, of: Value, types: Types): Check[] {
  const path =
    of.kind === "body" ? of.path : of.kind === "text" || of.kind === "header" ? undefined : unknown("this length");
  // A length may be that of a text, but not where the name speaks of many.
  const isPlural = path && /^(?:|data|.*[^su]s|.*list)$/i.test(String(path.at(-1) ?? ""));
  const type = path ? types.get(atOf(path).text) || (isPlural ? "array" : undefined) : "string";
  const between = (min: number | undefined, max?: number): Check[] => {
    if ((max ?? 0) < 0) untranslatable("no length passes this check");
    const text = sized(type, min === undefined ? min : Math.max(min, 0), max);
    return [path ? inline(path, text) : ofText(of, text)];
  };
  const count = onlyChoice(test);
  if (test.is === "truthy" || count === 0)
    return (test.is === "truthy") === !isNegated
      ? between(1)
      : type === "array" && path
        ? [{ kind: "expectCount", at: atOf(path), count: { text: "0" } }]
        : between(undefined, 0);
  if (test.is === "above") return between(Math.floor(test.bound) + 1);
  if (test.is === "least") return between(Math.ceil(test.bound));
  if (test.is === "below") return between(undefined, Math.ceil(test.bound) - 1);
  if (test.is === "most") return between(undefined, Math.floor(test.bound));
  if (isNegated || count === undefined || !(isForm(count) || /^\d+$/.test(JSON.stringify(count))))
    unknown("this check of a length");
  if (typeof count === "number" && type !== "array") return between(count, count);
  return [{ kind: "expectCount", at: atOf(path ?? unknown("this length")), count: sourceOf(textIn(count)) }];
}

function ofText(subject: Value, text: string): Check {
  if (subject.kind !== "header" && subject.kind !== "cookie") return { kind: "expectTextTemplate", template: { text } };
  const name = isHeaderName(subject.name) ? plain(subject.name) : unknown("this name");
  if (subject.kind === "cookie") return { kind: "expectCookie", name, template: { text } };
  return { kind: "expectHeaders", headers: [{ name, value: { text }, isTemplate: true }] };
}

/** The body's text, a header or a cookie. */
function ofString(claim: Claim): Check[] {
  const { subject, test, isNegated } = claim;
  const only = onlyChoice(test);
  if (test.is === "oneOf" && !test.isLoose && !test.choices.every((choice) => typeof choice === "string"))
    unknown("a text compared with another type");
  if (subject.kind === "text") {
    if (test.is === "including" && test.part !== "")
      return [{ kind: "expectTextPart", text: sourceOf(textIn(test.part)), present: !isNegated }];
    if (!isNegated && (test.is === "empty" || only === "")) return [{ kind: "expectEmpty" }];
  } else if (subject.kind === "header" && isHeaderName(subject.name)) {
    const name = plain(subject.name);
    if (test.is === "defined" || test.is === "present")
      return [{ kind: "expectHeaderPresence", name, present: !isNegated }];
    if (!isNegated && typeof only === "string")
      return [{ kind: "expectHeaders", headers: [{ name, value: sourceOf(textIn(only)), isTemplate: false }] }];
  }
  if (subject.kind !== "text" && isNegated && (test.is === "defined" || passesIfMissing(claim)))
    unknown(`a check that passes without the ${subject.kind}`);
  if ("bound" in test || test.is === "keys" || test.is === "members" || (test.is === "type" && test.type !== "string"))
    unknown("this check of a text");
  return [ofText(subject, templateOfTest(test, isNegated, "string"))];
}

/** The steps for a claim about anything but the status. */
export function checksOf(claim: Claim, types: Types): Check[] {
  const { subject, test, isNegated = false } = claim;
  if (isNegated && "bound" in test) return checksOf({ subject, test: { ...test, is: OPPOSITES[test.is] } }, types);
  switch (subject.kind) {
    case "body": {
      const [checks, { text }] = [ofBody(claim, subject.path, types), atOf(subject.path)];
      if (!isNegated && (test.is === "type" || !types.has(text))) types.set(text, test.is === "type" ? test.type : "");
      return checks;
    }
    case "length":
      return ofLength(claim, subject.of, types);
    case "text":
    case "header":
    case "cookie":
      return ofString(claim);
    case "time":
      return (test.is === "below" || test.is === "most") && test.bound >= 1
        ? [{ kind: "expectDuration", milliseconds: Math.floor(test.bound) }]
        : unknown("this check of the time");
    case "data":
      return passes(subject.data, test) !== isNegated
        ? []
        : untranslatable("this check fails whatever the response is");
    default:
      return unknown(subject.kind === "global" ? subject.name : "this check");
  }
}
