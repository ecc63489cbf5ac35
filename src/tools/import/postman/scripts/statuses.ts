import { STATUS_CODES } from "node:http";
import type { Check } from "../../../../contract/action";
import type { Json } from "../../../../json/value";
import { series } from "../../../../text/words";
import { isFixed } from "../../common/data";
import { untranslatable } from "../../common/pending";
import { type Claim, type Test, unknown } from "./values";

const ALL = Array.from({ length: 500 }, (_, index) => 100 + index);
const MOST_LISTED = 20;

/** Whether a value that is known already passes a test. */
export function passes(value: Json | undefined, test: Test): boolean {
  if (!isFixed(value ?? null) || JSON.stringify(test).includes("\ufdd0")) unknown("this check of a variable");
  return verdictOn(value, test);
}

function verdictOn(value: Json | undefined, test: Test): boolean {
  if ("bound" in test && typeof value === "number")
    return {
      above: value > test.bound,
      least: value >= test.bound,
      below: value < test.bound,
      most: value <= test.bound,
    }[test.is];
  if (test.is === "oneOf")
    return test.choices.some((choice) => (test.isLoose ? String(choice) === String(value) : choice === value));
  if (test.is === "including" && typeof value === "string") return value.includes(String(test.part));
  if (test.is === "type") return typeof value === test.type;
  return test.is === "truthy" ? Boolean(value) : unknown("this check");
}

/** The statuses for which a claim about the code or its reason holds. */
export function statusesOf({ subject, test, isNegated = false }: Claim): number[] {
  const seen = (code: number): Json => (subject.kind === "status" ? code : (STATUS_CODES[code] ?? ""));
  passes(seen(200), test);
  const codes = ALL.filter((code) => verdictOn(seen(code), test) !== isNegated);
  return codes.length > 0 ? codes : untranslatable("no standard status passes this check");
}

/** Newman lets any status pass that no test checks. */
export function statusLine(codes: number[] | undefined): Check {
  const choices = [1, 2, 3, 4, 5].flatMap((hundreds) => {
    const own = codes?.filter((code) => Math.floor(code / 100) === hundreds) ?? [];
    if (own.length === 100) return [`${hundreds}xx`];
    return own.filter((code) => own.length <= MOST_LISTED || code in STATUS_CODES).map(String);
  });
  return {
    kind: "expectStatus",
    status: { text: codes && codes.length < ALL.length ? series(choices, "or") : "anything" },
  };
}
