import { isScalar } from "../../json/value";
import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";
import type { DataNode } from "./data-node";

const REMOTE = /^(?:[a-z][a-z\d+.-]+:|[/\\]{2})/i;

/** In these a `$ref` is data, unless the key is a name that the author chose. */
const DATA = /^(?:x-.*|examples?|default|enum|const|links)$/;
const NAMED = ["properties", "responses", "schemas", "definitions", "headers"];

const targets = new WeakMap<DataNode, DataNode>();
const namedParts = new WeakMap<DataNode, Map<string, DataNode>>();

/** What a part's `$ref` points to. Nothing is copied, so a cycle costs nothing. */
export function targetOf(node: DataNode): DataNode | undefined {
  if (!node.has("$ref")) return undefined;
  const target = targets.get(node) ?? lookUp(node.get("$ref"));
  targets.set(node, target);
  return target;
}

/** The part at the end of a chain of `$ref`s. */
export function resolved(node: DataNode): DataNode {
  const chain = new Set([node]);
  let last = node;
  for (let next = targetOf(last); next; next = targetOf(last)) {
    if (chain.has(next)) last.get("$ref").fail("this $ref leads only back to itself");
    chain.add(next);
    last = next;
  }
  return last;
}

/** Follows every `$ref` that the root can reach, so that a bad one is found before anything is done. */
export function checkReferences(root: DataNode): void {
  const reached = new Set(root.file.text.includes("$ref") ? [root] : []);
  for (const node of reached) {
    const holdsNames = NAMED.includes(String(node.key)) && !NAMED.includes(String(node.parent?.key));
    if (!holdsNames && typeof node.get("$ref").value === "string")
      reached.add(resolved(node)).add(targetOf(node) as DataNode);
    for (const child of containersIn(node)) if (holdsNames || !DATA.test(String(child.key))) reached.add(child);
  }
}

function containersIn(node: DataNode): DataNode[] {
  const { value = null } = node;
  const entries = Array.isArray(value) ? [...value.entries()] : isScalar(value) ? [] : Object.entries(value);
  return entries.flatMap(([key, item]) => (isScalar(item) ? [] : node.get(key)));
}

function lookUp(ref: DataNode): DataNode {
  const written = typeof ref.value === "string" ? ref.value : ref.expected("text");
  const [address = "", fragment = ""] = written.split(/#(.*)/s).map(decoded);
  const holders = ancestorsOf(ref);
  const root = holders.at(-1) as DataNode;
  const bases = address ? [documentAt(address, ref, root)] : [...holders.filter((node) => node.get("$id").text), root];
  const found = bases.map((base) =>
    /^[^/]/.test(fragment) ? namesIn(base).get(`#${fragment}`) : descend(base, fragment),
  );
  const target = found.find((node) => node?.exists);
  if (target) return target;
  const { parent, key = "" } = found.at(-1) ?? {};
  const advice = didYouMean(String(key), Object.keys(parent?.value ?? {})) ?? "";
  return ref.fail(`there is nothing at ${written}. ${advice}`.trim());
}

function documentAt(address: string, ref: DataNode, root: DataNode): DataNode {
  const identified = namesIn(root).get(absoluteId(address, ref)) ?? namesIn(root).get(address);
  if (identified) return identified;
  if (REMOTE.test(address)) ref.fail(`${address} is not fetched. Save it in the project, and refer to that file.`);
  try {
    return ref.file.open(address);
  } catch (error) {
    throw error instanceof StepError ? ref.fail(error.message) : error;
  }
}

/** An address within a schema starts from the `$id`s around it. */
function absoluteId(address: string, node: DataNode): string {
  const holder = ancestorsOf(node).find((each) => each.get("$id").text);
  return (holder && URL.parse(address, absoluteId(holder.get("$id").text ?? "", holder))?.href) ?? address;
}

/** Stops at the first step that is missing. */
function descend(base: DataNode, pointer: string): DataNode {
  let node = base;
  for (const step of pointer.split("/").slice(1)) {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    if (node.exists) node = node.get(Array.isArray(node.value) && /^\d+$/.test(key) ? Number(key) : key);
  }
  return node;
}

/** The schemas that have an `$id` or an `$anchor`. */
function namesIn(root: DataNode): Map<string, DataNode> {
  const known = namedParts.get(root);
  if (known) return known;
  const names = new Map<string, DataNode>();
  const queue = /\$(?:id|anchor)\b/.test(root.file.text) ? [root] : [];
  for (const node of queue) {
    const [id, anchor] = [node.get("$id").text, node.get("$anchor").text];
    if (id) names.set(id, node).set(absoluteId(id, node), node);
    if (anchor) names.set(`#${anchor}`, node);
    for (const child of containersIn(node)) queue.push(child);
  }
  namedParts.set(root, names);
  return names;
}

function ancestorsOf({ parent }: DataNode): DataNode[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
