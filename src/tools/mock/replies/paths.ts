import { parseJson } from "../../../json/parse";
import { parseSegments, type Segment } from "../../../json/path";
import { type Query, select } from "../../../json/query";
import type { Json } from "../../../json/value";
import { type Node, unwrap } from "../../../template/bind/tree";
import { compile } from "../../../template/match/compile";
import { allOf, anything, atPath, each, exactly, GENERATED } from "../../../template/ops/build";
import { passing, preferably } from "./constraints";

/** What comes before the first part that can match several places, that part, and the rest. */
const SPLIT = /^\$(.*?)(\[\*\]|\.\*|\[\?.*\](?=[.[]|$)|\[-?\d*:-?\d*\]|\.(?=\.))(.*)$/s;
const EQUALITY = /@([^\s=!<>&|()]*)\s*(?:[=<>]=\s*(?:'([^']*)'|("[^"]*"|-?\d[\d.]*|true|false|null)))?/g;

/** The template of a body in which a path gives what `node` accepts. */
export function bodyWith(query: Query, node: Node): Node {
  if (query.singular) return atPath(query.singular, node);
  const matcher = compile(node);
  // Only a guess can be made at a body from a path with several matches, so it is also run.
  return allOf(
    preferably(guess(query.text, node)),
    passing((body) => matcher.accepts(select(query, body) as Json)),
  );
}

function guess(path: string, matches: Node): Node {
  const [, head = "", selector = "", tail = ""] = SPLIT.exec(path) ?? [];
  const [before, after] = [parseSegments(head), parseSegments(tail)];
  const list = unwrap(matches);
  if (!before || !selector) return anything();
  if (!after) return atPath(before, each(guess(`$${tail}`, matches), 1));
  if (selector === ".")
    return atPath(
      [...before, ...after],
      "items" in list ? (list.items[0] ?? anything()) : list.kind === "each" ? list.inner : anything(),
    );
  const item = (node: Node): Node => allOf(...conditionsIn(selector), atPath(after, node));
  if ("items" in list) {
    const items = list.items.map(item);
    // A filter passes over the items that it does not match.
    return atPath(
      before,
      selector.includes("?")
        ? { kind: "unordered", items, open: true, at: GENERATED }
        : { ...list, items, at: GENERATED },
    );
  }
  if (list.kind !== "each")
    return atPath(before, allOf(each(item(anything()), 0), list.kind === "type" ? list : anything()));
  const by = (key?: string): string | undefined =>
    (key && [...after, ...(key === "$" ? [] : [key])].join(".")) || (key && "$");
  return atPath(before, {
    ...list,
    inner: item(list.inner),
    uniqueBy: by(list.uniqueBy),
    sortedBy: by(list.sortedBy),
    at: GENERATED,
  });
}

function conditionsIn(filter: string): Node[] {
  return Array.from(filter.split("||")[0]?.matchAll(EQUALITY) ?? [], ([, path = "", text, json]) => {
    const segments: Segment[] = parseSegments(path) ?? [];
    return atPath(segments, text !== undefined ? exactly(text) : json ? exactly(parseJson(json)) : anything());
  });
}
