import { formatSegment, parseSegments, type Segment } from "../../json/path";
import { type Node, ownNodes } from "../../template/bind/tree";
import { nodesAt } from "../../template/ops/inspect";
import { TemplateError } from "../../template/syntax/error";
import type { Source, Span } from "../../template/syntax/source";

/** A part of the latest response that a text refers to. */
interface Reference {
  source: Source;
  offset: number;
  place: Segment[];
}

const REFERENCE = /(?<!\$)\$\{\s*response((?:[.[][^\s}]*)?)/g;

function referencesIn(source: Source): Reference[] {
  if (!source.text.includes("response")) return [];
  return [...source.text.matchAll(REFERENCE)].flatMap(({ 1: path = "", index: offset }) => {
    const place = parseSegments(path);
    return place ? { source, offset, place } : [];
  });
}

function refuse({ source, offset, place }: Reference): never {
  const path = place.map(formatSegment).join("");
  throw new TemplateError(
    source,
    offset,
    `this compares response${path} with itself, since response is the one being checked`,
    `For the response before this one, write \${previous${path}}. For an earlier one, save it first.`,
  );
}

/** `place` is the part of the response that `source` is compared with. */
export function refuseSelfInText(source: Source, [part, header]: string[]): void {
  for (const reference of referencesIn(source)) {
    const [name, key] = reference.place;
    if (name === part && key?.toString().toLowerCase() === header?.toLowerCase()) refuse(reference);
  }
}

/** The same for a template, in which a reference may stand at the very field that it names. */
export function refuseSelfInTemplate(template: Node, place: Segment[]): void {
  const sources = new Set<Source>();
  for (const { at } of ownNodes(template)) sources.add(at.source);
  for (const reference of [...sources].flatMap(referencesIn)) {
    if (!place.every((segment, index) => segment === reference.place[index])) continue;
    const covers = ({ start, end }: Span): boolean => start <= reference.offset && reference.offset < end;
    const there = nodesAt(template, reference.place.slice(place.length));
    if (there.some(({ at }) => at.source === reference.source && covers(at.syntax))) refuse(reference);
  }
}
