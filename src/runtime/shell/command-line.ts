import { interpolate, type Variables } from "../../template/bind/variables";
import type { Source } from "../../template/syntax/source";

export interface CommandLine {
  script: string;
  /** The variables' values. They reach the shell through its environment, so it never parses them. */
  environment: Record<string, string>;
}

export function commandLineOf(source: Source, variables: Variables): CommandLine {
  const environment: Record<string, string> = {};
  const script = interpolate(source, variables, (value, before) => {
    const name = `CONTRACTS_ARGUMENT_${Object.keys(environment).length + 1}`;
    environment[name] = value;
    const quote = openQuote(before);
    return quote === '"' ? `\${${name}}` : quote === "'" ? `'"\${${name}}"'` : `"\${${name}}"`;
  });
  return { script, environment };
}

/** The quote that is open at the end of a script, within the innermost `$(…)` or backticks. */
function openQuote(script: string): string | undefined {
  const open: string[] = [];
  for (let at = 0; at < script.length; at++) {
    const [character, inner] = [script[at] as string, open.at(-1)];
    if (character === inner) open.pop();
    else if (inner === "'") continue;
    else if (character === "\\") at++;
    else if (character === "(" && (inner !== '"' || script[at - 1] === "$")) open.push(")");
    else if (character === '"' || character === "`" || (character === "'" && inner !== '"')) open.push(character);
  }
  return open.at(-1);
}
