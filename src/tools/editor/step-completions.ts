import { METHODS } from "../../contract/lint/request";
import { withArticle } from "../../text/names";
import { QUOTED } from "../../text/quoted";
import type { LintContext } from "../check/feature-lint";
import type { Completion } from "./completion";

const USUAL_METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];
const SAMPLES: Record<string, string> = {
  int: "1",
  float: "10",
  word: "name",
  "": "value",
  "contracts-variable": "\\${n\\}",
};

/** Each wording as a snippet. The quoted arguments that `typed` has already stay in it. */
export function stepCompletions(typed: string, { project, ownSteps }: LintContext): Completion[] {
  const sessions = [...new Set([...project.definedScenarios.sessions.keys(), ...project.code.sessions.names()])];
  const methods = [...new Set([...USUAL_METHODS, ...METHODS.filter((method) => typed.includes(method))])];
  const expressions = [
    ...project.vocabulary.all.map(({ expression }) => expression),
    ...ownSteps.flatMap(({ pattern }) => (typeof pattern === "string" ? pattern : [])),
  ];
  const variants = (expression: string, slot: RegExp, fills: string[]): string[] =>
    slot.test(expression) && fills.length > 0
      ? fills.map((fill) => expression.replace(slot, () => fill))
      : [expression];
  return expressions
    .flatMap((expression) => variants(expression, /\{contracts-method\}/, methods))
    .flatMap((expression) => variants(expression, /a\(n\) \{word\}(?= session)/, sessions.map(withArticle)))
    .map((expression) => completionOf(expression, typed.match(new RegExp(QUOTED, "g")) ?? [], typed));
}

function completionOf(expression: string, quoted: string[], typed: string): Completion {
  const hasTo = typed.includes('"') ? / to "/.test(typed) : /\bP(?:OST|UT) /.test(expression);
  const plainText = expression
    .replace("(to )", hasTo ? "to " : "")
    .replace(/(?<!\\)\((.*?)\)/g, (_, optional) => (optional === "s" ? "s" : ""))
    .replace(/(?<![\\])\b\w+\/(\w+)/g, "$1");
  const left = [...quoted];
  let [label, snippet, stops] = ["", "", 0];
  for (const [index, piece] of plainText.split(/(?<!\\)\{([\w-]*)\}/).entries()) {
    const text = index % 2 === 0 ? piece.replace(/\\(.)/g, "$1") : piece === "string" ? left.shift() : undefined;
    label += text ?? (piece === "string" ? '"…"' : "…");
    snippet +=
      text?.replace(/[\\$}]/g, "\\$&") ??
      (piece === "string" ? `"\${${++stops}}"` : `\${${++stops}:${SAMPLES[piece] ?? piece}}`);
  }
  return { label, snippet, kind: "step" };
}
