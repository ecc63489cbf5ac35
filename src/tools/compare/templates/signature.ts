import { canonicalNumber, isNumber } from "../../../json/number";
import { isObject } from "../../../json/value";
import { type Node, unwrap } from "../../../template/bind/tree";
import { unknownIn } from "./facts";

const OF_THE_TEXT = new Set(["at", "written", "overrides"]);
const signatures = new WeakMap<Node, string>();

/** Nodes with the same signature accept the same values. Layout, comments, the order of fields and names play no part. */
export function signatureOf(written: Node): string {
  const root = unwrap(written);
  const known = signatures.get(root);
  if (known !== undefined) return known;
  const numbers = new Map([[root, 0]]);
  function spell(this: Record<string, unknown>, key: string): unknown {
    const value = this[key];
    if (OF_THE_TEXT.has(key)) return undefined;
    if (value instanceof RegExp) return String(value);
    if (isNumber(value)) return { number: canonicalNumber(value) };
    if (!isNode(value)) return value;
    const node = unwrap(value);
    if (!numbers.has(node)) numbers.set(node, numbers.size);
    return `#${numbers.get(node)}`;
  }
  let signature = "";
  for (const [node] of numbers) {
    const fields = node.kind === "object" ? node.fields.toSorted((a, b) => (a.key < b.key ? -1 : 1)) : undefined;
    signature += JSON.stringify({ ...node, at: undefined, fields, unknown: unknownIn(node) }, spell);
  }
  // Remembering the small ones would cost more than it spares.
  if (numbers.size > 2) signatures.set(root, signature);
  return signature;
}

function isNode(value: unknown): value is Node {
  return isObject(value) && value.at !== undefined;
}
