import { layOut, places } from "../../diff/format";
import type { Difference } from "../../match/difference";
import { type Outcome, runTemplate } from "../../match/run";
import type { Node } from "../../template/tree";
import { fail } from "../failure";
import type { Scenario } from "../scenario";
import type { Subject } from "./subject";

/** `lead` begins the message: "GET /x answered 200 OK". */
export function failWithDifferences(
  scenario: Scenario,
  lead: string,
  { value, name, pathOf }: Subject,
  differences: Difference[],
  from = "the contract",
): never {
  const masks = scenario.masks();
  const shown = layOut(
    differences.map((difference) => masks.difference(difference)),
    { value: masks.value(value), pathOf },
  );
  return fail(`${lead}, but ${name} differs from ${from} in ${places(differences)}:\n\n${shown}`);
}

/** Fails unless the outcome is a match, and then keeps what it saved. */
export function settle(scenario: Scenario, lead: string, subject: Subject, { findings, captures }: Outcome): void {
  if (findings.length > 0)
    failWithDifferences(
      scenario,
      lead,
      subject,
      findings.map((finding) => finding.difference),
    );
  for (const [name, value] of captures) scenario.variables.set(name, value, scenario.conversation.latest);
}

/** Checks a value against a template, and notes the result for the contract book. */
export function matchSubject(
  scenario: Scenario,
  lead: string,
  subject: Subject,
  template: Node,
  partial = false,
): void {
  const outcome = runTemplate(template, subject.value, partial);
  scenario.journal.current.check = { name: subject.query?.text ?? "$", value: subject.value, outcome };
  settle(scenario, lead, subject, outcome);
}
