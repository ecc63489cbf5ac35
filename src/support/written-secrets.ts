import type { PickleStep } from "./gherkin";
import { QUOTED, quotedIn } from "./quoted";
import type { Secrets } from "./secrets";

const pattern = (wording: string): RegExp => new RegExp(`^${wording.replaceAll("{string}", () => QUOTED)}$`);

const ENDS_IN_A_SECRET = [
  pattern("the secret {string} is {string}"),
  pattern("I authenticate as {string} with password {string}"),
  pattern("I use the bearer token {string}"),
];
const HEADER = pattern("the request header {string} is {string}");
const COOKIE = pattern("the cookie {string} is {string}");
const SAVES_A_SECRET = pattern("I save {string} as the secret {string}");

function argumentsOf(text: string, wording: RegExp): string[] {
  return wording.test(text) ? quotedIn(text) : [];
}

/** Learns the secrets that stand in the steps themselves, whether or not those steps ran. */
export function learnWrittenSecrets(steps: readonly PickleStep[], secrets: Secrets): void {
  const learnHeader = (name: string | undefined, value: string | undefined): void => {
    if (name && value && !value.includes("${")) secrets.learnHeaders({ [name.toLowerCase()]: value });
  };
  for (const { text, argument } of steps) {
    for (const wording of ENDS_IN_A_SECRET) {
      const secret = argumentsOf(text, wording).at(-1);
      if (secret && !secret.includes("${")) secrets.add(secret);
    }
    const [name, value] = argumentsOf(text, HEADER);
    learnHeader(name, value);
    learnHeader("cookie", argumentsOf(text, COOKIE).join("="));
    for (const { cells } of argument?.dataTable?.rows ?? []) learnHeader(cells[0]?.value, cells[1]?.value);
    if (text !== "I send the request:") continue;
    for (const [, header, written] of argument?.docString?.content.matchAll(/^([\w-]+): *(.*)$/gm) ?? [])
      learnHeader(header, written);
  }
}

/** The paths that these steps would save as secrets. */
export function secretPathsIn(steps: readonly PickleStep[]): string[] {
  return steps.flatMap(({ text }) => argumentsOf(text, SAVES_A_SECRET).slice(0, 1));
}
