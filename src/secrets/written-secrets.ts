import { unescape as percentDecode } from "node:querystring";
import { isCheck } from "../contract/action";
import type { Step } from "../contract/contract";
import { partsOf } from "../contract/parts";
import type { Secrets } from "./secrets";
import { fieldsWrittenIn, unquoted } from "./written-fields";

const LOGIN = /\bhttps?:\/\/[^\s/:]*:([^\s/]+)@/gi;

/** Learns the secrets that stand in the steps themselves, whether or not those steps ran. */
export function learnWrittenSecrets(steps: readonly Step[], secrets: Secrets): void {
  const isKnown = (value: string): boolean => !/\$\{|^Wildcard\b/.test(value);
  const learn = (value: string): void => {
    if (!value.includes("${")) secrets.add(value);
  };
  for (const step of steps) {
    const parts = partsOf(step.action);
    for (const { role, source, name } of parts) {
      if (role === "secret") learn(source.text);
      if (role === "cookie" && isKnown(source.text))
        secrets.learnHeaders({ cookie: `${name}=${unquoted(source.text)}` });
    }
    const { text, docString = "", table = "" } = step.written;
    const written = `${text} ${docString}`;
    if (written.includes("@"))
      for (const [, password = ""] of written.matchAll(LOGIN)) [password, percentDecode(password)].forEach(learn);
    if (!secrets.mayNameOne(`${written} ${table}`)) continue;
    for (const [name, value] of fieldsWrittenIn(step, parts))
      if (isKnown(value)) secrets.learnWritten(name, value, isCheck(step.action));
  }
}
