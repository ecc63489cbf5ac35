import type { PickleStep } from "./gherkin";
import { QUOTED, quotedIn } from "./quoted";
import type { Secrets } from "./secrets";

const pattern = (wording: string): RegExp => new RegExp(`^${wording.replaceAll("{string}", () => QUOTED)}$`);

const ENDS_IN_A_SECRET = [
  pattern("the secret {string} is {string}"),
  pattern("I authenticate as {string} with password {string}"),
  pattern("I use the bearer token {string}"),
];
const WHOLLY_QUOTED = pattern("{string}");
const HEADER = pattern("the request header {string} is {string}");
const COOKIE = pattern("the cookie {string} is {string}");
const FIELD = new RegExp(String.raw`([\w-]+)["']?\s*(?::|=>)\s*(${QUOTED})`, "g");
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
    if (secrets.hasFieldNames) {
      for (const [field, written] of fieldsIn(argument)) {
        if (secrets.isSecretField(field) && !/\$\{|^Wildcard\b/.test(written)) secrets.add(written);
      }
    }
    if (text !== "I send the request:") continue;
    for (const [, header, written] of argument?.docString?.content.matchAll(/^([\w-]+): *(.*)$/gm) ?? [])
      learnHeader(header, written);
  }
}

/** Whatever could be a name with its text, since only running the step would tell. */
function fieldsIn(argument: PickleStep["argument"]): [name: string, text: string][] {
  const unquoted = (cell: string): string => (WHOLLY_QUOTED.test(cell) ? (quotedIn(cell)[0] as string) : cell);
  const rows = argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => unquoted(value))) ?? [];
  const [heading = [], ...records] = rows;
  const pairs =
    heading.length === 2 ? rows : records.flatMap((row) => row.map((cell, column) => [heading[column], cell]));
  const written = Array.from(argument?.docString?.content.matchAll(FIELD) ?? [], ([, name, text = ""]) => [
    name,
    unquoted(text),
  ]);
  return [...pairs, ...written] as [string, string][];
}

/** The paths that these steps would save as secrets. */
export function secretPathsIn(steps: readonly PickleStep[]): string[] {
  return steps.flatMap(({ text }) => argumentsOf(text, SAVES_A_SECRET).slice(0, 1));
}
