import { isNumber, JSON_NUMBER, readNumber } from "../../../json/number";
import type { Segment } from "../../../json/path";
import { asText } from "../../../json/print";
import { fingerprint, type Json, type Scalar } from "../../../json/value";
import { fromValue } from "../../../template/bind/data";
import { allNodes, childrenOf, type Node } from "../../../template/bind/tree";
import { escapeRegExp } from "../../../text/words";
import type { Echo } from "../choosing/align";
import { isStatus } from "./head";

/** A shorter value, such as 1 or "en", may be the same by chance, so it is repeated only under its own name. */
const DISTINCTIVE = 3;

const plainName = (name: Segment | undefined): string => String(name).replace(/[\W_]/g, "").toLowerCase();

/** In /posts/1/comments the 1 is a postId, and in /posts/1 it is also the id. */
export function namesOf({ at, call }: Pick<Echo, "at" | "call">): string[] {
  if (at[0] !== "path") return [plainName(at.findLast((segment) => typeof segment === "string"))];
  const [{ path }, index] = [call.parts, Number(at[1])];
  const owner = `${plainName(path[index - 1])
    .replace(/ies$/, "y")
    .replace(/s$/, "")}id`;
  return index === path.length - 1 ? [owner, "id"] : [owner];
}

/** The value with the caller's in place of the lesson's. `name` is that of its field. */
export function echoed(value: Scalar, echoes: Echo[], name?: string): Json {
  if (value === null) return value;
  const text = asText(value);
  const whole = echoes.filter(({ from = null }) => asText(from) === text);
  const isNamed = (echo: Echo): boolean => name !== undefined && namesOf(echo).includes(plainName(name));
  const { to } =
    whole.find(isNamed) ??
    whole.find(({ isMarker }) => isMarker || (typeof value !== "boolean" && text.length >= DISTINCTIVE)) ??
    {};
  if (to === undefined) return typeof value === "string" ? echoedInside(value, echoes) : value;
  if (typeof value === "string") return asText(to);
  return isNumber(value) && typeof to === "string" && JSON_NUMBER.test(to) ? readNumber(to) : to;
}

function echoedInside(text: string, echoes: Echo[]): string {
  const swaps = new Map<string, string>();
  for (const { from = null, to = null, isMarker, at } of echoes) {
    const [old, slash] = [asText(from), at[0] === "path" && !isMarker ? "/" : ""];
    const isWorthy = isMarker || slash || (typeof from === "string" && old.length >= DISTINCTIVE);
    if (isWorthy && text.includes(slash + old) && !swaps.has(slash + old))
      swaps.set(slash + old, slash ? `/${encodeURIComponent(asText(to))}` : asText(to));
  }
  if (swaps.size === 0) return text;
  const edge = (old: string): string => (old.startsWith("/") ? "" : "(?<![A-Za-z\\d])");
  const pattern = [...swaps.keys()].map((old) => `${edge(old)}${escapeRegExp(old)}(?![A-Za-z\\d])`).join("|");
  return text.replace(new RegExp(pattern, "g"), (old) => swaps.get(old) as string);
}

/** Changes a newly bound template, so that where it repeats the lesson's request it repeats the caller's. */
export function echoIn(root: Node, echoes: Echo[]): void {
  const names = new Map<Node, string | undefined>();
  let hasOwnId = false;
  for (const node of allNodes(root)) {
    const name = names.get(node);
    if (node.kind !== "object") for (const child of childrenOf(node)) names.set(child, name);
    else {
      // Only the outermost id is that of the thing in the path.
      for (const { key, node: child } of node.fields) names.set(child, key === "id" && hasOwnId ? undefined : key);
      hasOwnId ||= node.fields.some(({ key }) => key === "id");
    }
    if (node.kind === "text") node.pieces = node.pieces.map((piece) => echoedInside(piece, echoes));
    if (node.kind === "literal" && !isStatus(node))
      Object.assign(node, fromValue(echoed(node.value, echoes, name), node.at));
    if (node.kind === "array" && node.gaps.length === 0) {
      const written = fingerprint(node.items.map(dataOf));
      const { to } =
        echoes.find(
          (echo) =>
            Array.isArray(echo.from) && fingerprint(echo.from) === written && namesOf(echo).includes(plainName(name)),
        ) ?? {};
      if (to !== undefined) Object.assign(node, fromValue(to, node.at));
    }
  }
}

function dataOf(node: Node): Json {
  if (node.kind === "array") return node.items.map(dataOf);
  if (node.kind === "object") return Object.fromEntries(node.fields.map((field) => [field.key, dataOf(field.node)]));
  return node.kind === "literal" ? node.value : node.kind;
}
