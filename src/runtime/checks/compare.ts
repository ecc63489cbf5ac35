import type { Node } from "../../template/bind/tree";
import { formatDiff, placeCount } from "../../template/diff/format";
import type { Difference } from "../../template/match/difference";
import { type Outcome, runTemplate } from "../../template/match/run";
import { fail } from "../exchanges/failure";
import type { Checker, Checking } from "./checking";
import type { Subject } from "./subject";

/** `lead` begins the message: "GET /x answered 200 OK". */
export function failWithDifferences(
  checker: Checker,
  lead: string,
  { value, name, pathOf, isRevisable }: Subject,
  differences: Difference[],
  from = "the contract",
): never {
  const masks = checker.masks();
  const shown = formatDiff(
    differences.map((difference) => masks.difference(difference)),
    { value: masks.value(value), pathOf },
  );
  checker.journal.mismatches.set(shown, { name, pathOf, differences });
  const hint = isRevisable
    ? (require("../../template/edit/hint") as typeof import("../../template/edit/hint")).loosenHint(differences)
    : "";
  return fail(`${lead}, but ${name} differs from ${from} in ${placeCount(differences)}:\n\n${shown}${hint}`);
}

/** Fails unless the outcome is a match, and then keeps what it saved. */
export function settle(
  checker: Checker & Partial<Checking>,
  lead: string,
  subject: Subject,
  { findings, captures }: Outcome,
): void {
  if (findings.length > 0)
    failWithDifferences(
      checker,
      lead,
      subject,
      findings.map((finding) => finding.difference),
    );
  for (const [name, value] of captures) checker.scope.variables.set(name, value, checker.exchange);
}

/** Checks a value against a template, and notes the result for the contract book. */
export function matchSubject(
  checker: Checker & Partial<Checking>,
  lead: string,
  subject: Subject,
  template: Node,
  partial = false,
): void {
  const outcome = runTemplate(template, subject.value, partial);
  checker.journal.current.check = { name: subject.query?.text ?? "$", value: subject.value, outcome };
  settle(checker, lead, subject, outcome);
}
