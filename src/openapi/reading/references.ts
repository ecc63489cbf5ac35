import { isScalar } from "../../json/value";
import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";
import type { Part } from "./part";

const REMOTE = /^(?:[a-z][a-z\d+.-]+:|[/\\]{2})/i;

/** In these a `$ref` is data, unless the key is a name that the author chose. */
const DATA = /^(?:x-.*|examples?|default|enum|const|links)$/;
const NAMED = ["properties", "responses", "schemas", "definitions", "headers"];

const targets = new WeakMap<Part, Part>();
const namedParts = new WeakMap<Part, Map<string, Part>>();

/** What a part's `$ref` points to. Nothing is copied, so a cycle costs nothing. */
export function targetOf(part: Part): Part | undefined {
  if (!part.has("$ref")) return undefined;
  const target = targets.get(part) ?? lookUp(part.get("$ref"));
  targets.set(part, target);
  return target;
}

/** The part at the end of a chain of `$ref`s. */
export function resolved(part: Part): Part {
  const chain = new Set([part]);
  let last = part;
  for (let next = targetOf(last); next; next = targetOf(last)) {
    if (chain.has(next)) last.get("$ref").fail("this $ref leads only back to itself");
    chain.add(next);
    last = next;
  }
  return last;
}

/** Follows every `$ref` that the root can reach, so that a bad one is found before anything is done. */
export function checkReferences(root: Part): void {
  const reached = new Set(root.file.text.includes("$ref") ? [root] : []);
  for (const part of reached) {
    const holdsNames = NAMED.includes(String(part.key)) && !NAMED.includes(String(part.parent?.key));
    if (!holdsNames && typeof part.get("$ref").value === "string")
      reached.add(resolved(part)).add(targetOf(part) as Part);
    for (const child of containersIn(part)) if (holdsNames || !DATA.test(String(child.key))) reached.add(child);
  }
}

function containersIn(part: Part): Part[] {
  const { value = null } = part;
  const entries = Array.isArray(value) ? [...value.entries()] : isScalar(value) ? [] : Object.entries(value);
  return entries.flatMap(([key, item]) => (isScalar(item) ? [] : part.get(key)));
}

function lookUp(ref: Part): Part {
  const written = typeof ref.value === "string" ? ref.value : ref.expected("text");
  const [address = "", fragment = ""] = written.split(/#(.*)/s).map(decoded);
  const holders = ancestorsOf(ref);
  const root = holders.at(-1) as Part;
  const bases = address ? [documentAt(address, ref, root)] : [...holders.filter((part) => part.get("$id").text), root];
  const found = bases.map((base) =>
    /^[^/]/.test(fragment) ? namesIn(base).get(`#${fragment}`) : descend(base, fragment),
  );
  const target = found.find((part) => part?.exists);
  if (target) return target;
  const { parent, key = "" } = found.at(-1) ?? {};
  const advice = didYouMean(String(key), Object.keys(parent?.value ?? {})) ?? "";
  return ref.fail(`there is nothing at ${written}. ${advice}`.trim());
}

function documentAt(address: string, ref: Part, root: Part): Part {
  const identified = namesIn(root).get(address);
  if (identified) return identified;
  if (REMOTE.test(address)) ref.fail(`${address} is not fetched. Save it in the project, and refer to that file.`);
  try {
    return ref.file.open(address);
  } catch (error) {
    throw error instanceof StepError ? ref.fail(error.message) : error;
  }
}

/** Stops at the first step that is missing. */
function descend(base: Part, pointer: string): Part {
  let part = base;
  for (const step of pointer.split("/").slice(1)) {
    const key = step.replaceAll("~1", "/").replaceAll("~0", "~");
    if (part.exists) part = part.get(Array.isArray(part.value) && /^\d+$/.test(key) ? Number(key) : key);
  }
  return part;
}

/** The schemas that have an `$id` or an `$anchor`. */
function namesIn(root: Part): Map<string, Part> {
  const known = namedParts.get(root);
  if (known) return known;
  const names = new Map<string, Part>();
  const queue = /\$(?:id|anchor)\b/.test(root.file.text) ? [root] : [];
  for (const part of queue) {
    const [id, anchor] = [part.get("$id").text, part.get("$anchor").text];
    if (id) names.set(id, part);
    if (anchor) names.set(`#${anchor}`, part);
    for (const child of containersIn(part)) queue.push(child);
  }
  namedParts.set(root, names);
  return names;
}

function ancestorsOf({ parent }: Part): Part[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
