import type { Node } from "../../template/bind/tree";
import { formatDiff, placeCount } from "../../template/diff/format";
import type { Difference } from "../../template/match/difference";
import type { Finding } from "../../template/match/explain";
import { mistypedProhibition } from "../../template/match/mistyped";
import { type Outcome, runTemplate } from "../../template/match/run";
import type { Summarised } from "../exchanges/failure";
import { failFor } from "../exchanges/failure";
import type { Checker, Checking } from "./checking";
import type { Subject } from "./subject";

export function failWithDifferences(
  checker: Pick<Checker, "masks">,
  about: Summarised,
  { value, name, pathOf, isRevisable }: Subject,
  differences: Difference[],
  { from = "the contract", findings }: { from?: string; findings?: Finding[] } = {},
): never {
  const masks = checker.masks();
  const shown = formatDiff(
    differences.map((difference) => masks.difference(difference)),
    { value: masks.value(value), pathOf },
  );
  const hints = (): typeof import("../../template/edit/hint") => require("../../template/edit/hint");
  const canLoosen = isRevisable && findings && hints().canLoosen(findings);
  const text = `${name} differs from ${from} in ${placeCount(differences)}:\n\n${shown}${canLoosen ? `\n\n${hints().LOOSEN_HINT}` : ""}`;
  return failFor(about, { text, mismatch: { name, pathOf, differences, findings, isRevisable, canLoosen } });
}

/** Fails unless the outcome is a match, and then keeps what it saved. */
export function settle(
  checker: Checker & Partial<Checking>,
  about: Summarised,
  subject: Subject,
  { findings, captures }: Outcome,
): void {
  if (findings.length > 0)
    failWithDifferences(
      checker,
      about,
      subject,
      findings.map((finding) => finding.difference),
      { findings },
    );
  for (const [name, value] of captures) checker.scope.variables.set(name, value, checker.exchange);
}

/** Checks a value against a template, and notes the result for the contract book. */
export function matchSubject(
  checker: Checker & Partial<Checking>,
  about: Summarised,
  subject: Subject,
  template: Node,
  partial = false,
): void {
  const outcome = runTemplate(template, subject.value, partial);
  checker.log.current.check = { name: subject.query?.text ?? "$", value: subject.value, outcome };
  const typo = outcome.findings.length === 0 ? mistypedProhibition(outcome.matcher, subject.value) : undefined;
  if (typo) checker.suspect(about, typo);
  settle(checker, about, subject, outcome);
}
