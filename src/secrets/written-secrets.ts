import { unescape as percentDecode } from "node:querystring";
import { isCheck } from "../contract/action";
import type { Step } from "../contract/contract";
import { partsOf } from "../contract/parts";
import type { Node, ShapeBody } from "../template/bind/tree";
import { ownNodes } from "../template/bind/tree";
import { choicesOf } from "../template/ops/inspect";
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

const fieldsByShape = new WeakMap<ShapeBody, [name: string, value: string][]>();

/** Learns the credentials that are written in the shapes and files of a template. */
export function learnTemplateSecrets(root: Node, secrets: Secrets): void {
  for (const [name, value] of literalFields(root)) secrets.learnWritten(name, value, true);
}

function literalFields(root: Node): [name: string, value: string][] {
  return [...ownNodes(root)].flatMap((node) => {
    if (node.kind === "shape" && node.body.isShared) {
      // A shape that it names is masked by its field's name, in the rows that describe that shape.
      if (!fieldsByShape.has(node.body))
        fieldsByShape.set(node.body, []).set(node.body, literalFieldsOfOne(node.body.node));
      return fieldsByShape.get(node.body) ?? [];
    }
    return ownLiterals(node);
  });
}

const literalFieldsOfOne = (body: Node): [string, string][] => [...ownNodes(body)].flatMap(ownLiterals);

function ownLiterals(node: Node): [string, string][] {
  const fields = node.kind === "object" ? node.fields : [];
  return fields.flatMap(({ key, node }) =>
    choicesOf(node).flatMap((each): [string, string][] =>
      each.kind === "literal" && typeof each.value === "string" ? [[key, each.value]] : [],
    ),
  );
}
