import type { Action } from "../../contract/action";
import { isCheck, isPreparation, isShellAction, isWebhookAction } from "../../contract/action";
import type { FeatureDraft, Line, ScenarioDraft } from "../../contract/draft";
import { strayStepOn } from "../../contract/lint/stray-steps";
import { indent } from "../../text/words";
import { allSteps } from "../vocabulary";
import { printCheck, printShell, printWebhook } from "./checks";
import { printArrangement, printCall, printPreparation, printSending } from "./requests";
import { oneLine, Speller } from "./speller";

type Printed = [keyword: "Given" | "When" | "Then", text: string];

/** What Gherkin would act on, or `check` would take for a mistake, at the start of a line of prose. */
const MEANS_SOMETHING =
  /^\s*(?:[#@|]|"""|```|\* |(?:Given|When|Then|And|But)\b|(?:Feature|Ability|Business Need|Rule|Background|Scenario|Example)s?\b)/;

const isOurs = (text: string): boolean => allSteps.find(text) !== undefined;

/** The inverse of the steps: Gherkin that reads back as these actions. */
export function printFeature({ background = [], scenarios, ...feature }: FeatureDraft): string {
  const spell = new Speller();
  const blocks = [
    ...(background.length > 0 ? [`Background:\n${indent(printLines(background, spell))}`] : []),
    ...scenarios.map((scenario) => {
      const steps = indent(printLines(scenario.lines, spell));
      return `${printHeading("Scenario", scenario)}\n${scenario.description?.trim() ? "\n" : ""}${steps}`.trimEnd();
    }),
  ];
  return `${[printHeading("Feature", feature), ...blocks.map((block) => indent(block))].join("\n\n")}\n`;
}

function printHeading(keyword: string, { name, description = "", tags = [] }: Omit<ScenarioDraft, "lines">): string {
  const tagLine = tags.map((tag) => `@${tag.replace(/^@/, "").replace(/[\s@#]+/g, "-")}`).join(" ");
  const prose = linesOf(description.trim()).map((written) => {
    const line = written.replace(/^(\s*)\* /, "$1- ");
    return MEANS_SOMETHING.test(line) || strayStepOn(line, isOurs) || isOurs(line.trim()) ? `> ${line.trim()}` : line;
  });
  return [tagLine, `${keyword}: ${oneLine(name)}`.trim(), indent(prose.join("\n"))].filter(Boolean).join("\n");
}

function linesOf(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).map((line) => line.replace(/\p{Cc}/gu, " ").trimEnd());
}

function printLines(lines: Line[], spell: Speller): string {
  let previous: string | undefined;
  const withKeyword = ([keyword, text]: Printed): string => {
    const word = keyword === previous ? "And" : keyword;
    previous = keyword;
    return `${word} ${text}`;
  };
  const printed = lines.flatMap((line, index) => {
    if (line.kind === "comment") {
      if (line.isHeading) previous = undefined;
      return [...(line.isHeading && index > 0 ? [""] : []), ...linesOf(line.text).map((text) => `# ${text}`.trimEnd())];
    }
    const steps = printAction(line, spell).map(([keyword, text]): Printed => [line.isSetUp ? "Given" : keyword, text]);
    const variables = spell.needed
      .splice(0)
      .map(([name, text]): Printed => ["Given", `the variable "${name}" is ${text}`]);
    return [...variables, ...steps].map(withKeyword);
  });
  return printed.join("\n");
}

function printAction(action: Action, spell: Speller): Printed[] {
  if (isCheck(action)) return [printCheck(action, spell)].flat().map((text) => ["Then", text]);
  if (isPreparation(action)) return printPreparation(action, spell).map((text) => ["Given", text]);
  if (isShellAction(action)) return [[action.kind === "shellRun" ? "When" : "Then", printShell(action, spell)]];
  if (isWebhookAction(action)) return [["Then", printWebhook(action, spell)]];
  if (action.kind === "call") return [["Given", printCall(action, spell)]];
  if (action.kind === "cleanUp") return [["Then", `afterwards ${printSending(action.request, spell).join()}`]];
  if (action.kind === "pending")
    return [["Then", `this is still to be written:${spell.template({ text: linesOf(action.text.text).join("\n") })}`]];
  if (action.kind === "unknown") throw new Error("A step whose meaning is unknown cannot be printed.");
  if (action.kind !== "send" && action.kind !== "follow") return [["Given", printArrangement(action, spell)]];
  return printSending(action, spell).map((text, index, all) => [index < all.length - 1 ? "Given" : "When", text]);
}
