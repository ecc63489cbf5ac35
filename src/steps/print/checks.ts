import type { ActionOf, Check, HeaderRule, ShellAction, WebhookAction } from "../../contract/action";
import type { Source } from "../../template/syntax/source";
import { count } from "../../text/words";
import { toRule } from "../response";
import { headerLine, messageBlock } from "./requests";
import { oneLine, type Speller } from "./speller";

function printHeaders(rules: HeaderRule[], spell: Speller): string[] {
  const fitsTable = rules.every(({ name, value, isTemplate }) => toRule([name, value]).isTemplate === isTemplate);
  if (rules.length > 1 && fitsTable)
    return [`the response headers should include:${spell.table(rules.map(({ name, value }) => [name, value]))}`];
  return rules.map(
    ({ name, value, isTemplate }) =>
      `the response header ${spell.quoted(name)} should ${isTemplate ? `match ${oneLine(value.text)}` : `be ${spell.quoted(value)}`}`,
  );
}

function printBody({ template, at, within, partial, isInline }: ActionOf<"expectBody">, spell: Speller): string {
  if (within !== undefined) return `the response should have the following ${within}:${spell.template(template)}`;
  const start = `the response ${at ? `at ${spell.quoted(at)} ` : ""}should`;
  if (isInline && at && !partial && oneLine(template.text) === template.text) return `${start} be ${template.text}`;
  return `${start} ${partial ? "include" : "match"}:${spell.template(template)}`;
}

export function printCheck(action: Check, spell: Speller): string | string[] {
  const quoted = (source: Source): string => spell.quoted(source);
  const should = "present" in action && !action.present ? "should not" : "should";
  switch (action.kind) {
    case "expectStatus":
      return `the response status should be ${oneLine(action.status.text)}`;
    case "expectDuration":
      return `the response should arrive within ${action.milliseconds} ms`;
    case "expectHeaders":
      return printHeaders(action.headers, spell);
    case "expectHeaderPresence":
      return `the response header ${quoted(action.name)} ${should} exist`;
    case "expectCookie":
      return `the response cookie ${quoted(action.name)} should be ${oneLine(action.template.text)}`;
    case "expectTextPart":
      return `the response text ${should} contain ${quoted(action.text)}`;
    case "expectText":
      return `the response text should match:${spell.text(action.text)}`;
    case "expectTextTemplate":
      return `the response text should match ${oneLine(action.template.text)}`;
    case "expectResponse": {
      const head = [
        oneLine(action.status.text),
        ...action.headers.map(({ name, value }) => headerLine(name, value, spell)),
      ];
      return `the full response should match:${messageBlock(head, action.body, spell)}`;
    }
    case "expectBody":
      return printBody(action, spell);
    case "expectBodyFile":
      return `the response should match the file ${quoted(action.file)}`;
    case "expectBytes":
      return `the response should be the file ${quoted(action.file)}`;
    case "expectPresence":
      return `the response at ${quoted(action.at)} ${should} exist`;
    case "expectCount":
      return `the response at ${quoted(action.at)} should have ${action.count.text} item${action.count.text === "1" ? "" : "s"}`;
    case "expectSame": {
      const ignoring = action.ignoring.length > 0 ? ` ignoring ${action.ignoring.map(quoted).join(", ")}` : "";
      return `the response should be the same as ${quoted(action.saved)}${ignoring}`;
    }
    case "expectEmpty":
      return "the response should be empty";
    case "saveValue":
      return `I save ${action.isOnly ? "the only " : ""}${quoted(action.at)} as ${action.isSecret ? "the secret " : ""}${quoted(action.name)}`;
    case "saveHeader":
      return `I save the response header ${quoted(action.header)} as ${quoted(action.name)}`;
    case "saveResponse":
      return `I save the response as ${quoted(action.name)}`;
  }
}

export function printShell(action: ShellAction, spell: Speller): string {
  switch (action.kind) {
    case "shellFilter":
      return `the output is filtered by ${action.name.text}`;
    case "shellRun":
      return `I run ${spell.quoted(action.command)}${action.folder ? ` in ${spell.quoted(action.folder)}` : ""}`;
    case "shellExit":
      return `the exit code should be ${action.code}`;
    case "shellText":
      return `the ${action.stream === "stderr" ? "error " : ""}output should match:${spell.text(action.text)}`;
    case "shellJson":
      return `the JSON output should match:${spell.template(action.template)}`;
  }
}

export function printWebhook(action: WebhookAction, spell: Speller): string {
  if (action.kind === "awaitWebhook")
    return `the listener ${spell.quoted(action.listener)} should receive a ${action.method} within ${count(action.seconds, "second")}`;
  const { check } = action;
  if (check.kind === "expectBody")
    return `the received body should ${check.partial ? "include" : "match"}:${spell.template(check.template)}`;
  const [{ name, value }] = check.headers as [HeaderRule];
  return `the received header ${spell.quoted(name)} should be ${oneLine(value.text)}`;
}
