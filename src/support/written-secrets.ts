import { unescape as percentDecode } from "node:querystring";
import type { PickleStep } from "./gherkin";
import { QUOTED, quotedIn } from "./quoted";
import type { Secrets } from "./secrets";
import { fieldsWrittenIn } from "./written-fields";

const pattern = (wording: string): RegExp => new RegExp(`^${wording.replaceAll("{string}", () => QUOTED)}$`);

const ENDS_IN_A_SECRET = pattern(
  "(?:the secret {string} is|I authenticate as {string} with password|I use the bearer token) {string}",
);
const HEADER = pattern("the (?:request|response) header {string} (?:is|should be) {string}");
const COOKIE = pattern("the (?:response )?cookie {string} (?:is|should be) {string}");
const SAVES_A_SECRET = pattern("I save {string} as the secret {string}");
const TAKES_A_MESSAGE = pattern("(?:I send the request|the full response should match):");
const LOGIN = /\bhttps?:\/\/[^\s/:]*:([^\s/]+)@/gi;

function argumentsOf(text: string, wording: RegExp): string[] {
  return wording.test(text) ? quotedIn(text) : [];
}

function wholeTextOf({ text, argument }: PickleStep): string {
  return text + (argument?.docString?.content ?? JSON.stringify(argument?.dataTable ?? ""));
}

/** Learns the secrets that stand in the steps themselves, whether or not those steps ran. */
export function learnWrittenSecrets(steps: readonly PickleStep[], secrets: Secrets): void {
  const learn = (value: string | undefined): void => {
    if (value && !value.includes("${")) secrets.add(value);
  };
  const learnHeader = (name: string | undefined, value: string | undefined): void => {
    if (name && value && !value.includes("${")) secrets.learnHeaders({ [name.toLowerCase()]: value });
  };
  for (const step of steps) {
    const { text, argument } = step;
    learn(argumentsOf(text, ENDS_IN_A_SECRET).at(-1));
    const [name, value] = argumentsOf(text, HEADER);
    learnHeader(name, value);
    learnHeader("cookie", argumentsOf(text, COOKIE).join("="));
    for (const { cells } of argument?.dataTable?.rows ?? []) learnHeader(cells[0]?.value, cells[1]?.value);
    const message = TAKES_A_MESSAGE.test(text) ? argument?.docString?.content : undefined;
    for (const [, header, written] of message?.matchAll(/^([\w-]+): *(.*)$/gm) ?? []) learnHeader(header, written);
    const addresses = message ?? text;
    if (addresses.includes("@")) {
      for (const [, password = ""] of addresses.matchAll(LOGIN)) [password, percentDecode(password)].forEach(learn);
    }
    if (!secrets.hasFieldNames || !secrets.mayBeIn(wholeTextOf(step))) continue;
    for (const [field, written] of fieldsWrittenIn(step)) {
      if (secrets.isSecretField(field) && !/^Wildcard\b/.test(written)) learn(written);
    }
  }
}

/** The paths that these steps would save as secrets. */
export function secretPathsIn(steps: readonly PickleStep[]): string[] {
  return steps.flatMap(({ text }) => argumentsOf(text, SAVES_A_SECRET).slice(0, 1));
}
