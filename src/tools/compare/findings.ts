import type { Secrets } from "../../secrets/secrets";
import { patternText } from "../../template/diff/groups";
import { type ChangeCode, LEVELS, type Level } from "./catalog";
import { change, sentenceOf } from "./change";
import type { Difference, Outcome } from "./contracts/differences";
import { statusOf } from "./contracts/statuses";
import { maskOperand } from "./mask";

export interface Place {
  endpoint: string;
  status: string;
  /** A JSONPath in the body, the name of a header or cookie, or nothing. */
  path: string;
}

/** One change, with each endpoint that it touches. */
export interface Finding {
  level: Level;
  id: ChangeCode;
  sentence: string;
  places: Place[];
}

/** Reports each change once, the most serious first. */
export function findingsOf(
  outcomes: Outcome[],
  secretsOf: (file: string, otherFile: string) => Secrets,
  unread: [file: string, why: string][],
): Finding[] {
  const findings = new Map<string, Finding>();
  const told = new Set<string>();
  for (const [file, now] of unread) {
    const sentence = sentenceOf(change("unread", { now }), `The file ${file}`);
    findings.set(file, { level: "review", id: "unread", sentence, places: [{ endpoint: "", status: "", path: "" }] });
  }
  for (const [exchange, differences, partner = exchange] of outcomes) {
    const secrets = secretsOf(exchange.contract.file, partner.contract.file);
    for (const difference of differences) {
      const { level, code: id, subject, root, path } = difference;
      const sentence = secrets.text(sentenceOf(masked(difference, secrets), subject));
      const [endpoint, status] = [secrets.text(exchange.endpoint), statusOf(exchange)];
      const finding = findings.get(level + sentence) ?? { level, id, sentence, places: [] };
      findings.set(level + sentence, finding);
      const key = [level, sentence, endpoint, status].join("\n");
      if (!told.has(key)) finding.places.push({ endpoint, status, path: secrets.text(root + patternText(path)) });
      told.add(key);
    }
  }
  return [...findings.values()].sort((left, right) => LEVELS.indexOf(right.level) - LEVELS.indexOf(left.level));
}

/** Before the sentence is made, since that shortens values, and half a secret would be missed. */
function masked(difference: Difference, secrets: Secrets): Difference {
  const names = [...difference.path, ...difference.root.split(/[^\w-]/)].filter((name) => typeof name === "string");
  const isSecret = difference.isSecret || names.some((name) => secrets.isSecretField(name));
  const [was, now] = [difference.was, difference.now].map((operand) => maskOperand(operand, secrets, isSecret));
  return { ...difference, was, now };
}
