import { canonicalNumber, isNumber } from "../../../json/number";
import { isObject } from "../../../json/value";
import type { Node } from "../../../template/bind/tree";
import { unresolvedText } from "../../../template/ops/inspect";

const POSITION_KEYS = new Set(["at", "written", "overrides"]);
const signatures = new WeakMap<Node, string>();

/**
 * A key that ignores layout, comments, saves and the order of fields. A shape counts by its name alone, which keeps the
 * key short. So equal signatures pair two nodes, but prove them equal only where they use no shape.
 */
export function signatureOf(written: Node): string {
  const root = withoutSaves(written);
  const known = signatures.get(root);
  if (known !== undefined) return known;
  const numbers = new Map([[root, 0]]);
  function replacer(this: Record<string, unknown>, key: string): unknown {
    const value = this[key];
    if (POSITION_KEYS.has(key)) return undefined;
    if (value instanceof RegExp) return String(value);
    if (isNumber(value)) return { number: canonicalNumber(value) };
    if (!isNode(value)) return value;
    const node = withoutSaves(value);
    if (!numbers.has(node)) numbers.set(node, numbers.size);
    return `#${numbers.get(node)}`;
  }
  let signature = "";
  for (const [node] of numbers) {
    const fields = node.kind === "object" ? node.fields.toSorted((a, b) => (a.key < b.key ? -1 : 1)) : undefined;
    const plain = { ...node, at: undefined, body: undefined, fields, unresolved: unresolvedText(node) };
    signature += JSON.stringify(plain, replacer);
  }
  // Remembering the small ones would cost more than it saves.
  if (numbers.size > 2) signatures.set(root, signature);
  return signature;
}

function withoutSaves(node: Node): Node {
  return node.kind === "save" ? withoutSaves(node.inner) : node;
}

function isNode(value: unknown): value is Node {
  return isObject(value) && value.at !== undefined;
}
